using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Tracking;

/// <summary>
/// Follows a square of the picture to a small fraction of a pixel: inverse-compositional Lucas-Kanade on an
/// area-resized patch, blind to changes of gain and offset. It moves and scales the square. A turn is measured but not
/// followed, because the square stays upright.
/// </summary>
internal sealed class PatchTracker
{
    /// <summary>Below this match the anchored picture is gone.</summary>
    public const double LostMatch = 0.5;

    private const int Side = 24,
        Cells = Side * Side,
        Unknowns = 4,
        MaxSteps = 6;

    /// <summary>A step under this many cells is applied without looking again.</summary>
    private const double SettledCells = 0.03;

    /// <summary>The linear model holds for about a cell.</summary>
    private const double MaxStepCells = 1.5,
        MaxScaleStep = 0.04;

    /// <summary>A disc: the corners of a face's square are background, which does not move with it.</summary>
    private static readonly float[] Disc =
    [
        .. Enumerable
            .Range(0, Cells)
            .Select(i => (float)Math.Clamp((0.48 * Side) - double.Hypot(Centred(i % Side), Centred(i / Side)), 0, 1)),
    ];

    private static readonly float DiscArea = Vectors.Sum(Disc);

    private readonly float[] _template = new float[Cells],
        _patch = new float[Cells];

    /// <summary>For each unknown, the image whose product with a patch gives that unknown.</summary>
    private readonly float[] _solvers = new float[Unknowns * Cells];
    private readonly float[] _motion = new float[Unknowns];
    private double _stepX,
        _stepY,
        _turnRadians,
        _lastTime;

    public Box Box { get; private set; }

    /// <summary>The correlation with the anchored picture, after the last move: 1 is the same picture.</summary>
    public double Match { get; private set; }

    /// <summary>
    /// The square's place in its own widths, the logarithm of its size, and its turn, as sums of steps: a new anchor
    /// does not show in them.
    /// </summary>
    public ReadOnlySpan<float> Motion => _motion;

    /// <summary>Takes what the box now shows as the picture to follow.</summary>
    public void Anchor(Frame frame, Box box)
    {
        Box = box;
        Match = 1;
        _turnRadians = 0;
        _lastTime = frame.TimeSeconds;
        Read(frame.InPlace(0), _template);
        Span<float> slopes = stackalloc float[Unknowns * Cells];
        for (int i = Side + 1; i < Cells - Side - 1; i++)
        {
            float dx = (_template[i + 1] - _template[i - 1]) / 2,
                dy = (_template[i + Side] - _template[i - Side]) / 2;
            float x = Centred(i % Side) / Side,
                y = Centred(i / Side) / Side;
            slopes[i] = dx;
            slopes[Cells + i] = dy;
            slopes[(2 * Cells) + i] = (dx * x) + (dy * y);
            slopes[(3 * Cells) + i] = (dy * x) - (dx * y);
        }

        for (int k = 0; k < Unknowns; k++)
        {
            Span<float> slope = slopes.Slice(k * Cells, Cells);
            RemoveMean(slope);
            Vectors.Mix(slope, 1, _template, -Inner(slope, _template));
        }

        // Least squares: an unknown's solver is the part of its slope that the other slopes cannot imitate.
        Span<float> basis = stackalloc float[Unknowns * Cells];
        for (int k = 0; k < Unknowns; k++)
        {
            scoped Span<float> own = default;
            for (int n = 0; n < Unknowns; n++)
            {
                own = basis.Slice(n * Cells, Cells);
                slopes.Slice((k + 1 + n) % Unknowns * Cells, Cells).CopyTo(own);
                for (int earlier = 0; earlier < n; earlier++)
                {
                    Span<float> other = basis.Slice(earlier * Cells, Cells);
                    Vectors.Mix(own, 1, other, -Inner(own, other) / (Inner(other, other) + 1e-9f));
                }
            }

            float scale = 1 / (Inner(own, own) + 1e-6f);
            for (int i = 0; i < Cells; i++)
            {
                _solvers[(k * Cells) + i] = own[i] * Disc[i] * scale;
            }
        }
    }

    public void Follow(Frame frame)
    {
        Box start = Box;
        double startTurn = _turnRadians;
        Box = Box with { X = Box.X + _stepX, Y = Box.Y + _stepY };
        for (int step = 0; step < MaxSteps; step++)
        {
            Read(frame.InPlace(0), _patch);
            Match = Inner(_patch, _template);
            double x = Math.Clamp(Solve(0), -MaxStepCells, MaxStepCells),
                y = Math.Clamp(Solve(1), -MaxStepCells, MaxStepCells);
            double growth = Math.Clamp(Solve(2) / Side, -MaxScaleStep, MaxScaleStep),
                cell = Box.Width / Side;
            _turnRadians = Solve(3) / Side;
            Box = Box.Square(Box.CentreX + (x * cell), Box.CentreY + (y * cell), Box.Width * (1 + growth));
            if (Math.Abs(x) + Math.Abs(y) + Math.Abs(growth * Side / 2) < SettledCells)
            {
                break;
            }
        }

        // Chasing a picture that is no longer there would only carry the box away from where the face may come back.
        if (Match < LostMatch)
        {
            Box = start;
            _turnRadians = startTurn;
        }

        // Half of the last move is a safe guess at the next: all of it would amplify the noise of a still face.
        (_stepX, _stepY) = ((Box.CentreX - start.CentreX) / 2, (Box.CentreY - start.CentreY) / 2);

        // The sums leak away over a minute, which is far below the pulse band and keeps them small for ever.
        ReadOnlySpan<float> moved =
        [
            (float)(2 * _stepX / Box.Width),
            (float)(2 * _stepY / Box.Width),
            (float)Math.Log(Box.Width / start.Width),
            (float)(_turnRadians - startTurn),
        ];
        Vectors.Mix(_motion, (float)Math.Exp((_lastTime - frame.TimeSeconds) / 60), moved, 1);
        _lastTime = frame.TimeSeconds;
    }

    private static float Centred(int index) => index - ((Side - 1) / 2f);

    private static void RemoveMean(Span<float> image) => Vectors.Add(image, -Vectors.Dot(image, Disc) / DiscArea);

    private static float Inner(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        Span<float> products = stackalloc float[Cells];
        Vectors.AddProducts(products, a, b);
        return Vectors.Dot(products, Disc);
    }

    private double Solve(int unknown) => -Vectors.Dot(_patch, _solvers.AsSpan(unknown * Cells));

    /// <summary>The box's cells, with a mean of 0 and a length of 1.</summary>
    private void Read(Plane plane, Span<float> patch)
    {
        AreaResize.Reduce(plane, Box, Side, Side, patch);
        RemoveMean(patch);
        Vectors.Scale(patch, 1 / MathF.Sqrt(Inner(patch, patch) + 1e-3f));
    }
}
