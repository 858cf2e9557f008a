using EdgeVitals.Core.Alarms;

namespace EdgeVitals.Messages;

public enum CommandName
{
    Acknowledge,
    SpotCheck,
    Pause,
    Resume,
    Admit,
    Discharge,
    Calibrate,
    SetLimits,
    Enrol,
    Forget,
    Examine,
}

/// <summary>A command, as the <c>command</c> topic carries it.</summary>
public sealed record CommandPayload(string Id, CommandName Command)
{
    [OmitWhenDefault]
    public AlarmName? Alarm { get; init; }

    /// <summary>
    /// With <c>acknowledge</c>: the id of the event that was seen. If the alarm has become active anew since, it stays
    /// so.
    /// </summary>
    [OmitWhenDefault]
    public string? Event { get; init; }

    /// <summary>With <c>acknowledge</c>: who does.</summary>
    [OmitWhenDefault]
    public string? By { get; init; }

    [OmitWhenDefault]
    public int Seconds { get; init; }

    /// <summary>
    /// Never to be logged, or published anywhere but in a FHIR observation (<c>admit</c>) or an examination
    /// (<c>enrol</c>).
    /// </summary>
    [OmitWhenDefault]
    public string? Patient { get; init; }

    /// <summary>With <c>set_limits</c>: start from this profile's limits.</summary>
    [OmitWhenDefault]
    public Profile? Profile { get; init; }

    [OmitWhenDefault]
    public LimitsSettings? Limits { get; init; }

    [OmitWhenDefault]
    public int? NoBreathingSeconds { get; init; }

    [OmitWhenDefault]
    public int? AwayMinutes { get; init; }

    /// <summary>As in <see cref="BedInfo.BedExit"/>.</summary>
    [OmitWhenDefault]
    public string? BedExit { get; init; }

    /// <summary>
    /// With <c>calibrate</c>: forget what was learnt. With <c>set_limits</c>: start from the bed's settings.
    /// </summary>
    [OmitWhenDefault]
    public bool Reset { get; init; }

    /// <summary>By the sensor's clock. After this time the command is refused.</summary>
    [OmitWhenDefault]
    public DateTimeOffset? Expires { get; init; }

    public override string ToString() => $"{Json.Name(Command)}{(Alarm is { } alarm ? $" {Json.Name(alarm)}" : "")}";
}
