using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Faces.Models;
using Plane = EdgeVitals.Core.Imaging.Plane;

namespace EdgeVitals.Faces.Reading;

/// <summary>A turned square of a frame, as a model is to see it. Places are in the frame's pixels.</summary>
/// <param name="Across">From the middle of its left edge to that of its right.</param>
/// <param name="Down">From the middle of its top edge to that of its bottom.</param>
internal readonly record struct Crop(Vector2 Centre, Vector2 Across, Vector2 Down)
{
    /// <summary>
    /// Up to this many pixels of the frame for one of the model's are blended; beyond it they are averaged.
    /// </summary>
    private const float MaxBlendedStep = 1.5f;

    private const int MaxTaps = 4;

    public float Side => Across.Length();

    public Crop Mirrored => this with { Across = -Across };

    public static Crop Square(Vector2 centre, Vector2 across) => new(centre, across, new Vector2(-across.Y, across.X));

    /// <summary>The square around some points that is turned along a direction, made so many times as large.</summary>
    public static Crop Around(IEnumerable<Vector2> points, Vector2 direction, float times)
    {
        Crop axes = Square(Vector2.Zero, Vector2.Normalize(direction));
        Vector2[] levelled =
        [
            .. points.Select(point => new Vector2(Vector2.Dot(point, axes.Across), Vector2.Dot(point, axes.Down))),
        ];
        Vector2 least = levelled.Aggregate(Vector2.Min),
            most = levelled.Aggregate(Vector2.Max);
        Vector2 middle = (least + most) / 2,
            size = most - least;
        return Square(
            (middle.X * axes.Across) + (middle.Y * axes.Down),
            axes.Across * Math.Max(size.X, size.Y) * times
        );
    }

    /// <summary>
    /// The square in which some points come nearest to their wanted places, which are given in fractions of it.
    /// </summary>
    public static Crop Fitting(Vector2[] points, Vector2[] wanted)
    {
        Vector2 pointsMean = points.Aggregate(Vector2.Add) / points.Length,
            wantedMean = wanted.Aggregate(Vector2.Add) / wanted.Length;
        Vector2 across = Vector2.Zero;
        float spread = 0;
        for (int i = 0; i < points.Length; i++)
        {
            Vector2 from = wanted[i] - wantedMean,
                to = points[i] - pointsMean;
            across += new Vector2(Vector2.Dot(from, to), (from.X * to.Y) - (from.Y * to.X));
            spread += from.LengthSquared();
        }

        Crop onPoints = Square(pointsMean, across / spread);
        return onPoints with { Centre = onPoints.At(1 - wantedMean.X, 1 - wantedMean.Y) };
    }

    /// <summary>The place that lies at these fractions of the square.</summary>
    public Vector2 At(float x, float y) => Centre + ((x - 0.5f) * Across) + ((y - 0.5f) * Down);

    /// <summary>Writes it as a model's input. The frame's edge is continued outwards.</summary>
    public void Fill(Frame frame, Network network)
    {
        int side = network.Side;
        float step = Side / side;
        int taps = step <= MaxBlendedStep ? 1 : Math.Min(MaxTaps, (int)MathF.Ceiling(step));
        FrameFormat format = frame.Format;
        var chromaScale = new Vector2(1f / (1 << format.ChromaShiftX), 1f / (1 << format.ChromaShiftY));
        Plane first = frame.Plane(0),
            second = frame.Plane(format.PlaneCount / 2),
            third = frame.Plane(format.PlaneCount - 1);
        Vector2 right = Across / (side * taps),
            below = Down / (side * taps);
        Span<float> input = network.Input;
        for (int pixel = 0; pixel < side * side; pixel++)
        {
            Vector2 start = At((float)(pixel % side) / side, (float)(pixel / side) / side) + ((right + below) / 2);
            Vector3 sum = Vector3.Zero;
            for (int row = 0; row < taps; row++)
            {
                for (int column = 0; column < taps; column++)
                {
                    Vector2 at = start + (column * right) + (row * below),
                        chroma = at * chromaScale;
                    sum +=
                        taps == 1
                            ? new Vector3(Blend(first, at), Blend(second, chroma), Blend(third, chroma))
                            : new Vector3(Nearest(first, at), Nearest(second, chroma), Nearest(third, chroma));
                }
            }

            sum /= taps * taps;
            Rgb colour = format.ToRgb(sum.X, sum.Y, sum.Z);
            Vector3
                .Clamp(new Vector3(colour.R, colour.G, colour.B), Vector3.Zero, new Vector3(255))
                .CopyTo(input[(3 * pixel)..]);
        }
    }

    private static float Nearest(in Plane plane, Vector2 at) =>
        plane.Pixels[
            (Math.Clamp((int)at.Y, 0, plane.Height - 1) * plane.Stride) + Math.Clamp((int)at.X, 0, plane.Width - 1)
        ];

    private static float Blend(in Plane plane, Vector2 at)
    {
        Vector2 place = Vector2.ClampNative(
            at - new Vector2(0.5f),
            Vector2.Zero,
            new Vector2(plane.Width - 1, plane.Height - 1)
        );
        int x = (int)place.X,
            y = (int)place.Y;
        int corner = (y * plane.Stride) + x,
            right = x + 1 < plane.Width ? 1 : 0,
            below = y + 1 < plane.Height ? plane.Stride : 0;
        Span<byte> pixels = plane.Pixels;
        float upper = float.Lerp(pixels[corner], pixels[corner + right], place.X - x);
        float lower = float.Lerp(pixels[corner + below], pixels[corner + below + right], place.X - x);
        return float.Lerp(upper, lower, place.Y - y);
    }
}
