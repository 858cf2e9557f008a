using EdgeVitals.Core.Imaging;
using MathNet.Numerics.Statistics;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// <c>pulse-wave</c> (Chambino 2013, after Nenova and Iliev 2010): detrend, normalise, three 5-point means, and the
/// maximum of each 200 ms. If those peaks look like a pulse, the rate is the power spectrum's peak. A maximum on a
/// segment's edge is dropped only if the signal goes on rising beyond it: with six samples to a segment, dropping every
/// one would lose a third of the beats.
/// </summary>
internal sealed class PulseWaveMethod : SignalMethod
{
    private const double SegmentSeconds = 0.2,
        LeastHeightShare = 0.6,
        MostDeviation = 0.5,
        LowBpm = 40,
        HighBpm = 240;

    private readonly Filters _filters = new();
    private readonly Periodogram _periodogram = new(Filters.SampleHz);
    private double[] _beats = [];

    public override IReadOnlyList<double> BeatSeconds => _beats;

    protected override double? Extract(PulseWindow window, Span<float> signal)
    {
        Filters.ReadRelative(window, PulseWindow.Green, signal);
        float[] wave = signal.ToArray();
        _filters.Detrend(wave);
        Filters.Standardise(wave);
        // More blood means less light.
        Vectors.Scale(wave, -1);
        for (int pass = 0; pass < 3; pass++)
        {
            Filters.FivePointMean(wave);
        }

        int[] peaks = FindPeaks(wave);
        double[] beats = [.. peaks.Select(i => Peaks.Place(wave, i) / Filters.SampleHz)],
            intervals = [.. beats.Zip(beats.Skip(1), (a, b) => b - a)];
        bool valid =
            peaks.Length >= 2
            && 60 / intervals.Average() is >= LowBpm and <= HighBpm
            && peaks.Select(i => (double)wave[i]).PopulationStandardDeviation() < MostDeviation
            && intervals.PopulationStandardDeviation() < MostDeviation;
        _beats = valid ? beats : [];
        return valid ? _periodogram.Peak(wave, Taper.Hamming).Bpm : double.NaN;
    }

    private static int[] FindPeaks(float[] wave)
    {
        int segment = (int)(SegmentSeconds * Filters.SampleHz);
        int[] maxima =
        [
            .. Enumerable
                .Range(1, wave.Length - 2)
                .Chunk(segment)
                .Select(samples => samples.MaxBy(i => wave[i]))
                .Where(i => wave[i] > wave[i - 1] && wave[i] >= wave[i + 1] && wave[i] > 0),
        ];
        double least = LeastHeightShare * maxima.Select(i => wave[i]).DefaultIfEmpty().Average();
        return
        [
            .. maxima.Where(i =>
                wave[i] >= least && !maxima.Any(other => Math.Abs(other - i) <= segment && wave[other] > wave[i])
            ),
        ];
    }
}
