using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;
using EdgeVitals.Core.Postures;
using EdgeVitals.Core.Pulse;

namespace EdgeVitals.Core.Beds;

/// <summary>A bed, known by the body in it. A face, if there is one, helps.</summary>
internal sealed class BedWatcher : IZoneWatcher
{
    private readonly string _bed;
    private readonly BedState _state;
    private readonly BodyMonitor _body;
    private readonly PatientPulse? _pulse;
    private readonly ZoneLight _light;
    private readonly ViewJudge _view;
    private readonly PulseLoss _pulseLoss = new();

    /// <param name="pulse">Null at the site that measures none.</param>
    public BedWatcher(string bed, Box zone, BedState state, BodyMonitor body, PatientPulse? pulse)
    {
        _bed = bed;
        _state = state;
        _body = body;
        _pulse = pulse;
        _light = new ZoneLight(zone);
        _view = new ViewJudge(body.Field, _light);
    }

    /// <summary>Null at a bed without an outline.</summary>
    public PostureWatcher? Postures { get; init; }

    public void Push(Frame frame)
    {
        _light.Update(frame);
        bool isMotionStep = _body.Push(frame);
        _pulse?.Push(frame, isMotionStep);
        Postures?.Push(frame);
        if (isMotionStep)
        {
            _view.Add();
        }
    }

    public void Read(long second, List<BedReading> readings)
    {
        Observation seen = Observation.OfSilence(_bed, second, VitalStatus.NoSubject);
        Vital pulse = _pulse?.Read(_light) ?? seen.Pulse.Vital;
        seen = _body.Observe(seen with { Pulse = VitalFinding.Of(pulse) }, _pulse?.Face, _pulse?.Skin);
        _pulseLoss.Add(pulse, seen.Activity);
        bool isBreathingInBed = seen is { Breathing.Kind: FindingKind.Measured, Chest: ChestSight.Moving };
        readings.Add(
            _state.Take(
                seen with
                {
                    View = _view.Judge(_state.IsPatientExpected),
                    Person = Postures?.Read(second, isBreathingInBed, _state.Presence == Presence.Empty) ?? default,
                    Pulse = VitalFinding.Of(pulse, wouldShow: _pulseLoss.HasVanished),
                    Breathing = HasNothingToSay(seen.Breathing.Vital)
                        ? seen.Breathing with
                        {
                            Vital = _light.Nobody,
                        }
                        : seen.Breathing,
                }
            )
        );
    }

    public BedView? Describe(string name, FrameFormat format)
    {
        if (name != _bed)
        {
            return null;
        }

        BlockSet chest = _body.Breathing.Place.Chest;
        var view = new BedView
        {
            Bed = _bed,
            Brightness = _light.Level,
            Chest = chest.IsEmpty ? null : Zone.Of(_body.Field.Grid.BoundsOf(chest), format),
        };
        return _pulse?.Describe(view, format) ?? view;
    }

    /// <summary>Whether darkness, or there being nobody, is a better reason for silence than the chest's own.</summary>
    private bool HasNothingToSay(Vital breathing)
    {
        bool isBodySought = _pulse is null || _pulse.Face is not null || _state.IsPatientExpected;
        bool isNobody =
            _state.Presence == Presence.Empty || (!isBodySought && breathing.Status == VitalStatus.WeakSignal);
        return breathing.Bpm is null && (_light.IsDark || isNobody);
    }
}
