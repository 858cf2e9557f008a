using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// What a method measures: the last 8 s of a grid of skin, evenly resampled, beside the light around it and its motion.
/// Colours are held as logarithms, so the band that EvmGdownIIR passes is the relative change of each cell whatever the
/// skin or the light.
/// </summary>
internal sealed class PulseWindow
{
    public const int Red = 0,
        Green = 1,
        Blue = 2;

    /// <summary>Patches of the room around the skin.</summary>
    public const int Patches = 12;

    /// <summary>
    /// Across and down in widths of the face, then the logarithm of its size, then its turn in radians.
    /// </summary>
    public const int MotionSignals = 4;

    /// <summary>A channel nearer than this to black or white is clipped.</summary>
    private const float ClipMargin = 3;

    /// <summary>Added before the logarithm, so that a black cell's noise stays finite.</summary>
    private const float Pedestal = 2;

    public PulseWindow(Site site, int gridSide)
    {
        Site = site;
        GridSide = gridSide;
        Cells = new SignalHistory(3 * CellCount, Band);
        Coverage = new float[CellCount];
        Coverage.AsSpan().Fill(1);
    }

    public static RateBand Band { get; } =
        new()
        {
            SampleHz = 30,
            MinBpm = 25,
            MaxBpm = 240,
            PassHz = (0.6, 4),
            DetrendHz = 0.5,
        };

    public Site Site { get; }

    /// <summary>10 for a picture; 1 for a trace of mean colours.</summary>
    public int GridSide { get; }

    public int CellCount => GridSide * GridSide;

    /// <summary>The number of samples: 240, or a little fewer at the start.</summary>
    public int Length => Cells.Count;

    /// <summary>Whether the room and the motion have come with the cells. They do not in a trace.</summary>
    public bool HasPicture => Motion.Count == Length;

    /// <summary>For each cell, from 0 to 1, how much of it lies in the chosen patch of skin.</summary>
    public float[] Coverage { get; }

    /// <summary>How far the head is turned from upright in the picture, clockwise.</summary>
    public double AngleRadians { get; set; }

    /// <summary>The rate at which the frames came, before they were resampled.</summary>
    public double FramesPerSecond { get; set; }

    /// <summary>Every cell's red, then green, then blue.</summary>
    public SignalHistory Cells { get; }

    /// <summary>Every patch's red, then green, then blue.</summary>
    public SignalHistory Surroundings { get; } = new(3 * Patches, Band);

    /// <summary>Which patches lie clear of the skin.</summary>
    public bool[] PatchIsClear { get; } = new bool[Patches];

    public SignalHistory Motion { get; } = new(MotionSignals, Band);

    /// <summary>See <see cref="FrameChange.Churn"/>.</summary>
    public SignalHistory Churn { get; } = new(1, Band);

    public static float ToLog(float level) => MathF.Log(level + Pedestal);

    public static float FromLog(float log) => MathF.Exp(log) - Pedestal;

    public static bool IsClipped(float level) => level is < ClipMargin or > 255 - ClipMargin;

    /// <summary>A cell's present level, from 0 to 255.</summary>
    public float Level(int channel, int cell) => FromLog(Cells.Level[(channel * CellCount) + cell]);

    public Rgb MeanColour()
    {
        Rgb sum = default;
        for (int cell = 0; cell < CellCount; cell++)
        {
            sum += new Rgb(Level(Red, cell), Level(Green, cell), Level(Blue, cell)) * Coverage[cell];
        }

        return sum * (1 / Math.Max(1e-6f, Vectors.Sum(Coverage)));
    }

    /// <summary>The mean of the patch, unfiltered, from 0 to 255.</summary>
    public void CopyMean(int channel, Span<float> signal)
    {
        Span<float> weights = stackalloc float[CellCount];
        PlainWeights(weights);
        float level = ToLog(MeanColour()[channel]) - Vectors.Dot(weights, Cells.Level[(channel * CellCount)..]);
        for (int i = 0; i < Length; i++)
        {
            signal[i] = FromLog(level + Vectors.Dot(weights, Cells.Raw(i)[(channel * CellCount)..]));
        }
    }

    /// <summary>
    /// The weighted sum of the cells' band-passed relative changes: what magnification adds to the box, but for alpha.
    /// </summary>
    public void CopyMagnified(int channel, ReadOnlySpan<float> weights, Span<float> signal)
    {
        for (int i = 0; i < Length; i++)
        {
            signal[i] = Vectors.Dot(weights, Cells[i][(channel * CellCount)..]);
        }
    }

    /// <summary>The weights under which relative changes add up to that of the patch's plain mean.</summary>
    public void PlainWeights(Span<float> weights)
    {
        for (int cell = 0; cell < CellCount; cell++)
        {
            weights[cell] = Coverage[cell] * (Level(Green, cell) + Pedestal);
        }

        Vectors.Scale(weights, 1 / Math.Max(1e-6f, Vectors.Sum(weights)));
    }
}
