using System.Text.Json.Serialization;
using EdgeVitals.Core.Alarms;

namespace EdgeVitals.Messages;

/// <summary>One transition of an alarm, as the <c>events</c> topic carries it.</summary>
public sealed record EventPayload
{
    public int Schema { get; init; } = 1;

    /// <summary>The same when the event is sent again.</summary>
    public required string Id { get; init; }

    public required string Sensor { get; init; }

    public required string Bed { get; init; }

    /// <summary>Counts this bed's events over restarts, so that a consumer can see a gap.</summary>
    public long Seq { get; init; }

    public required DateTimeOffset Time { get; init; }

    public required AlarmName Alarm { get; init; }

    public required AlarmKind Kind { get; init; }

    public required AlarmPriority Priority { get; init; }

    public required AlarmState State { get; init; }

    public double? Value { get; init; }

    public double? Limit { get; init; }

    [OmitWhenDefault]
    public AlarmCause? Cause { get; init; }

    /// <summary>With the cause <c>reminder</c>: the cause that was acknowledged, if there was one.</summary>
    [OmitWhenDefault]
    public AlarmCause? RemindsOf { get; init; }

    /// <summary>Show it, and make no sound.</summary>
    [OmitWhenDefault]
    public bool Advisory { get; init; }

    /// <summary>Who acknowledged it, if they said.</summary>
    [OmitWhenDefault]
    public string? By { get; init; }

    /// <summary>
    /// Only from a recording: the second in which this happened. Its <see cref="Time"/> is that long after the start of
    /// 1970.
    /// </summary>
    [OmitWhenDefault]
    public long? T { get; init; }

    /// <summary>Set when something other than the readings cleared the alarm.</summary>
    [OmitWhenDefault]
    public ClearReason? Reason { get; init; }

    /// <summary>As in <see cref="BedInfo.Stay"/>.</summary>
    [OmitWhenDefault]
    public string? Stay { get; init; }

    [OmitWhenDefault]
    public bool Simulated { get; init; }

    public static EventPayload From(string sensor, string bed, long seq, DateTimeOffset time, Alarm change) =>
        new()
        {
            Id = Guid.NewGuid().ToString(),
            Sensor = sensor,
            Bed = bed,
            Seq = seq,
            Time = time,
            Alarm = change.Name,
            Kind = change.Kind,
            Priority = change.Priority,
            State = change.State,
            Value = change.Value,
            Limit = change.Limit,
            Cause = change.Cause,
            RemindsOf = change.RemindsOf,
            Advisory = change.IsAdvisory,
        };

    public Alarm ToAlarm() =>
        new(Alarm, Priority, State, Value, Limit)
        {
            Cause = Cause,
            RemindsOf = RemindsOf,
            IsAdvisory = Advisory,
        };
}

public enum ClearReason
{
    Admit,
    Discharge,
    BedRemoved,
}

/// <summary>The latest event of each alarm that stands, as the <c>alarms</c> topic carries them.</summary>
public sealed record AlarmsPayload(IReadOnlyList<EventPayload> Alarms)
{
    [JsonPropertyOrder(-1)]
    public int Schema { get; init; } = 1;
}
