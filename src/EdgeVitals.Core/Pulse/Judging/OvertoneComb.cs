using System.Numerics;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>
/// Looks for each rate's overtones far above any pulse's. A pattern that is locked to the frame count has sharp edges
/// and keeps perfect time, so its overtones stay narrow to the top of the spectrum; a heart's fade and smear.
/// </summary>
internal sealed class OvertoneComb
{
    /// <summary>A strong pulse reaches the lower teeth of the first comb. Hardly any reaches the second.</summary>
    private const int LowestBpm = 230,
        LowestOrder = 3,
        LowestHighBpm = 500;

    /// <summary>Heights are averaged over this many windows.</summary>
    private const int AveragedWindows = 10;

    /// <summary>An overtone multiplies any error in the rate, so each rate is tried at these offsets.</summary>
    private static readonly double[] OffsetsBpm = [-1, -0.5, 0, 0.5, 1];

    /// <summary>For each rate and offset, the bins of its overtones.</summary>
    private static readonly int[][][] Teeth = TeethFrom(LowestBpm),
        HighTeeth = TeethFrom(LowestHighBpm);

    private readonly Vector4[] _heights = new Vector4[FourSpectra.Bins];

    /// <summary>Takes in the heights of green, green less red, green less blue, and the churn.</summary>
    /// <param name="windows">How many there have been, with this one.</param>
    public void Add(LineHeights mixes, LineHeights contrasts, LineHeights witnesses, int windows)
    {
        float share = 1f / Math.Min(windows, AveragedWindows);
        for (int bin = FourSpectra.BinOf(LowestBpm); bin < FourSpectra.Bins; bin++)
        {
            var heights = new Vector4(
                mixes.Height[bin].X,
                contrasts.Height[bin].X,
                contrasts.Height[bin].Y,
                witnesses.Height[bin].W
            );
            _heights[bin] = Vector4.Lerp(_heights[bin], heights, share);
        }
    }

    public Vector4 Read(int rate) => Best(Teeth[rate]);

    public Vector4 ReadHigh(int rate) => Best(HighTeeth[rate]);

    private static int[][][] TeethFrom(int lowestBpm) =>
        [
            .. Enumerable
                .Range(0, RateGrid.Count)
                .Select(rate => OffsetsBpm.Select(offset => TeethOf(RateGrid.Bpm(rate) + offset, lowestBpm)).ToArray()),
        ];

    private static int[] TeethOf(double bpm, int lowestBpm) =>
        [
            .. Enumerable
                .Range(LowestOrder, FourSpectra.Bins)
                .Select(order => FourSpectra.BinOf(order * bpm))
                .Where(bin => bin >= FourSpectra.BinOf(lowestBpm) && bin < FourSpectra.Bins),
        ];

    private Vector4 Best(int[][] combs)
    {
        var best = new Vector4(float.MinValue);
        foreach (int[] teeth in combs)
        {
            Vector4 sum = default;
            foreach (int bin in teeth)
            {
                sum += _heights[bin];
            }

            best = Vector4.MaxNative(best, sum / MathF.Sqrt(teeth.Length));
        }

        return best;
    }
}
