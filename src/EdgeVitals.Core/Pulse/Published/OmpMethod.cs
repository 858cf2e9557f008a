using MathNet.Numerics.LinearAlgebra;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary><c>omp</c>: low-pass at 5 Hz, the approximation by 15 cosines that CoSaMP finds, count peaks.</summary>
internal sealed class OmpMethod : CosineMethod
{
    private const int Sparsity = 15;

    protected override Vector<double> Choose(Matrix<double> cosines, Vector<double> signal) =>
        CoSaMP.Recover(cosines, signal, Sparsity);
}
