using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Tracking;

/// <summary>A face in a frame, in pixels.</summary>
/// <param name="Size">The side of the square from brows to chin: about the face's width.</param>
/// <param name="AngleRadians">How far it is turned from upright, clockwise.</param>
/// <param name="Score">From 0 to 1.</param>
public readonly record struct Face(double X, double Y, double Size, double AngleRadians, double Score)
{
    /// <summary>
    /// The point that lies so many face widths to the face's own right (as we see it) and towards its feet.
    /// </summary>
    public (double X, double Y) Point(double across, double down)
    {
        (double sine, double cosine) = Math.SinCos(AngleRadians);
        return (X + (Size * ((across * cosine) - (down * sine))), Y + (Size * ((across * sine) + (down * cosine))));
    }

    /// <summary>The inverse of <see cref="Point"/>.</summary>
    public (double Across, double Down) Locate(double x, double y)
    {
        (double sine, double cosine) = Math.SinCos(AngleRadians);
        return ((((x - X) * cosine) + ((y - Y) * sine)) / Size, (((y - Y) * cosine) - ((x - X) * sine)) / Size);
    }

    public double DistanceTo(Face other) => double.Hypot(X - other.X, Y - other.Y);

    public double TurnFrom(Face other) => Math.Abs(Math.IEEERemainder(AngleRadians - other.AngleRadians, Math.Tau));
}

/// <summary>
/// A square of the frame to look in, turned so that a face at <paramref name="AngleRadians"/> appears upright.
/// </summary>
/// <param name="Search">Whether to use the slower model, which finds small and sideways faces.</param>
public readonly record struct FaceView(double X, double Y, double Side, double AngleRadians, bool Search);

/// <summary>Finds faces. A call costs as much as dozens of frames of everything else, so it is made seldom.</summary>
public interface IFaceDetector
{
    /// <summary>Writes the faces in the view, best first, and returns how many it wrote.</summary>
    int Detect(Frame frame, FaceView view, Span<Face> faces);
}
