using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Messages;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Beds;

/// <summary>Turns one bed's alarm transitions into events, and keeps those that stand, on their topic and over a restart.</summary>
internal sealed partial class AlarmRecorder
{
    private const string Key = "alarms";

    private readonly List<Alarm> _changes = [];
    private readonly BedAlarms _rules;
    private readonly BedReporter _reporter;
    private readonly ILogger _log;
    private long _seq;

    public AlarmRecorder(BedAlarms rules, BedReporter reporter, ILogger log)
    {
        (_rules, _reporter, _log) = (rules, reporter, log);
        StoredAlarms? stored = reporter.Load<StoredAlarms>(Key);
        (_seq, Standing) = (stored?.Seq ?? 0, stored?.Standing ?? []);
        foreach (EventPayload alarm in Standing)
        {
            rules.Restore(new Alarm(alarm.Alarm, alarm.Priority, alarm.State, alarm.Value, alarm.Limit));
        }

        reporter.Retain(BedTopic.Alarms, Json.Serialize(new AlarmsPayload(Standing)));
    }

    /// <summary>Replaced whole at each change, so any thread may read it.</summary>
    public IReadOnlyList<EventPayload> Standing { get; private set; }

    /// <summary>
    /// Judges the rates as they are published, so that a consumer never sees a number past a limit that the sensor took to be inside it.
    /// </summary>
    public void Update(ReadingPayload reading)
    {
        static Vital AsPublished(VitalPayload vital) => vital.Bpm is { } bpm ? Vital.Measured(bpm, vital.Confidence) : Vital.Silent(vital.Status);
        _rules.Update(AsPublished(reading.Pulse), AsPublished(reading.Breathing), _changes);
        Record(reading.Time!.Value);
    }

    public bool Acknowledge(AlarmName name)
    {
        bool stood = _rules.Acknowledge(name, _changes);
        Record(_reporter.Now);
        return stood;
    }

    public void Clear(ClearReason reason)
    {
        _rules.Reset(_changes, cameraToo: reason == ClearReason.BedRemoved);
        Record(_reporter.Now, reason);
    }

    [LoggerMessage("{Bed}: {Alarm} {State} ({Priority})")]
    private static partial void LogEvent(ILogger log, LogLevel level, string bed, string alarm, string state, string priority);

    private void Record(DateTimeOffset time, ClearReason? reason = null)
    {
        if (_changes.Count == 0)
        {
            return;
        }

        foreach (Alarm change in _changes)
        {
            var transition = new EventPayload
            {
                Id = Guid.NewGuid().ToString(),
                Sensor = _reporter.Sensor,
                Bed = _reporter.Bed,
                Seq = ++_seq,
                Time = time,
                Alarm = change.Name,
                Kind = change.Kind,
                Priority = change.Priority,
                State = change.State,
                Value = change.Value,
                Limit = change.Limit,
                Reason = reason,
                Simulated = _reporter.Simulated,
            };
            Standing = [.. Standing.Where(other => other.Alarm != change.Name).Append(transition).Where(alarm => alarm.State != AlarmState.Cleared)];
            _reporter.Durable(BedTopic.Events, Json.Serialize(transition), isEvent: true);
            (string name, string state, string priority) = (Json.Name(change.Name), Json.Name(change.State), Json.Name(change.Priority));
            LogEvent(_log, change.State == AlarmState.Active ? LogLevel.Warning : LogLevel.Information, _reporter.Bed, name, state, priority);
        }

        _changes.Clear();
        _reporter.Save(Key, new StoredAlarms(_seq, Standing));
        _reporter.Retain(BedTopic.Alarms, Json.Serialize(new AlarmsPayload(Standing)));
    }

    private sealed record StoredAlarms(long Seq, IReadOnlyList<EventPayload> Standing) : StoredValue;
}
