using MathNet.Numerics.LinearAlgebra;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// <c>dct</c> (after Nikolaev): low-pass at 5 Hz, DCT, zero every coefficient under K, inverse, count peaks.
/// </summary>
internal sealed class DctMethod : CosineMethod
{
    /// <summary>
    /// K as a share of the largest coefficient. The published 0.006 is about this for a pulse of 0.3% on light skin;
    /// as a fixed level it erases the pulse of dark skin or a dim room, and keeps all the noise of a fingertip.
    /// </summary>
    private const double Share = 0.3;

    protected override Vector<double> Choose(Matrix<double> cosines, Vector<double> signal)
    {
        Vector<double> coefficients = cosines.TransposeThisAndMultiply(signal);
        coefficients.CoerceZero(Share * coefficients.AbsoluteMaximum());
        return coefficients;
    }
}
