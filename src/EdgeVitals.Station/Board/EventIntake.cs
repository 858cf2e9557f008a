using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.Board;

/// <summary>
/// Logs the sensors' events, and finds from their <c>seq</c> those that never came. It fills such a gap from the
/// copies that sensors retain, and reports what is still missing. One caller at a time.
/// </summary>
internal sealed class EventIntake(
    KnownSensors known,
    EventLog log,
    Losses losses,
    BoardVersion version,
    TimeProvider time
)
{
    /// <summary>An event that a sensor has made is taken as lost when it has not come in this time.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    /// <summary>A bed that owes events is asked for its copies after this long, and again as often.</summary>
    public static readonly TimeSpan AskInterval = TimeSpan.FromSeconds(3);

    /// <summary>Few enough that asking does not hold up the pings.</summary>
    private const int AskedAtOnce = 100;

    private readonly Dictionary<WatchedBed, Debt> _debts = [];
    private long _waitingSince;

    /// <summary>Events can come late, from an outbox. What stands now is for the alarms topic to say.</summary>
    public void Take(WatchedSensor sensor, string name, AlarmEvent happened)
    {
        // An event from before the sensor lost its state belongs to a count that has ended.
        WatchedBed? bed = sensor.Beds.GetValueOrDefault(name);
        bool isOfOldCount = happened.Stay is not null && happened.Stay == bed?.Stored.Lost?.Setup.Stay;
        if (bed is not null && !sensor.IsClashing && !isOfOldCount && !(happened.Seq <= bed.Stored.EventSeq))
        {
            SettleUpTo(sensor, bed, happened.Seq - 1);
            Count(bed, happened.Seq);
        }

        Log(sensor, name, happened);
    }

    /// <summary>They are kept aside, since the events themselves may still be on their way.</summary>
    public void TakeCopies(WatchedBed bed, RecentEvents recent)
    {
        if (_debts.TryGetValue(bed, out Debt? debt))
        {
            debt.Copies = recent.Events;
        }
    }

    /// <summary>The broker is away, or is still sending old messages. Events may be among them.</summary>
    public void WaitAgain() => _waitingSince = time.GetTimestamp();

    /// <summary>The beds whose copies should be asked for now.</summary>
    public List<(string Sensor, string Bed)> TakeBedsToAsk()
    {
        List<(string, string)> beds = [];
        foreach ((WatchedBed bed, Debt debt) in _debts)
        {
            bool hasCopies = debt.Copies.Any(copy => copy.Seq >= debt.Seq);
            if (!hasCopies && time.GetElapsedTime(debt.AskedAt) >= AskInterval && beds.Count < AskedAtOnce)
            {
                debt.AskedAt = time.GetTimestamp();
                beds.Add((bed.Sensor, bed.Name));
            }
        }

        return beds;
    }

    /// <summary>Notes which beds owe events, and settles the debts that are overdue.</summary>
    public void FindMissing()
    {
        bool Owes(WatchedBed bed, long seq) =>
            seq > bed.Stored.EventSeq && known.Find(bed.Sensor, bed.Name) == bed && !known.Find(bed.Sensor)!.IsClashing;
        foreach ((WatchedBed bed, Debt debt) in _debts.ToList())
        {
            if (!Owes(bed, debt.Seq) || debt.Seq > bed.LatestEventSeq)
            {
                _debts.Remove(bed);
            }
            else if (time.GetElapsedTime(Math.Max(debt.Since, _waitingSince)) > Patience)
            {
                SettleUpTo(known.Find(bed.Sensor)!, bed, debt.Seq);
            }
        }

        foreach (WatchedBed bed in known.BedsInUse.Where(bed => Owes(bed, bed.LatestEventSeq)))
        {
            _debts.TryAdd(bed, new Debt(bed.LatestEventSeq, time.GetTimestamp()));
        }
    }

    /// <summary>
    /// Logs the copies of the missing events, and a gap for the rest. A standing alarm is a copy too.
    /// </summary>
    private void SettleUpTo(WatchedSensor sensor, WatchedBed bed, long lastSeq)
    {
        if (!(bed.Stored.EventSeq < lastSeq))
        {
            return;
        }

        IEnumerable<AlarmEvent> copies = (_debts.GetValueOrDefault(bed)?.Copies ?? [])
            .Concat(bed.Stored.Alarms)
            .Where(copy => copy.Seq > bed.Stored.EventSeq && copy.Seq <= lastSeq)
            .DistinctBy(copy => copy.Seq)
            .OrderBy(copy => copy.Seq);
        foreach (AlarmEvent copy in copies.ToList())
        {
            ReportGapUpTo(bed, copy.Seq - 1);
            Count(bed, copy.Seq);
            Log(sensor, bed.Name, copy);
        }

        ReportGapUpTo(bed, lastSeq);
        Count(bed, lastSeq);
    }

    private void ReportGapUpTo(WatchedBed bed, long lastSeq)
    {
        if (bed.Stored.EventSeq is { } counted && counted < lastSeq)
        {
            losses.AddGap(bed, counted + 1, lastSeq);
        }
    }

    private void Count(WatchedBed bed, long seq)
    {
        bed.Stored = bed.Stored with { EventSeq = seq };
        known.Save(bed);
    }

    private void Log(WatchedSensor sensor, string name, AlarmEvent happened)
    {
        // An event that seems over a week old may come from a clock that was not set yet. It is dated by its arrival,
        // or it would be pruned at once.
        WatchedBed? bed = sensor.Beds.GetValueOrDefault(name);
        DateTimeOffset now = time.GetUtcNow();
        DateTimeOffset? dated = (bed?.Clock ?? new SensorClock(TimeSpan.Zero, time)).ToStation(happened.Time);
        DateTimeOffset when = dated > now - StationStore.Kept ? dated.Value : now;
        log.Add(
            new LogEntry(when, LogEntry.Alarm, sensor.Name, name, happened with { Sensor = sensor.Name, Bed = name })
        );
        if (bed is not null && happened.State == "cleared")
        {
            known.Tell(sensor, name, happened with { Time = when }, version.Current);
        }
    }

    /// <summary>The bed's events up to <paramref name="seq"/> were made, and not all have come.</summary>
    private sealed class Debt(long seq, long since)
    {
        public long Seq => seq;

        public long Since { get; } = since;

        public long AskedAt { get; set; } = since;

        public IReadOnlyList<AlarmEvent> Copies { get; set; } = [];
    }
}
