using System.Numerics;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// Everything that one window shows, rate by rate: the skin's colours with the room's light taken out, and what else
/// has a rhythm.
/// </summary>
internal sealed class SkinSpectra
{
    /// <summary>Channels whose levels are nearer than this are copies of one another.</summary>
    private const float GreyLevels = 0.05f;

    private readonly Vector4[] _signals = new Vector4[RateBand.WindowSamples];
    private readonly FingerChannel _finger = new();
    private int _length;

    public SkinSpectra() => Mixes = new ColourMixes(Whole);

    public WindowTransform Transform { get; } = new(PulseWindow.Band);

    /// <summary>
    /// Red, green and blue; and in the last lane how abruptly they change, which keeps the time of any pattern of
    /// steps.
    /// </summary>
    public FourSpectra Whole { get; } = new();

    /// <summary>The same for the newer half of the window.</summary>
    public FourSpectra Late { get; } = new();

    public ColourMixes Mixes { get; }

    public Interference Interference { get; } = new();

    /// <summary>The skin's mean colour.</summary>
    public Rgb Level { get; private set; }

    public void Reset()
    {
        _finger.Reset();
        Mixes.Reset();
    }

    /// <param name="weights">Of the cells.</param>
    /// <param name="learntColour">The pulse's colour, if calibration has found it.</param>
    public void Read(PulseWindow window, ReadOnlySpan<float> weights, Rgb? learntColour)
    {
        _length = window.Length;
        Level = window.MeanColour();
        Span<Vector4> signals = _signals.AsSpan(0, _length);
        SumCells(window, weights, signals);
        AddAbruptness(signals);
        Transform.Detrend(signals);
        TransformSignals(signals, PulseWindow.IsClipped(Level.G) ? PulseWindow.Red : PulseWindow.Green);
        if (window.Site == Site.Finger)
        {
            int channel = _finger.Choose(Whole, Level);
            foreach (ref Vector4 sample in signals)
            {
                sample = new Vector4(new Vector3(sample[channel]), sample.W);
            }

            TransformSignals(signals, PulseWindow.Green);
        }

        Interference.Read(window, weights, Transform);
        Interference.Room.Cancel(Whole, Late);
        bool hasColour =
            window.Site != Site.Finger && Math.Abs(Level.R - Level.G) + Math.Abs(Level.B - Level.G) > GreyLevels;
        Mixes.Fit(hasColour, Level, learntColour);
    }

    /// <summary>The detrended signal, in a mix of the channels.</summary>
    public void CopyMix(Vector4 mix, Span<float> signal)
    {
        for (int i = 0; i < _length; i++)
        {
            signal[i] = Vector4.Dot(_signals[i], mix);
        }
    }

    private static void SumCells(PulseWindow window, ReadOnlySpan<float> weights, Span<Vector4> signals)
    {
        int count = window.CellCount;
        for (int i = 0; i < signals.Length; i++)
        {
            ReadOnlySpan<float> cells = window.Cells[i];
            signals[i] =
                count == 1
                    ? new Vector4(cells[0], cells[1], cells[2], 0)
                    : new Vector4(
                        Vectors.Dot(weights, cells),
                        Vectors.Dot(weights, cells[count..]),
                        Vectors.Dot(weights, cells[(2 * count)..]),
                        0
                    );
        }
    }

    /// <summary>
    /// Fills the last lane with the size of the second difference, of green and of the colours against it, each over
    /// its own mean.
    /// </summary>
    private static void AddAbruptness(Span<Vector4> signals)
    {
        Span<Vector4> bends = stackalloc Vector4[signals.Length];
        var total = new Vector4(1e-6f);
        for (int i = 1; i + 1 < signals.Length; i++)
        {
            Vector4 bend = signals[i - 1] - (2 * signals[i]) + signals[i + 1];
            bends[i] = Vector4.Abs(bend - new Vector4(bend.Y, 0, bend.Y, 0));
            total += bends[i];
        }

        bends[0] = bends[^1] = total / signals.Length;
        Vector4 scale = new Vector4(1, 1, 1, 0) / total;
        for (int i = 0; i < signals.Length; i++)
        {
            signals[i].W = Vector4.Dot(bends[i], scale);
        }
    }

    private void TransformSignals(ReadOnlySpan<Vector4> signals, int taperChannel)
    {
        Span<float> channel = stackalloc float[signals.Length];
        CopyMix(Vector4.Zero.WithElement(taperChannel, 1), channel);
        Transform.FitTaper(channel);
        Transform.Transform(signals, Whole);
        Transform.TransformLate(signals, Late);
    }
}
