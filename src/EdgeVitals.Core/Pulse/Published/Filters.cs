using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// The steps that the published methods share. Each works in place, on a signal at the window's sample rate.
/// </summary>
internal sealed class Filters
{
    private readonly Detrender _detrender = new(RateBand.WindowSamples, SampleHz, PulseWindow.Band.DetrendHz);

    public static double SampleHz => PulseWindow.Band.SampleHz;

    /// <summary>A channel's mean over the patch, as the relative change about its own mean.</summary>
    public static void ReadRelative(PulseWindow window, int channel, Span<float> signal)
    {
        window.CopyMean(channel, signal);
        // A channel that is all but black would otherwise be blown up into a large signal.
        Vectors.Scale(signal, 1 / Math.Max(1, RemoveMean(signal)));
    }

    public static float RemoveMean(Span<float> signal)
    {
        float mean = Vectors.Sum(signal) / signal.Length;
        foreach (ref float value in signal)
        {
            value -= mean;
        }

        return mean;
    }

    public static float Rms(ReadOnlySpan<float> signal) => MathF.Sqrt(Vectors.Dot(signal, signal) / signal.Length);

    public static void Standardise(Span<float> signal)
    {
        RemoveMean(signal);
        Vectors.Scale(signal, 1 / (Rms(signal) + 1e-12f));
    }

    public static void FivePointMean(Span<float> signal) => Convolve(signal, [0.2f, 0.2f, 0.2f, 0.2f, 0.2f]);

    /// <summary>A centred filter; beyond its ends the signal is zero.</summary>
    public static void Convolve(Span<float> signal, ReadOnlySpan<float> taps)
    {
        Span<float> padded = stackalloc float[signal.Length + taps.Length];
        signal.CopyTo(padded[(taps.Length / 2)..]);
        for (int i = 0; i < signal.Length; i++)
        {
            signal[i] = Vectors.Dot(taps, padded[i..]);
        }
    }

    /// <summary>The taps of a windowed-sinc band-pass, under a Hamming window.</summary>
    public static void HammingBandPass(double lowHz, double highHz, Span<float> taps)
    {
        for (int i = 0; i < taps.Length; i++)
        {
            double offset = i - ((taps.Length - 1) / 2.0);
            double LowPass(double hertz) =>
                2 * hertz / SampleHz * MathNet.Numerics.Trig.Sinc(2 * hertz / SampleHz * offset);
            taps[i] = (float)((LowPass(highHz) - LowPass(lowHz)) * Periodogram.Weight(Taper.Hamming, i, taps.Length));
        }
    }

    public static void ButterworthLowPass(Span<float> signal, double cutoffHz) => Butterworth(signal, cutoffHz, 1);

    public static void ButterworthBandPass(Span<float> signal, double lowBpm, double highBpm)
    {
        Butterworth(signal, lowBpm / 60, -1);
        Butterworth(signal, highBpm / 60, 1);
    }

    public void Detrend(Span<float> signal) => _detrender.Apply(signal);

    /// <summary>
    /// Second order, by the bilinear transform, starting as if the first value had always been there.
    /// </summary>
    /// <param name="sign">1 for a low-pass, -1 for a high-pass.</param>
    private static void Butterworth(Span<float> signal, double cutoffHz, int sign)
    {
        double k = Math.Tan(Math.PI * cutoffHz / SampleHz),
            norm = 1 / (1 + (Math.Sqrt(2) * k) + (k * k));
        double gain = sign > 0 ? k * k * norm : norm,
            a1 = 2 * ((k * k) - 1) * norm,
            a2 = (1 - (Math.Sqrt(2) * k) + (k * k)) * norm;
        double x1 = signal[0],
            x2 = x1,
            y1 = sign > 0 ? x1 : 0,
            y2 = y1;
        foreach (ref float value in signal)
        {
            double y = (gain * (value + (2 * sign * x1) + x2)) - (a1 * y1) - (a2 * y2);
            x2 = x1;
            x1 = value;
            y2 = y1;
            y1 = y;
            value = (float)y;
        }
    }
}
