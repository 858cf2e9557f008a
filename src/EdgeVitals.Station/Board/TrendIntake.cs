using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.Board;

/// <summary>
/// Dates the sensors' minutes by the station's clock, and stores them. One that cannot be dated waits for a reading to
/// show how its sensor's clock stands. One caller at a time.
/// </summary>
internal sealed class TrendIntake(
    KnownSensors known,
    StationStore store,
    EventLog log,
    BoardVersion version,
    TimeProvider time
)
{
    /// <summary>A sensor that sends at all sends a reading well within this time.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private const int MaxWaiting = 20_000;

    /// <summary>A minute that is older than this on arrival has waited in a queue.</summary>
    private static readonly TimeSpan Recent = TimeSpan.FromMinutes(2);

    private readonly Dictionary<(WatchedSensor Sensor, string Bed), (List<Minute> Minutes, long LatestAt)> _waiting =
    [];
    private int _waitingCount;

    /// <summary>Raised by a minute that comes out of a backlog.</summary>
    public event Action? OldMinuteCame;

    /// <summary>False if it is past a limit.</summary>
    public bool Take(WatchedSensor sensor, string bed, Minute minute)
    {
        if (EndOf(minute, sensor, bed) is { } end)
        {
            return Keep(sensor, bed, minute, end);
        }

        if (_waitingCount == MaxWaiting)
        {
            return false;
        }

        List<Minute> minutes = _waiting.GetValueOrDefault((sensor, bed)).Minutes ?? [];
        minutes.Add(minute);
        _waiting[(sensor, bed)] = (minutes, time.GetTimestamp());
        _waitingCount++;
        return true;
    }

    /// <summary>Stores the minutes that have waited long enough.</summary>
    public void DateWaiting()
    {
        foreach (((WatchedSensor sensor, string bed), (List<Minute> minutes, long latestAt)) in _waiting.ToList())
        {
            TimeSpan waited = time.GetElapsedTime(latestAt);
            if (waited > Patience)
            {
                _waiting.Remove((sensor, bed));
                _waitingCount -= minutes.Count;
                version.Next();
                Date(sensor, bed, minutes, time.GetUtcNow() - waited);
            }
        }
    }

    /// <summary>Those that no reading explains are laid end to end up to their arrival, and the log says so.</summary>
    private void Date(WatchedSensor sensor, string bed, List<Minute> minutes, DateTimeOffset arrival)
    {
        List<Minute> undated = [];
        foreach (Minute minute in minutes.DistinctBy(minute => (minute.Id, minute.Time)))
        {
            if (EndOf(minute, sensor, bed) is { } known)
            {
                Keep(sensor, bed, minute, known);
            }
            else
            {
                undated.Add(minute);
            }
        }

        DateTimeOffset end = arrival.AddSeconds(-undated.Sum(minute => minute.Seconds));
        foreach (Minute minute in undated)
        {
            end = end.AddSeconds(minute.Seconds);
            Keep(sensor, bed, minute, end);
        }

        if (undated.Count > 0)
        {
            log.Note(LogEntry.TrendsUndated, sensor.Name, bed, detail: $"{undated.Count} min");
        }
    }

    private DateTimeOffset? EndOf(Minute minute, WatchedSensor sensor, string bed) =>
        (sensor.Beds.GetValueOrDefault(bed)?.Clock ?? new SensorClock(TimeSpan.Zero, time)).ToStation(minute.Time);

    private bool Keep(WatchedSensor sensor, string bed, Minute minute, DateTimeOffset end)
    {
        if (time.GetUtcNow() - end > Recent)
        {
            OldMinuteCame?.Invoke();
        }

        Minute dated = minute with { Time = end, Sensor = sensor.Name, Bed = bed };
        store.Add(dated);

        // A late minute must not bring back a bed, or a sensor, that is gone.
        bool isGone = known.Find(sensor.Name) != sensor || (sensor.Info is not null && !sensor.Beds.ContainsKey(bed));
        return isGone || known.Tell(sensor, bed, dated, version.Current);
    }
}
