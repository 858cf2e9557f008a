namespace EdgeVitals.Core.Imaging;

/// <summary>
/// An upright rectangle in pixels, placed to a fraction of one. It may reach past the picture's edge.
/// </summary>
public readonly record struct Box(double X, double Y, double Width, double Height)
{
    public double CentreX => X + (Width / 2);

    public double CentreY => Y + (Height / 2);

    public static Box Square(double centreX, double centreY, double side) =>
        new(centreX - (side / 2), centreY - (side / 2), side, side);

    public bool Contains(double x, double y) => x >= X && x < X + Width && y >= Y && y < Y + Height;

    public bool Overlaps(Box other) =>
        X < other.X + other.Width && other.X < X + Width && Y < other.Y + other.Height && other.Y < Y + Height;

    public Box Grown(double margin) => new(X - margin, Y - margin, Width + (2 * margin), Height + (2 * margin));

    /// <summary>The part that lies inside the other box; empty if there is none.</summary>
    public Box Within(Box other)
    {
        double x = Math.Max(X, other.X),
            y = Math.Max(Y, other.Y);
        return new Box(
            x,
            y,
            Math.Max(0, Math.Min(X + Width, other.X + other.Width) - x),
            Math.Max(0, Math.Min(Y + Height, other.Y + other.Height) - y)
        );
    }
}
