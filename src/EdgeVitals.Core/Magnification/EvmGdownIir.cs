using System.Numerics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Magnification;

/// <summary>
/// The temporal half of single-resize Eulerian magnification (Chambino 2013): two first-order low-passes for each cell
/// of a reduced picture, whose difference is the band that magnification multiplies by alpha. Every step is linear, so
/// a measurement can stop at the cells. The weights come from hertz and the real interval, never from a count of
/// frames.
/// </summary>
internal sealed class EvmGdownIir(int cellCount, double lowHz, double highHz)
{
    private readonly float[] _fast = new float[cellCount];
    private readonly float[] _slow = new float[cellCount];

    /// <summary>Each cell's slowly changing level.</summary>
    public ReadOnlySpan<float> Level => _slow;

    /// <summary>
    /// Starts from a picture as if it had always been there, so that the first samples carry no step.
    /// </summary>
    public void Start(ReadOnlySpan<float> cells)
    {
        cells.CopyTo(_fast);
        cells.CopyTo(_slow);
    }

    public void Step(ReadOnlySpan<float> cells, double intervalSeconds, Span<float> band)
    {
        float fast = Weight(highHz, intervalSeconds),
            slow = Weight(lowHz, intervalSeconds);
        Vectors.Mix(_fast, 1 - fast, cells, fast);
        Vectors.Mix(_slow, 1 - slow, cells, slow);
        _fast.CopyTo(band);
        Vectors.Mix(band[..cellCount], 1, _slow, -1);
    }

    /// <summary>
    /// Moves each cell's memory by an offset, so that a known step in the input leaves no trace in the band.
    /// </summary>
    public void Shift(ReadOnlySpan<float> offsets)
    {
        Vectors.Mix(_fast, 1, offsets, 1);
        Vectors.Mix(_slow, 1, offsets, 1);
    }

    /// <summary>The band's amplitude for a tone of amplitude 1.</summary>
    public double Gain(double hertz, double intervalSeconds)
    {
        Complex delay = Complex.FromPolarCoordinates(1, -Math.Tau * hertz * intervalSeconds);
        double fast = Weight(highHz, intervalSeconds),
            slow = Weight(lowHz, intervalSeconds);
        return ((fast / (1 - ((1 - fast) * delay))) - (slow / (1 - ((1 - slow) * delay)))).Magnitude;
    }

    private static float Weight(double cutoffHz, double intervalSeconds) =>
        (float)(1 - Math.Exp(-Math.Tau * cutoffHz * intervalSeconds));
}
