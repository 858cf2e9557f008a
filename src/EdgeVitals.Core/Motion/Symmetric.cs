using System.Numerics;

namespace EdgeVitals.Core.Motion;

/// <summary>A symmetric 2x2 matrix over the picture's two directions, such as a texture or a covariance.</summary>
internal readonly record struct Symmetric(float XX, float XY, float YY)
{
    public float Trace => XX + YY;

    /// <summary>The smaller eigenvalue.</summary>
    public float Least => (Trace - float.Hypot(XX - YY, 2 * XY)) / 2;

    /// <summary>The direction in which it is largest, with a length of 1.</summary>
    public Vector2 Axis
    {
        get
        {
            (float sine, float cosine) = MathF.SinCos(MathF.Atan2(2 * XY, XX - YY) / 2);
            return new Vector2(cosine, sine);
        }
    }

    public static Symmetric operator +(Symmetric a, Symmetric b) => new(a.XX + b.XX, a.XY + b.XY, a.YY + b.YY);

    public static Symmetric operator *(Symmetric a, float gain) => new(a.XX * gain, a.XY * gain, a.YY * gain);

    public static Vector2 operator *(Symmetric a, Vector2 v) =>
        new((a.XX * v.X) + (a.XY * v.Y), (a.XY * v.X) + (a.YY * v.Y));

    public static Symmetric Outer(Vector2 v) => new(v.X * v.X, v.X * v.Y, v.Y * v.Y);

    /// <summary>
    /// The quadratic form: how large the matrix is along a vector, times that vector's length squared.
    /// </summary>
    public float Along(Vector2 v) => Vector2.Dot(v, this * v);

    /// <summary>A vector whose length squared is <see cref="Along"/>, and which is linear in the given one.</summary>
    public Vector2 Root(Vector2 v)
    {
        float first = MathF.Sqrt(XX) + 1e-9f;
        float mixed = XY / first;
        return new Vector2((first * v.X) + (mixed * v.Y), MathF.Sqrt(Math.Max(0, YY - (mixed * mixed))) * v.Y);
    }

    /// <summary>The trace of the product of the two.</summary>
    public float Dot(Symmetric other) => (XX * other.XX) + (2 * XY * other.XY) + (YY * other.YY);

    /// <param name="ridge">Added to the diagonal first, so that a direction without texture does not blow up.</param>
    public Symmetric Inverse(float ridge)
    {
        double xx = (double)XX + ridge;
        double yy = (double)YY + ridge;
        double determinant = (xx * yy) - ((double)XY * XY);
        return determinant > 1e-20
            ? new((float)(yy / determinant), (float)(-XY / determinant), (float)(xx / determinant))
            : default;
    }
}
