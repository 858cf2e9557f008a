using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Beds;

/// <summary>A bed, known by the body in it. A face, if there is one, helps.</summary>
/// <param name="pulse">Null at the site that measures none.</param>
internal sealed class BedWatcher(string bed, Box zone, BodyMonitor body, PatientPulse? pulse) : IZoneWatcher
{
    private readonly ZoneLight _light = new(zone);

    public void Push(Frame frame)
    {
        _light.Update(frame);
        bool isMotionStep = body.Push(frame);
        pulse?.Push(frame, isMotionStep);
    }

    public void Read(long second, List<BedReading> readings)
    {
        Vital nobody = Vital.Silent(VitalStatus.NoSubject);
        BedReading reading = body.Read(
            new BedReading(bed, second, pulse?.Read(_light) ?? nobody, nobody),
            pulse?.Face,
            pulse?.Skin
        );
        bool isBodySought = pulse is null || pulse.Face is not null || reading.IsPatientExpected;
        bool hasNothingToSay =
            reading.Presence == Presence.Empty || (!isBodySought && reading.Breathing.Status == VitalStatus.WeakSignal);
        if (reading.Breathing.Bpm is null && (_light.IsDark || hasNothingToSay))
        {
            reading = reading with { Breathing = _light.Nobody };
        }

        readings.Add(reading);
    }

    public BedView? Describe(string name, FrameFormat format)
    {
        if (name != bed)
        {
            return null;
        }

        BlockSet chest = body.Breathing.Place.Chest;
        var view = new BedView
        {
            Bed = bed,
            Brightness = _light.Level,
            Chest = chest.IsEmpty ? null : Zone.Of(body.Field.Grid.BoundsOf(chest), format),
        };
        return pulse?.Describe(view, format) ?? view;
    }
}
