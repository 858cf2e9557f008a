using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Board;

/// <summary>What is kept of a bed over a restart.</summary>
/// <param name="ChangeOfPatient">The id of an admit or discharge whose reply has not come yet.</param>
internal sealed record StoredBed(
    string Sensor,
    string Name,
    IReadOnlyList<AlarmEvent> Alarms,
    Stay Stay,
    TimeSpan ClockOffset = default,
    bool IsRetired = false,
    string? ChangeOfPatient = null
)
{
    public const string KeyPrefix = "beds/";
}

/// <summary>
/// A bed as the broker has told of it. Each part is replaced whole, so a view of it can be written out after the lock
/// is let go.
/// </summary>
internal sealed class WatchedBed(WatchedSensor sensor, StoredBed stored, TimeProvider time)
{
    private readonly TileTrend _trend = new();
    private Vitals? _vitals;
    private long _vitalsAt = time.GetTimestamp(),
        _trendVersion,
        _setupVersion;
    private TimeSpan _lateBy;

    /// <summary>The last list of alarms that came during a clash of ids. It takes over when the clash ends.</summary>
    private IReadOnlyList<AlarmEvent>? _lastInClash;

    /// <summary>The board's version when the bed last changed.</summary>
    public long Version { get; set; }

    public string Name => Stored.Name;

    public string Key => $"{StoredBed.KeyPrefix}{sensor.Name}/{Name}";

    public StoredBed Stored { get; private set; } = stored;

    public SensorClock Clock { get; } = new(stored.ClockOffset);

    public bool IsRetired => Stored.IsRetired;

    public bool IsUnheard { get; set; }

    public void Take(ReceivedMessage message, long version)
    {
        Version = version;
        switch (message)
        {
            case Vitals when sensor.IsClashing:
                _vitals = null;
                break;
            case Vitals vitals:
                Read(vitals);
                break;
            case StandingAlarms standing when sensor.IsClashing:
                // One box must not clear the other's alarm.
                _lastInClash = standing.Alarms;
                Stand([.. standing.Alarms, .. Stored.Alarms]);
                break;
            case StandingAlarms standing:
                _lastInClash = null;
                Stand(standing.Alarms);
                break;
            case SensorInfo:
                _setupVersion = version;
                if (sensor.Listing(Name) is { } listed && listed.Stay != Stored.Stay.Id)
                {
                    BeginStay(listed.Stay, time.GetUtcNow());
                }

                break;
            case Minute minute when Stored.Stay.Holds(minute) && _trend.Add(minute):
                _trendVersion = version;
                break;
            case Order { Command: "admit" or "discharge" } order when Stored.Stay.Id is null:
                Stored = Stored with { ChangeOfPatient = order.Id };
                break;
            case Reply { Ok: true, Repeat: false, Id: { } id } when id == Stored.ChangeOfPatient:
                BeginStay(null, time.GetUtcNow());
                break;
            case AlarmEvent { Reason: "admit" or "discharge" } ended
                when Stored.Stay.Id is null && ended.Time >= Stored.Stay.Began:
                BeginStay(null, ended.Time.AddMilliseconds(1));
                break;
        }
    }

    /// <summary>It is hidden, with its alarms, until a reading comes from it.</summary>
    public void Retire() => Stored = Stored with { IsRetired = true };

    /// <param name="since">
    /// The version that the page has; the parts that seldom change are left out if it has them.
    /// </param>
    public BedRow Row(long since) =>
        Status() with
        {
            Setup = _setupVersion > since || since == 0 ? sensor.Listing(Name) : null,
            Trend = _trendVersion > since || since == 0 ? _trend.Rows(time.GetUtcNow()) : null,
        };

    /// <summary>All but the trend.</summary>
    public BedRow Status()
    {
        ListedBed? listed = sensor.Listing(Name);
        long ageMs = (long)(time.GetElapsedTime(_vitalsAt) + _lateBy).TotalMilliseconds;
        Vitals? shown = sensor.IsClashing ? null : _vitals;
        return new BedRow(sensor.Name, Name, shown?.Pulse, shown?.Breathing, ageMs, Stored.Alarms)
        {
            Presence = shown?.Presence,
            Activity = shown?.Activity,
            Clash = sensor.IsClashing,
            Offline = sensor.IsOffline,
            Unheard = IsUnheard,
            Simulated =
                _vitals?.Simulated == true
                || sensor.Info?.Simulated == true
                || Stored.Alarms.Any(alarm => alarm.Simulated),
            CommandsOff = sensor.Info?.Commands == false,
            Transient = sensor.IsTransient(Name),
            Problems = sensor.Problems.Count > 0 ? sensor.Problems : null,
            PauseMs = listed?.PausedUntil is { } end
                ? (long)Math.Max(0, Clock.Until(end, time.GetUtcNow()).TotalMilliseconds)
                : null,
            Setup = listed,
        };
    }

    private void Read(Vitals vitals)
    {
        _lateBy = Clock.Read(vitals.Time, time.GetUtcNow());
        _vitals = vitals;
        _vitalsAt = time.GetTimestamp();
        IsUnheard = false;
        if (_lastInClash is not null)
        {
            Stand(_lastInClash);
            _lastInClash = null;
        }

        if (IsRetired)
        {
            _setupVersion = _trendVersion = Version;
        }

        if (IsRetired || Clock.Offset != Stored.ClockOffset)
        {
            Stored = Stored with { IsRetired = false, ClockOffset = Clock.Offset };
        }
    }

    private void Stand(IEnumerable<AlarmEvent> alarms)
    {
        AlarmEvent[] standing =
        [
            .. alarms
                .Where(alarm => alarm.State != "cleared")
                .DistinctBy(alarm => alarm.Alarm)
                .Select(alarm => alarm with { Sensor = sensor.Name, Bed = Name }),
        ];
        if (!standing.SequenceEqual(Stored.Alarms))
        {
            Stored = Stored with { Alarms = standing };
        }
    }

    private void BeginStay(string? id, DateTimeOffset began)
    {
        Stored = Stored with { Stay = new Stay(id, began), ChangeOfPatient = null };
        _trend.Clear();
        _trendVersion = Version;
    }
}
