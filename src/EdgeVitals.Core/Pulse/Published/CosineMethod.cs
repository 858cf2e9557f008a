using MathNet.Numerics.LinearAlgebra;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>A method that rebuilds the signal from a few of its cosines, and counts the peaks.</summary>
internal abstract class CosineMethod : SmoothGreenMethod
{
    private Matrix<double>? _cosines;

    protected sealed override double RateOf(Span<float> signal)
    {
        int n = signal.Length;
        if (_cosines?.RowCount != n)
        {
            // The orthonormal DCT-II, without the mean, and as far as the low-pass left anything.
            _cosines = Matrix<double>.Build.Dense(n, (int)(2 * n * CutoffHz / Filters.SampleHz), (i, k) =>
                Math.Sqrt(2.0 / n) * Math.Cos(Math.PI * (i + 0.5) * (k + 1) / n)
            );
        }

        Vector<double> rebuilt =
            _cosines
            * Choose(_cosines, Vector<double>.Build.Dense(Array.ConvertAll(signal.ToArray(), value => (double)value)));
        for (int i = 0; i < n; i++)
        {
            signal[i] = (float)rebuilt[i];
        }

        return Peaks.CountRate(signal);
    }

    /// <returns>A coefficient for each column of <paramref name="cosines"/>, most of them zero.</returns>
    protected abstract Vector<double> Choose(Matrix<double> cosines, Vector<double> signal);
}
