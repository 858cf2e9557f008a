using System.Numerics;

namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>Four complex numbers.</summary>
internal readonly record struct Phasor(Vector4 Real, Vector4 Imaginary)
{
    public Vector4 Size => Vector4.SquareRoot((Real * Real) + (Imaginary * Imaginary));

    /// <summary>Of size 1, at so many whole turns.</summary>
    public static Phasor Turned(double turns)
    {
        (float sine, float cosine) = float.SinCosPi((float)(2 * turns));
        return new Phasor(new Vector4(cosine), new Vector4(sine));
    }

    /// <summary>The product with the other's conjugate, whose phase is the difference of theirs.</summary>
    public Phasor Against(Phasor other) =>
        new((Real * other.Real) + (Imaginary * other.Imaginary), (Imaginary * other.Real) - (Real * other.Imaginary));

    public Phasor Towards(Phasor other, float share) =>
        new(Vector4.Lerp(Real, other.Real, share), Vector4.Lerp(Imaginary, other.Imaginary, share));
}
