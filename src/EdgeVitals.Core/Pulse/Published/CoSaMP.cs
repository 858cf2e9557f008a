using MathNet.Numerics.LinearAlgebra;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>Compressive sampling matching pursuit (Needell and Tropp 2009).</summary>
internal static class CoSaMP
{
    private const int MaxRounds = 30;

    /// <summary>
    /// The coefficients, at most <paramref name="sparsity"/> of them not zero, under which the dictionary's columns
    /// best give the samples. There must be three times as many samples as that.
    /// </summary>
    public static Vector<double> Recover(Matrix<double> dictionary, Vector<double> samples, int sparsity)
    {
        Vector<double> estimate = Vector<double>.Build.Dense(dictionary.ColumnCount),
            residual = samples;
        int[] support = [];
        for (int round = 0; round < MaxRounds; round++)
        {
            // Add the columns most like what is left, fit all by least squares, and keep the largest.
            int[] candidates = [.. support.Union(Largest(dictionary.TransposeThisAndMultiply(residual), 2 * sparsity))];
            Vector<double> fit = Matrix<double>
                .Build.DenseOfColumnVectors(candidates.Select(dictionary.Column))
                .QR()
                .Solve(samples);
            Vector<double> next = Vector<double>.Build.Dense(dictionary.ColumnCount);
            int[] kept = Largest(fit, sparsity);
            Array.ForEach(kept, i => next[candidates[i]] = fit[i]);

            Vector<double> left = samples - (dictionary * next);
            if (!(left.L2Norm() < residual.L2Norm() * (1 - 1e-6)))
            {
                break;
            }

            estimate = next;
            residual = left;
            support = [.. kept.Select(i => candidates[i])];
        }

        return estimate;
    }

    private static int[] Largest(Vector<double> values, int count) =>
        [.. Enumerable.Range(0, values.Count).OrderByDescending(i => Math.Abs(values[i])).Take(count)];
}
