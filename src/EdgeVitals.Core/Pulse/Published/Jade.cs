using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// Independent components by joint approximate diagonalisation of eigenmatrices (Cardoso and Souloumiac 1993): whiten,
/// then find the rotation under which the fourth-order cumulant matrices are most nearly diagonal.
/// </summary>
internal static class Jade
{
    /// <summary>
    /// A direction with less than this share of the largest variance is a copy of another, as in a monochrome picture.
    /// </summary>
    private const double LeastVarianceShare = 1e-9;

    private const double LeastAngle = 1e-6;
    private const int MaxSweeps = 50;

    /// <summary>
    /// The matrix that turns mixtures with zero mean, one a column, into sources of variance 1; null if all are
    /// constant.
    /// </summary>
    public static Matrix<double>? Unmixing(Matrix<double> mixtures)
    {
        Evd<double> covariance = (mixtures.TransposeThisAndMultiply(mixtures) / mixtures.RowCount).Evd(
            Symmetricity.Symmetric
        );
        Vector<double> variances = covariance.D.Diagonal();
        int[] kept =
        [
            .. Enumerable
                .Range(0, variances.Count)
                .Where(i => variances[i] > Math.Max(1e-20, LeastVarianceShare * variances.Maximum())),
        ];
        if (kept.Length == 0)
        {
            return null;
        }

        Matrix<double> whitening = Matrix<double>.Build.DenseOfColumnVectors(
            kept.Select(i => covariance.EigenVectors.Column(i) / Math.Sqrt(variances[i]))
        );
        return whitening * Diagonalise(Cumulants(mixtures * whitening));
    }

    private static Matrix<double>[] Cumulants(Matrix<double> white)
    {
        double[][] z = white.ToColumnArrays();
        IEnumerable<int> all = Enumerable.Range(0, z.Length);
        return
        [
            .. from i in all
            from j in all
            select Matrix<double>.Build.Dense(z.Length, z.Length, (k, l) =>
                Moment(z[i], z[j], z[k], z[l])
                - (i == j && k == l ? 1 : 0)
                - (i == k && j == l ? 1 : 0)
                - (i == l && j == k ? 1 : 0)
            ),
        ];
    }

    private static double Moment(double[] a, double[] b, double[] c, double[] d)
    {
        double sum = 0;
        for (int t = 0; t < a.Length; t++)
        {
            sum += a[t] * b[t] * c[t] * d[t];
        }

        return sum / a.Length;
    }

    /// <summary>
    /// Jacobi's method: turns each pair of axes by the angle that is best for all the matrices together, until none is
    /// worth turning.
    /// </summary>
    private static Matrix<double> Diagonalise(Matrix<double>[] matrices)
    {
        int size = matrices[0].RowCount;
        Matrix<double> rotation = Matrix<double>.Build.DenseIdentity(size);
        bool turned = true;
        for (int sweep = 0; turned && sweep < MaxSweeps; sweep++)
        {
            turned = false;
            foreach (
                (int p, int q) in from p in Enumerable.Range(0, size)
                from q in Enumerable.Range(p + 1, size - p - 1)
                select (p, q)
            )
            {
                (double Gap, double Off)[] pairs = [.. matrices.Select(m => (m[p, p] - m[q, q], m[p, q] + m[q, p]))];
                double angle =
                    Math.Atan2(
                        2 * pairs.Sum(pair => pair.Gap * pair.Off),
                        pairs.Sum(pair => (pair.Gap * pair.Gap) - (pair.Off * pair.Off))
                    ) / 4;
                if (Math.Abs(angle) > LeastAngle)
                {
                    Matrix<double> givens = Matrix<double>.Build.DenseIdentity(size);
                    givens[p, p] = Math.Cos(angle);
                    givens[q, q] = Math.Cos(angle);
                    givens[q, p] = Math.Sin(angle);
                    givens[p, q] = -Math.Sin(angle);
                    matrices = [.. matrices.Select(m => givens.TransposeThisAndMultiply(m) * givens)];
                    rotation = rotation * givens;
                    turned = true;
                }
            }
        }

        return rotation;
    }
}
