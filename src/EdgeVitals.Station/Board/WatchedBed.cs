using EdgeVitals.Core.Alarms;

namespace EdgeVitals.Station.Board;

/// <summary>A sensor as the broker has told of it.</summary>
internal sealed class WatchedSensor(string name)
{
    public string Name => name;

    public Dictionary<string, WatchedBed> Beds { get; } = [];

    public bool IsOffline { get; set; }

    public SensorInfo? Info { get; set; }

    public bool Lists(string bed) => Info?.Beds.Any(listed => listed.Id == bed) == true;
}

/// <summary>A bed as the broker has told of it. Each part is replaced whole, so a view of it can be written out after the lock is let go.</summary>
internal sealed class WatchedBed(WatchedSensor sensor, string name, TimeProvider time)
{
    /// <summary>An hour, with room for the short minutes of a restart.</summary>
    private const int MaxMinutes = 70;

    /// <summary>After this many late readings in a row, it is the sensor's clock that was set back.</summary>
    private const int MaxLateReadings = 10;
    private static readonly TimeSpan Jitter = TimeSpan.FromSeconds(1);

    private readonly List<Minute> _minutes = [];
    private Vitals? _vitals;
    private long _vitalsAt = time.GetTimestamp(), _trendVersion;
    private TimeSpan _clockLead, _lateBy;
    private int _lateReadings;
    private string? _changeOfPatient;
    private DateTimeOffset _stayBegan;

    /// <summary>The board's version when the bed last changed.</summary>
    public long Version { get; set; }

    public IReadOnlyList<AlarmEvent> Alarms { get; private set; } = [];

    public void Take(ReceivedMessage message, long version)
    {
        Version = version;
        switch (message)
        {
            case Vitals vitals:
                Read(vitals);
                break;
            case StandingAlarms standing:
                Alarms = [.. standing.Alarms.Where(alarm => alarm.State != "cleared").DistinctBy(alarm => alarm.Alarm)];
                break;
            case Minute minute when AgeOf(minute.Time) < time.GetUtcNow() - _stayBegan && !_minutes.Exists(known => known.Time == minute.Time):
                _minutes.Add(minute);
                _minutes.RemoveRange(0, Math.Max(0, _minutes.Count - MaxMinutes));
                _trendVersion = version;
                break;
            case Order { Command: "admit" or "discharge" } order:
                _changeOfPatient = order.Id;
                break;
            case Reply { Ok: true, Repeat: false, Id: { } id } when id == _changeOfPatient:
                // The last patient's trend must not pass for the next one's. Its closing minute may still be on the way.
                _minutes.Clear();
                (_changeOfPatient, _stayBegan, _trendVersion) = (null, time.GetUtcNow().AddSeconds(2), version);
                break;
        }
    }

    /// <param name="since">The version that the page has; the parts that seldom change are left out if it has them.</param>
    public BedRow Row(long since)
    {
        SensorInfo? info = sensor.Info;
        AlarmLimits? limits = info?.Beds.FirstOrDefault(bed => bed.Id == name)?.Limits;
        long ageMs = (long)(time.GetElapsedTime(_vitalsAt) + _lateBy).TotalMilliseconds;
        return new BedRow(sensor.Name, name, _vitals?.Pulse, _vitals?.Breathing, ageMs, Alarms)
        {
            Presence = _vitals?.Presence,
            Activity = _vitals?.Activity,
            Offline = sensor.IsOffline,
            Simulated = _vitals?.Simulated == true || info?.Simulated == true || Alarms.Any(alarm => alarm.Simulated),
            CommandsOff = info?.Commands == false,
            Transient = info is { AutoBeds: true, Beds: [{ } first, ..] } && first.Id != name,
            Limits = limits is null ? null : [First(limits.PulseLow), First(limits.PulseHigh), First(limits.BreathingLow), First(limits.BreathingHigh)],
            Trend = _trendVersion > since || since == 0 ? [.. _minutes.Select(Point)] : null,
        };
    }

    private static double? First(Limit limit) => limit.Medium ?? limit.High;

    /// <summary>The sensor's clock need not agree with ours, so a reading is late only by comparison with those before it.</summary>
    private void Read(Vitals vitals)
    {
        TimeSpan lead = vitals.Time - time.GetUtcNow() ?? _clockLead;
        bool late = _vitals is not null && _clockLead - lead > Jitter && _lateReadings < MaxLateReadings;
        (_vitals, _vitalsAt) = (vitals, time.GetTimestamp());
        (_lateReadings, _lateBy) = late ? (_lateReadings + 1, _clockLead - lead) : (0, TimeSpan.Zero);
        if (!late)
        {
            _trendVersion = (lead - _clockLead).Duration() > TimeSpan.FromMinutes(1) ? Version : _trendVersion;
            _clockLead = lead;
        }
    }

    private TimeSpan AgeOf(DateTimeOffset bySensor) => time.GetUtcNow() - bySensor + _clockLead;

    private double?[] Point(Minute minute) =>
    [
        Math.Round(AgeOf(minute.Time).TotalSeconds), minute.Pulse.Min, minute.Pulse.Median, minute.Pulse.Max,
        minute.Breathing.Min, minute.Breathing.Median, minute.Breathing.Max,
    ];
}
