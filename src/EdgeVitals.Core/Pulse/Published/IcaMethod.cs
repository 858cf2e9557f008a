using MathNet.Numerics.Interpolation;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// <c>ica</c> (Poh 2011; Bertoni 2012): detrend, standardise, JADE; each source through a 5-point mean, a 128-tap
/// Hamming band-pass and a cubic spline to 256 Hz; the rate is the strongest peak in any source's spectrum.
/// </summary>
/// <param name="differences">
/// Let JADE see first differences. What it finds is applied to the colours themselves, since differences would favour
/// harmonics over the pulse. </param>
internal sealed class IcaMethod(bool differences) : SignalMethod
{
    private const int Taps = 128;
    private const double SplineHz = 256;

    private readonly Filters _filters = new();
    private readonly Periodogram _periodogram = new(SplineHz, 4096);

    protected override double? Extract(PulseWindow window, Span<float> signal)
    {
        Matrix<double> colours = ColourMatrix.Read(window, _ => { }),
            detrended = ColourMatrix.Read(window, column => _filters.Detrend(column));
        Matrix<double> seen = differences ? detrended.RemoveRow(0) - detrended.RemoveRow(window.Length - 1) : detrended;
        Matrix<double> standardise = Matrix<double>.Build.DenseOfDiagonalVector(
            seen.ColumnNorms(2).Map(norm => norm > 1e-9 ? 1 / norm : 0)
        );
        signal.Clear();
        (double Bpm, double Power) best = (double.NaN, 0);
        foreach (Vector<double> mix in Jade.Unmixing(seen * standardise)?.EnumerateColumns() ?? [])
        {
            if (PeakOf(detrended * (standardise * mix)) is var peak && peak.Power > best.Power)
            {
                best = peak;
                ColourMatrix.CopyLikeGreen(colours * (standardise * mix), colours, signal);
            }
        }

        return best.Bpm;
    }

    private (double Bpm, double Power) PeakOf(Vector<double> source)
    {
        float[] samples = [.. source.Select(value => (float)value)];
        Span<float> taps = stackalloc float[Taps];
        Filters.HammingBandPass(Periodogram.LowestBpm / 60, PulseWindow.Band.MaxBpm / 60, taps);
        Filters.Standardise(samples);
        Filters.FivePointMean(samples);
        Filters.Convolve(samples, taps);

        var spline = CubicSpline.InterpolateNaturalSorted(
            [.. samples.Select((_, i) => i / Filters.SampleHz)],
            [.. samples.Select(value => (double)value)]
        );
        int count = (int)((samples.Length - 1) / Filters.SampleHz * SplineHz);
        return _periodogram.Peak(
            [.. Enumerable.Range(0, count).Select(i => (float)spline.Interpolate(i / SplineHz))],
            Taper.Hamming
        );
    }
}
