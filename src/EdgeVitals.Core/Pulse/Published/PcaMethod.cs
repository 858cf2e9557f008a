using MathNet.Numerics.LinearAlgebra;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// <c>pca</c>: the first principal component of the n x 3 matrix of colours. They are detrended first, or that
/// component would be the drift.
/// </summary>
internal sealed class PcaMethod : SignalMethod
{
    private readonly Filters _filters = new();

    protected override double? Extract(PulseWindow window, Span<float> signal)
    {
        Matrix<double> detrended = ColourMatrix.Read(window, column => _filters.Detrend(column)),
            colours = ColourMatrix.Read(window, _ => { });

        // X'X has the right singular vectors of X, and spares the n x n left ones.
        Vector<double> direction = detrended.TransposeThisAndMultiply(detrended).Svd().VT.Row(0);
        ColourMatrix.CopyLikeGreen(colours * direction, colours, signal);
        return null;
    }
}
