using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Measuring;

/// <summary>
/// Puts a recording's readings through the daemon's alarms. Nobody acknowledges anything.
/// </summary>
/// <param name="showsChest">False for a trace of colours, which cannot be expected to show breathing.</param>
internal sealed class AlarmReplay(Settings settings, bool showsChest = true)
{
    private readonly Dictionary<string, ReplayedBed> _beds = settings.Beds.Items.ToDictionary(
        bed => bed.Id,
        bed => new ReplayedBed(
            new BedAlarms(bed.ToLimits(), DelaysOf(settings, bed, showsChest), bed.Site)
            {
                IsBedExitOn = bed.BedExit.IsOnAt(null),
            }
        )
    );

    /// <param name="reading">The next of any bed, in the order of time.</param>
    public List<EventPayload> Take(BedReading reading)
    {
        List<EventPayload> events = [];
        foreach ((string id, ReplayedBed bed) in _beds)
        {
            // A place of `beds: auto` gives no readings while it holds no face, and its alarms run on.
            while (bed.Second > 0 && bed.Second < reading.Second - 1)
            {
                Judge(bed, BedReading.OfNobody(id, bed.Second + 1), events);
            }
        }

        Judge(_beds[reading.Bed], reading, events);
        return events;
    }

    private static AlarmDelays DelaysOf(Settings settings, BedSettings bed, bool showsChest) =>
        showsChest ? settings.DelaysOf(bed) : settings.DelaysOf(bed) with { BreathingUnseenSeconds = null };

    private void Judge(ReplayedBed bed, BedReading reading, List<EventPayload> events)
    {
        List<Alarm> changes = [];
        bed.Second = reading.Second;
        bed.Alarms.Update(VitalPayload.AsPublished(reading), changes);
        DateTimeOffset time = DateTimeOffset.UnixEpoch.AddSeconds(reading.Second);
        events.AddRange(
            changes.Select(change =>
                EventPayload.From(settings.SensorId, reading.Bed, ++bed.Events, time, change) with
                {
                    T = reading.Second,
                }
            )
        );
    }

    private sealed class ReplayedBed(BedAlarms alarms)
    {
        public BedAlarms Alarms => alarms;

        public long Second { get; set; }

        public long Events { get; set; }
    }
}
