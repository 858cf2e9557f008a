using System.Numerics;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// The witnesses to rhythms that are not a pulse. None is subtracted but the room's light: each beat also nods the head
/// a little, and regression on the motion would take the pulse out with the nod.
/// </summary>
internal sealed class Interference
{
    /// <summary>In face widths. A heartbeat nods the head by under a third of this.</summary>
    private const double RockingWidths = 0.01;

    /// <summary>A line of the motion stands this high, and higher than the bins this far to each side.</summary>
    private const int LineHeight = 1,
        LineBins = 3;

    private readonly FourSpectra _spectra = new();

    public Interference() => Witnesses.Measure();

    public RoomLight Room { get; } = new();

    /// <summary>
    /// By lane: the room's shared light, the track's motion, <see cref="Patchiness"/>, and
    /// <see cref="FrameChange.Churn"/>.
    /// </summary>
    public LineHeights Witnesses { get; } = new();

    /// <param name="weights">The cells' weights in the signal that is measured.</param>
    public void Read(PulseWindow window, ReadOnlySpan<float> weights, WindowTransform transform)
    {
        // A trace has no picture, and so no witnesses.
        if (!window.HasPicture)
        {
            return;
        }

        Room.Read(window, transform);
        for (int bin = 0; bin < FourSpectra.Bins; bin++)
        {
            Witnesses.Power[bin] = Room.IsInView ? Room.Lines.Power[bin] * Vector4.UnitX : default;
        }

        Span<Vector4> signals = stackalloc Vector4[window.Length];
        for (int i = 0; i < signals.Length; i++)
        {
            signals[i] = new Vector4(window.Motion[i]);
        }

        AddPower(signals, transform, Vector4.UnitY);
        Patchiness.Read(window, weights, signals);
        AddPower(signals, transform, Vector4.UnitZ);
        for (int i = 0; i < signals.Length; i++)
        {
            signals[i] = Vector4.CreateScalar(window.Churn[i][0]);
        }

        AddPower(signals, transform, Vector4.UnitW);
        Witnesses.Measure();
    }

    /// <summary>
    /// Whether the head plainly rocks at this rate. Its colour then swings too, in any hue, and no pulse can be told
    /// from that.
    /// </summary>
    public bool RocksAt(double bpm, WindowTransform transform, double widths = RockingWidths)
    {
        int bin = FourSpectra.BinOf(bpm);
        if (bin < LineBins || bin >= FourSpectra.Bins - LineBins)
        {
            return false;
        }

        float power = Witnesses.Power[bin].Y;
        bool isLine =
            Witnesses.Height[bin].Y > LineHeight
            && power > Witnesses.Power[bin - LineBins].Y
            && power > Witnesses.Power[bin + LineBins].Y;
        return isLine && Math.Sqrt(power) > widths * transform.Gain(bpm);
    }

    private void AddPower(Span<Vector4> signals, WindowTransform transform, Vector4 lane)
    {
        transform.Detrend(signals);
        transform.Transform(signals, _spectra);
        for (int bin = 0; bin < FourSpectra.Bins; bin++)
        {
            Witnesses.Power[bin] += lane * Vector4.Sum(_spectra.Power(bin));
        }
    }
}
