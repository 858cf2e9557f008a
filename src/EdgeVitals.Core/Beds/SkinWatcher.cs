using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Core.Beds;

/// <summary>A zone that is skin or a fingertip throughout: a pulse without a face, and no breathing.</summary>
internal sealed class SkinWatcher : IZoneWatcher
{
    /// <summary>The zone stays put, so its motion is measured afresh from this far or this poor a match.</summary>
    private const double SlackShare = 0.05,
        AnchorMatch = 0.9;

    /// <summary>
    /// In a zone narrower than the grid, cells share their pixels and their noise, which then seems as even as a pulse.
    /// </summary>
    private const double NarrowZoneConfidence = 0.9;

    private readonly BedPlan _plan;
    private readonly Box _zone,
        _middle;
    private readonly PulseMonitor _pulse;
    private readonly SkinSampler _skin;
    private readonly PatchTracker _tracker = new();
    private readonly BedState _state;
    private bool _started;

    public SkinWatcher(BedPlan plan, Box zone, WardOptions options, Calibrator calibrator, BedState state)
    {
        _state = state;
        _plan = plan;
        _zone = zone;
        _middle = Box.Square(zone.CentreX, zone.CentreY, 0.8 * Math.Min(zone.Width, zone.Height));
        _pulse = new PulseMonitor(plan.Site, SkinSampler.GridSide, options.Method, calibrator);
        _skin = new SkinSampler(_pulse, FaceRegion.Face);
    }

    public void Push(Frame frame)
    {
        if (!_started)
        {
            _skin.Start(frame, _zone);
        }
        else if (_plan.Site == Site.Skin)
        {
            _tracker.Follow(frame);
        }

        double drift = double.Hypot(_tracker.Box.X - _middle.X, _tracker.Box.Y - _middle.Y);
        if (!_started || _tracker.Match < AnchorMatch || drift > SlackShare * _middle.Width)
        {
            _tracker.Anchor(frame, _middle);
        }

        _started = true;
        _skin.Sample(frame, _zone, _tracker.Motion);
    }

    public void Read(long second, List<BedReading> readings)
    {
        Vital pulse = _pulse.Read();
        if (
            pulse is { Bpm: not null, Confidence: < NarrowZoneConfidence }
            && Math.Min(_zone.Width, _zone.Height) < SkinSampler.GridSide
        )
        {
            pulse = Vital.Silent(VitalStatus.WeakSignal, pulse.Confidence);
        }

        Observation seen = Observation.OfSilence(_plan.Id, second, VitalStatus.NoSubject);
        readings.Add(_state.Take(seen with { Pulse = VitalFinding.Of(pulse) }));
    }

    public BedView? Describe(string bed, FrameFormat format) =>
        bed == _plan.Id ? _pulse.Describe(new BedView { Bed = bed }) : null;
}
