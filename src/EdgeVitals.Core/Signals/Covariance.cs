using System.Numerics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Signals;

/// <summary>
/// A symmetric 3x3 matrix over red, green and blue: how much power lies along each direction of colour.
/// </summary>
internal readonly record struct Covariance(double Rr, double Gg, double Bb, double Rg, double Rb, double Gb)
{
    public double Trace => Rr + Gg + Bb;

    public static Covariance operator +(Covariance a, Covariance b) =>
        new(a.Rr + b.Rr, a.Gg + b.Gg, a.Bb + b.Bb, a.Rg + b.Rg, a.Rb + b.Rb, a.Gb + b.Gb);

    public static Covariance operator -(Covariance a, Covariance b) =>
        new(a.Rr - b.Rr, a.Gg - b.Gg, a.Bb - b.Bb, a.Rg - b.Rg, a.Rb - b.Rb, a.Gb - b.Gb);

    public static Covariance operator *(Covariance a, double k) =>
        new(a.Rr * k, a.Gg * k, a.Bb * k, a.Rg * k, a.Rb * k, a.Gb * k);

    /// <summary>The same power in each channel, unrelated between them.</summary>
    public static Covariance AnyColour(double power) => new(power, power, power, 0, 0, 0);

    /// <summary>From one bin of three spectra.</summary>
    public static Covariance Of(Vector4 real, Vector4 imaginary)
    {
        Vector4 own = (real * real) + (imaginary * imaginary);
        Vector4 shared =
            (real * Vector4.Shuffle(real, 1, 2, 0, 3)) + (imaginary * Vector4.Shuffle(imaginary, 1, 2, 0, 3));
        return new Covariance(own.X, own.Y, own.Z, shared.X, shared.Z, shared.Y);
    }

    /// <summary>The power that is left in a weighted sum of the channels.</summary>
    public double Along(Rgb w) =>
        (w.R * ((Rr * w.R) + (2 * Rg * w.G) + (2 * Rb * w.B)))
        + (w.G * ((Gg * w.G) + (2 * Gb * w.B)))
        + (w.B * Bb * w.B);

    public Rgb Times(Rgb v) =>
        new(
            (float)((Rr * v.R) + (Rg * v.G) + (Rb * v.B)),
            (float)((Rg * v.R) + (Gg * v.G) + (Gb * v.B)),
            (float)((Rb * v.R) + (Gb * v.G) + (Bb * v.B))
        );

    /// <summary>
    /// The weights that pass <paramref name="signature"/> unchanged and as little as possible of this power.
    /// </summary>
    public Rgb QuietestWeights(Rgb signature)
    {
        // The adjugate is the inverse but for a scale, and the scale is set below.
        var adjugate = new Covariance(
            (Gg * Bb) - (Gb * Gb),
            (Rr * Bb) - (Rb * Rb),
            (Rr * Gg) - (Rg * Rg),
            (Rb * Gb) - (Rg * Bb),
            (Rg * Gb) - (Rb * Gg),
            (Rg * Rb) - (Rr * Gb)
        );
        return (adjugate * (1 / adjugate.Along(signature))).Times(signature);
    }
}
