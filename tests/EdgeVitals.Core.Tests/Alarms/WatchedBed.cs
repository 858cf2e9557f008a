using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Tests.Alarms;

/// <summary>Observations and commands, played to a bed's state and alarms as the daemon does.</summary>
internal sealed class WatchedBed
{
    private readonly Dictionary<AlarmName, (long T, Alarm Alarm)> _standing = [];
    private BedState _state = new();
    private BedAlarms _alarms = NewAlarms();

    public bool IsBedExitOn { get; init; }

    public long Now { get; private set; }

    public BedReading Reading { get; private set; }

    public List<(long T, Alarm Alarm)> Events { get; } = [];

    public IEnumerable<(long T, Alarm Alarm)> Standing => _standing.Values;

    /// <summary>Each time that something began to sound: the second, and the cause or else the alarm.</summary>
    public string[] Sounded =>
        [
            .. Events
                .Where(raised => raised.Alarm is { State: AlarmState.Active, IsAdvisory: false })
                .Select(raised => $"{raised.T} {raised.Alarm.Cause?.ToString() ?? raised.Alarm.Name.ToString()}"),
        ];

    public WatchedBed Admit()
    {
        Record(changes => _alarms.Reset(changes));
        _state.Admit();
        return this;
    }

    public WatchedBed Discharge()
    {
        Record(changes => _alarms.Reset(changes));
        _state.Discharge();
        return this;
    }

    public WatchedBed Acknowledge(AlarmName name) => Record(changes => _alarms.Acknowledge(name, changes));

    public WatchedBed Restart()
    {
        BedMemory memory = _state.Memory;
        _state = new BedState();
        _state.Remember(memory);
        _alarms = NewAlarms();
        foreach ((long t, Alarm alarm) in Standing)
        {
            _alarms.Restore(alarm, TimeSpan.FromSeconds(Now - t));
        }

        return this;
    }

    public WatchedBed See(int seconds, Observation seen)
    {
        for (int i = 0; i < seconds; i++)
        {
            Reading = _state.Take(seen with { Second = ++Now });
            _alarms.IsBedExitOn = IsBedExitOn;
            Record(changes => _alarms.Update(Reading, changes));
        }

        return this;
    }

    /// <summary>Two things in turn, so many times.</summary>
    public WatchedBed Alternate(
        int times,
        (int Seconds, Observation Seen) first,
        (int Seconds, Observation Seen) second
    )
    {
        for (int i = 0; i < times; i++)
        {
            See(first.Seconds, first.Seen).See(second.Seconds, second.Seen);
        }

        return this;
    }

    private static BedAlarms NewAlarms() => new(AlarmLimits.Of(Profile.Adult), new AlarmDelays());

    private WatchedBed Record(Action<List<Alarm>> act)
    {
        List<Alarm> changes = [];
        act(changes);
        foreach (Alarm change in changes)
        {
            Events.Add((Now, change));
            _standing[change.Name] = (Now, change);
            if (change.State == AlarmState.Cleared)
            {
                _standing.Remove(change.Name);
            }
        }

        return this;
    }
}
