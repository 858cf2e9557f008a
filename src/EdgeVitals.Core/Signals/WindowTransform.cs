using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Magnification;

namespace EdgeVitals.Core.Signals;

/// <summary>
/// Turns band-passed windows into spectra: detrend, taper, FFT. One taper serves all of a second's signals, so that
/// they compare.
/// </summary>
internal sealed class WindowTransform(RateBand band)
{
    /// <summary>
    /// A stretch with more than this many times the usual power is a burst of movement, and is turned down to it.
    /// </summary>
    private const float BurstPower = 2;

    private readonly FourierTransform _fourier = new(band.SampleHz);
    private readonly EvmGdownIir _filter = new(0, band.PassHz.Low, band.PassHz.High);
    private readonly Detrender _detrender = new(RateBand.WindowSamples, band.SampleHz, band.DetrendHz);
    private readonly float[] _taper = new float[RateBand.WindowSamples],
        _lateTaper = new float[RateBand.WindowSamples];

    /// <summary>How much of the window the taper has turned down, from 0 to 1.</summary>
    public float BurstShare { get; private set; }

    /// <summary>
    /// The height of the line that a tone of amplitude 1 gives. It is not divided out of the spectra, which would skew
    /// slow lines.
    /// </summary>
    public double Gain(double bpm) => _filter.Gain(bpm / 60, 1 / band.SampleHz) * _detrender.Gain(bpm / 60);

    public void Detrend(Span<Vector4> signals) => _detrender.Apply(signals);

    /// <summary>Shapes the taper: a sine window, turned down wherever the detrended signal bursts.</summary>
    public void FitTaper(ReadOnlySpan<float> signal)
    {
        // Power is judged over a second, or a beat's own peak would count as a burst.
        int n = signal.Length,
            second = (int)band.SampleHz,
            half = n / 2;
        Span<float> power = stackalloc float[n],
            gain = stackalloc float[n],
            sparse = stackalloc float[n / 4];
        Vectors.AddProducts(gain, signal, signal);
        RunningMean(gain, second / 2, power);
        for (int i = 0; i < sparse.Length; i++)
        {
            sparse[i] = power[4 * i];
        }

        float limit = BurstPower * Quantile.Median(sparse);
        for (int i = 0; i < n; i++)
        {
            power[i] = power[i] > limit && limit > 0 ? limit / power[i] : 1;
        }

        RunningMean(power, second / 6, gain);
        BurstShare = 1 - (Vectors.Sum(gain) / n);
        for (int i = 0; i < n; i++)
        {
            _taper[i] = gain[i] * Arch((i + 0.5f) / n);
            _lateTaper[i] = i < half ? 0 : gain[i] * Arch((i - half + 0.5f) / (n - half));
        }

        Vectors.Scale(_taper.AsSpan(0, n), 2 / Vectors.Sum(_taper.AsSpan(0, n)));
        Vectors.Scale(_lateTaper.AsSpan(0, n), 2 / Vectors.Sum(_lateTaper.AsSpan(0, n)));
    }

    /// <summary>The spectra of detrended signals. A line is 11 a minute wide to each side.</summary>
    public void Transform(ReadOnlySpan<Vector4> signals, FourSpectra spectra) =>
        _fourier.Apply(signals, _taper, spectra);

    /// <summary>The same for the newer half of the window alone, which shows sooner that a rhythm has ended.</summary>
    public void TransformLate(ReadOnlySpan<Vector4> signals, FourSpectra spectra) =>
        _fourier.Apply(signals, _lateTaper, spectra);

    /// <summary>The sine of pi times a share, to within 0.002 (Bhaskara).</summary>
    private static float Arch(float share) => 16 * share * (1 - share) / (5 - (4 * share * (1 - share)));

    private static void RunningMean(ReadOnlySpan<float> values, int radius, Span<float> means)
    {
        Span<double> sums = stackalloc double[values.Length + 1];
        for (int i = 0; i < values.Length; i++)
        {
            sums[i + 1] = sums[i] + values[i];
        }

        for (int i = 0; i < values.Length; i++)
        {
            int from = Math.Max(0, i - radius),
                to = Math.Min(values.Length, i + radius + 1);
            means[i] = (float)(sums[to] - sums[from]) / (to - from);
        }
    }
}
