using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Tests.Beds;

/// <summary>
/// A woven surface with a chest that breathes in its middle, and things that happen to the picture. It is small and has
/// no face, so that each piece of evidence can be tried alone.
/// </summary>
internal sealed record DrawnBed
{
    public const int Width = 256;
    public const int Height = 192;

    private const int FramesPerSecond = 10;

    /// <summary>How far the chest has risen, in pixels.</summary>
    public Func<double, double> Chest { get; init; } = Breathing(15);

    /// <summary>Where in the weave a point of the picture looks, for a camera that moves.</summary>
    public Func<double, double, double, (double X, double Y)> Camera { get; init; } = (_, x, y) => (x, y);

    /// <summary>From the time, a point and its level to the level that the camera sees.</summary>
    public Func<double, int, int, double, double> Light { get; init; } = (_, _, _, level) => level;

    public Func<double, bool> IsSent { get; init; } = _ => true;

    /// <summary>Whether the frame is a copy of the one before.</summary>
    public Func<double, bool> IsRepeated { get; init; } = _ => false;

    public IReadOnlyList<Corner>? Outline { get; init; }

    private static float[] Weave { get; } = NewWeave();

    public static Func<double, double> Breathing(double bpm, double until = double.PositiveInfinity) =>
        t => t < until ? Math.Pow(Math.Sin(Math.PI * bpm / 60 * t), 2) : 0;

    /// <summary>The level of another piece of the same cloth.</summary>
    public static double Cloth(double x, double y) => Sample(y + 7, x / 2);

    /// <summary>The observations of seconds 1 and on, so that second t has the index t - 1.</summary>
    public Observation[] Watch(int seconds)
    {
        var plan = new BedPlan("bed", Zone.Whole, Site.Body) { Outline = Outline };
        var ward = new Ward(new WardOptions { Beds = [plan] }, new NoFaces());
        var pool = new FramePool();
        var noise = new Random(1);
        byte[] picture = new byte[Width * Height];
        byte[] grain = new byte[picture.Length];
        List<BedReading> readings = [];
        for (int index = 0; index <= seconds * FramesPerSecond; index++)
        {
            double t = (double)index / FramesPerSecond;
            if (!IsRepeated(t))
            {
                noise.NextBytes(grain);
                Draw(t, grain, picture);
            }

            if (IsSent(t))
            {
                using Frame frame = pool.Rent(new FrameFormat(Width, Height, PixelLayout.Mono, fullRange: true));
                picture.CopyTo(frame.Bytes);
                frame.TimeSeconds = t;
                ward.Push(frame, readings);
            }
        }

        return [.. readings.Select(reading => reading.Observation!.Value)];
    }

    private static float[] NewWeave()
    {
        var random = new Random(2);
        (double X, double Y, double Phase)[] waves =
        [
            .. Enumerable
                .Range(0, 24)
                .Select(_ => (random.NextDouble() - 0.5, random.NextDouble() - 0.5, 7 * random.NextDouble())),
        ];
        return
        [
            .. Enumerable
                .Range(0, Width * Width)
                .Select(at =>
                    (float)(
                        110
                        + waves.Sum(wave =>
                            6 * Math.Sin((wave.X * (at % Width)) + (wave.Y * (at / Width)) + wave.Phase)
                        )
                    )
                ),
        ];
    }

    private static double Sample(double x, double y)
    {
        x = Math.Clamp(x, 0, Width - 2);
        y = Math.Clamp(y, 0, Width - 2);
        int at = ((int)y * Width) + (int)x;
        double upper = double.Lerp(Weave[at], Weave[at + 1], x - (int)x);
        return double.Lerp(upper, double.Lerp(Weave[at + Width], Weave[at + Width + 1], x - (int)x), y - (int)y);
    }

    private void Draw(double t, byte[] grain, byte[] picture)
    {
        const double ChestRadius = 45;
        double chest = Chest(t);
        for (int at = 0; at < picture.Length; at++)
        {
            (int row, int column) = Math.DivRem(at, Width);
            (double x, double y) = Camera(t, column, row);
            (double across, double down) = (x - (Width / 2), y - (Height / 2));
            double bump = Math.Max(0, 1 - (((across * across) + (down * down)) / (ChestRadius * ChestRadius)));
            double level = Light(t, column, row, Sample(x, y + (chest * bump)));
            picture[at] = (byte)Math.Clamp(level + (grain[at] / 50.0) - 2, 0, 255);
        }
    }

    private sealed class NoFaces : IFaceDetector
    {
        public int Detect(Frame frame, FaceView view, Span<Face> faces) => 0;
    }
}
