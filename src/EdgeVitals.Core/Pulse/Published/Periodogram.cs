using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace EdgeVitals.Core.Pulse.Published;

internal enum Taper
{
    Hann,
    Hamming,
}

/// <summary>
/// The strongest peak of a plain power spectrum within the pulse's band, as the published methods look for it.
/// </summary>
/// <param name="length">
/// Of the FFT: a power of two, and about twice the signal's, so that a parabola finds the top of a peak.
/// </param>
internal sealed class Periodogram(double sampleHz, int length = 512)
{
    /// <summary>
    /// The published methods search no lower. They take the strongest peak, and below this that would be drift.
    /// </summary>
    public const double LowestBpm = 36;

    private readonly Complex[] _bins = new Complex[length];

    // MathNet hands long transforms to the thread pool, which costs more than it saves on a small box.
    static Periodogram() => Control.UseSingleThread();

    public static double Weight(Taper taper, int index, int count)
    {
        double cosine = Math.Cos(Math.Tau * index / (count - 1));
        return taper == Taper.Hann ? 0.5 - (0.5 * cosine) : 0.54 - (0.46 * cosine);
    }

    /// <summary>The rate is NaN if the band holds no peak.</summary>
    public (double Bpm, double Power) Peak(ReadOnlySpan<float> signal, Taper taper)
    {
        Array.Clear(_bins);
        for (int i = 0; i < signal.Length; i++)
        {
            _bins[i] = signal[i] * Weight(taper, i, signal.Length);
        }

        Fourier.Forward(_bins, FourierOptions.NoScaling);
        double binBpm = 60 * sampleHz / length;
        (double Bpm, double Power) best = (double.NaN, 0);
        for (int bin = (int)(LowestBpm / binBpm); bin <= Math.Ceiling(PulseWindow.Band.MaxBpm / binBpm); bin++)
        {
            double before = _bins[bin - 1].Magnitude,
                top = _bins[bin].Magnitude,
                after = _bins[bin + 1].Magnitude;
            if (top > before && top >= after && top * top > best.Power)
            {
                best = ((bin + Peaks.Vertex(before, top, after)) * binBpm, top * top);
            }
        }

        return best;
    }
}
