using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Simulation;

/// <summary>
/// A person and their bed as soft-edged shapes. Places are in face widths from the face's centre: u across, v towards
/// the feet.
/// </summary>
internal sealed class Drawing(Person person)
{
    private static readonly Rgb Hair = new(38, 28, 24),
        Gown = new(150, 186, 196),
        Blanket = new(96, 128, 170),
        Linen = new(206, 208, 212);

    /// <summary>Edges are about a pixel and a half wide, as a lens leaves them.</summary>
    private readonly double _edge = 1.5 / person.FaceWidthPixels;

    /// <summary>Those of the linen that <see cref="Bed"/> draws.</summary>
    public static (double U, double V)[] MattressCorners => [(-1.6, -1.22), (1.6, -1.22), (1.6, 7.02), (-1.6, 7.02)];

    public static Rgb Floor(double x, double y) =>
        new Rgb(128, 124, 116)
        * (float)(1 + (0.04 * Math.Sin(x / 23) * Math.Sin(y / 31)) + (0.02 * Math.Sin((x + y) / 7)));

    /// <summary>
    /// How much of the chest's motion a point has: most over the breastbone, none at the bed's sides or the feet.
    /// </summary>
    public static double Breath(double u, double v) => Math.Exp(-Math.Pow(u / 1.0, 4) - Math.Pow((v - 1.75) / 0.95, 4));

    public Paint Bed(double u, double v) =>
        default(Paint)
            .Under(new Rgb(84, 88, 96), Slab(u, v - 2.9, 1.72, 4.25))
            .Under(Linen * (float)(0.92 + (0.02 * Math.Sin((9 * u) + (2 * v)))), Slab(u, v - 2.9, 1.6, 4.12))
            .Under(Linen * (float)(1.06 - (0.1 * u * u)), Slab(u, v + 0.1, 1.1, 0.85));

    /// <summary>A <see cref="Puppet"/> draws the body of someone who acts, so theirs is only the blanket.</summary>
    public Paint Body(double u, double v) =>
        person.InBed ? WithBlanket(person.Act is null ? Torso(u, v) : default, u, v) : Torso(u, v);

    public Paint Torso(double u, double v) =>
        default(Paint)
            .Under(person.Skin * 0.72f, Slab(u, v - 0.7, 0.24, 0.3))
            .Under(Gown * Folds(u, v), Oval(u, v - 1.75, 1.15, 0.92));

    public Paint WithBlanket(Paint paint, double u, double v) =>
        paint
            .Under(Blanket * Folds(u, v), Slab(u, v - 4.1, 1.42, 2.75))
            .Under(Linen * Folds(u, v), Slab(u, v - 1.42, 1.42, 0.13));

    /// <summary>It lies beside the chest, and is all skin.</summary>
    public Paint Arm(double u, double v) =>
        Paint.Solid(person.Skin * (float)(0.95 - (1.5 * Math.Pow(u - 1.2, 2))), Slab(u - 1.2, v - 1.6, 0.22, 0.75));

    public Paint BackOfHead(double u, double v) =>
        Paint.Solid(Hair * (float)(1.2 + (0.3 * Math.Sin(30 * u))), Oval(u, v + 0.12, 0.56, 0.74));

    /// <returns>The paint, and the part of its colour that is skin with a pulse.</returns>
    public (Paint Paint, Rgb Skin) Head(double u, double v)
    {
        double side = Math.Abs(u),
            eye = side - 0.2;
        float shade = (float)(
            1.03
            - (0.75 * u * u)
            - (0.12 * v * v)
            - (0.22 * Glow(eye, v + 0.17, 0.14, 0.08))
            + (0.1 * Glow(u, v - 0.02, 0.04, 0.16))
            - (0.2 * Glow(side - 0.085, v - 0.07, 0.035, 0.12))
            - (0.3 * Glow(u, v - 0.185, 0.1, 0.03))
            - (0.14 * Glow(u, v - 0.44, 0.13, 0.03))
        );
        double face = Oval(u, v + 0.06, 0.48 * (1 - (0.3 * Math.Pow(Math.Max(0, v), 2))), 0.66),
            bare = face;
        Paint paint = Paint
            .Solid(Hair, Oval(u, v + 0.28, 0.55, 0.6))
            .Under(person.Skin * 0.8f, Oval(side - 0.49, v + 0.02, 0.06, 0.13))
            .Under(person.Skin * shade, face);
        Add(Hair, face * Math.Clamp(0.5 + ((-0.6 + (0.45 * u * u) - v) / _edge), 0, 1));
        Add(Hair, Oval(eye, v + 0.29 - (1.2 * eye * eye), 0.125, 0.024));
        Add(new Rgb(205, 200, 196), Oval(eye, v + 0.17, 0.09, 0.038));
        Add(
            new Rgb(30, 22, 20),
            Math.Max(Oval(eye, v + 0.172, 0.042, 0.042), Oval(eye, v + 0.205 - (3 * eye * eye), 0.1, 0.012))
        );
        Add(person.Skin * 0.35f, Oval(side - 0.052, v - 0.155, 0.03, 0.018));
        Add(person.Skin * new Rgb(0.8f, 0.56f, 0.6f), Oval(u, v - 0.335, 0.165, 0.055));
        Add(person.Skin * 0.28f, Oval(u, v - 0.33, 0.16, 0.011));

        // A dressing in the skin's own tone keeps the face a face, and takes the pulse away.
        double dressed =
            person.CoveredShare <= 0 ? 0 : Math.Clamp(0.5 + ((v - 0.6 + (1.2 * person.CoveredShare)) / _edge), 0, 1);
        return (paint, person.Skin * (shade * (float)(bare * (1 - dressed))));

        void Add(Rgb colour, double cover)
        {
            paint = paint.Under(colour, cover);
            bare = bare * (1 - cover);
        }
    }

    private static float Folds(double u, double v) =>
        (float)(
            1
            + (0.09 * Math.Sin((11 * v) + (2.2 * Math.Sin(3.1 * u))))
            + (0.05 * Math.Sin((8 * u) + (5 * v)))
            - (0.08 * u * u)
        );

    private static double Glow(double u, double v, double width, double height) =>
        Math.Exp(-(u * u / (width * width)) - (v * v / (height * height)));

    private double Oval(double u, double v, double halfWidth, double halfHeight) =>
        halfWidth <= 0
            ? 0
            : Math.Clamp(
                0.5
                    + (
                        (1 - Math.Sqrt((u * u / (halfWidth * halfWidth)) + (v * v / (halfHeight * halfHeight))))
                        * Math.Min(halfWidth, halfHeight)
                        / _edge
                    ),
                0,
                1
            );

    private double Slab(double u, double v, double halfWidth, double halfHeight)
    {
        const double Corner = 0.12;
        double x = Math.Abs(u) - halfWidth + Corner,
            y = Math.Abs(v) - halfHeight + Corner;
        return Math.Clamp(
            0.5 - ((double.Hypot(Math.Max(x, 0), Math.Max(y, 0)) + Math.Min(Math.Max(x, y), 0) - Corner) / _edge),
            0,
            1
        );
    }
}
