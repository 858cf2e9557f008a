using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Messages;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Beds;

/// <summary>
/// Turns one bed's alarm transitions into events, and keeps those that stand, on their topic and over a restart.
/// </summary>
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
        _rules = rules;
        _reporter = reporter;
        _log = log;
        StoredAlarms? stored = reporter.Load<StoredAlarms>(Key);
        _seq = stored?.Seq ?? 0;
        Standing = stored?.Standing ?? [];
        foreach (EventPayload alarm in Standing)
        {
            rules.Restore(alarm.ToAlarm(), reporter.Now - alarm.Time);
        }

        reporter.Retain(BedTopic.Alarms, Json.Serialize(new AlarmsPayload(Standing)));
    }

    /// <summary>Replaced whole at each change, so any thread may read it.</summary>
    public IReadOnlyList<EventPayload> Standing { get; private set; }

    public void Update(BedReading reading, DateTimeOffset time, bool isBedExitOn)
    {
        _rules.IsBedExitOn = isBedExitOn;
        _rules.Update(VitalPayload.AsPublished(reading), _changes);
        Record(time);
    }

    /// <summary>Null when done, or else why not.</summary>
    /// <param name="seenEvent">The id of the event that was seen; null for whichever stands.</param>
    public string? Acknowledge(AlarmName name, string? seenEvent, string? by)
    {
        EventPayload? standing = Standing.FirstOrDefault(alarm => alarm.Alarm == name);
        if (standing is null)
        {
            return $"{Json.Name(name)} does not stand";
        }

        if (seenEvent is not null && standing.State == AlarmState.Active && standing.Id != seenEvent)
        {
            return $"{Json.Name(name)} has changed since that event: look at it again";
        }

        _rules.Acknowledge(name, _changes);
        Record(_reporter.Now, by: by);
        return null;
    }

    public void SetLimits(BedLimits limits)
    {
        _rules.SetLimits(limits.Limits, limits.NoBreathingSeconds);
        _rules.AwayMinutes = limits.AwayMinutes ?? _rules.AwayMinutes;
    }

    public void Clear(ClearReason reason)
    {
        _rules.Reset(_changes, cameraToo: reason == ClearReason.BedRemoved);
        Record(_reporter.Now, reason);
    }

    [LoggerMessage("{Bed}: {Alarm} {State} ({Priority})")]
    private static partial void LogEvent(
        ILogger log,
        LogLevel level,
        string bed,
        string alarm,
        string state,
        string priority
    );

    private void Record(DateTimeOffset time, ClearReason? reason = null, string? by = null)
    {
        if (_changes.Count == 0)
        {
            return;
        }

        foreach (Alarm change in _changes)
        {
            // Whoever acknowledged an alarm is still named when it steps down.
            string? acknowledger = by ?? Standing.FirstOrDefault(alarm => alarm.Alarm == change.Name)?.By;
            EventPayload transition = EventPayload.From(_reporter.Sensor, _reporter.Bed, ++_seq, time, change) with
            {
                By = change.State == AlarmState.Acknowledged ? acknowledger : null,
                Reason = reason,
                Stay = _reporter.Stay,
                Simulated = _reporter.Simulated,
            };
            Standing =
            [
                .. Standing
                    .Where(other => other.Alarm != change.Name)
                    .Append(transition)
                    .Where(alarm => alarm.State != AlarmState.Cleared),
            ];
            _reporter.Durable(BedTopic.Events, Json.Serialize(transition), isEvent: true);
            string name = Json.Name(change.Name);
            string state = Json.Name(change.State);
            string priority = Json.Name(change.Priority);
            LogEvent(
                _log,
                change is { State: AlarmState.Active, IsAdvisory: false } ? LogLevel.Warning : LogLevel.Information,
                _reporter.Bed,
                name,
                state,
                priority
            );
        }

        _changes.Clear();
        _reporter.Save(Key, new StoredAlarms(_seq, Standing));
        _reporter.Retain(BedTopic.Alarms, Json.Serialize(new AlarmsPayload(Standing)));
    }

    private sealed record StoredAlarms(long Seq, IReadOnlyList<EventPayload> Standing) : StoredValue;
}
