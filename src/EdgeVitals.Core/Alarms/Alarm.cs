namespace EdgeVitals.Core.Alarms;

public enum AlarmName
{
    PulseHigh,
    PulseLow,
    BreathingHigh,
    BreathingLow,
    NoReading,
    BedEmpty,
    CameraLost,
}

public enum AlarmKind
{
    Physiological,
    Technical,
}

public enum AlarmPriority
{
    Medium,
    High,
}

public enum AlarmState
{
    Active,
    Acknowledged,
    Cleared,
}

/// <summary>Why an alarm is active, where its name and value do not say.</summary>
public enum AlarmCause
{
    /// <summary>Breathing has stopped. The alarm is <see cref="AlarmName.BreathingLow"/>, with the value 0.</summary>
    NoBreathing,

    /// <summary>It had been acknowledged, and has become markedly worse.</summary>
    Worse,

    /// <summary>
    /// It was acknowledged a while ago, and still stands: at high priority, or for a bed that is blind.
    /// </summary>
    Reminder,

    /// <summary>
    /// A clear pulse went from skin that is still in view, still and lit. The alarm is
    /// <see cref="AlarmName.NoReading"/>.
    /// </summary>
    PulseVanished,

    /// <summary>Only gasps are left. The alarm is <see cref="AlarmName.BreathingLow"/>, with no value.</summary>
    Gasping,

    /// <summary>
    /// A pulse is read, and the chest cannot be seen to move. The alarm is <see cref="AlarmName.NoReading"/>.
    /// </summary>
    BreathingUnseen,

    /// <summary>Pictures come, and show nothing of the room. The alarm is <see cref="AlarmName.CameraLost"/>.</summary>
    Covered,

    /// <summary>Too few pictures come to measure anything. The alarm is <see cref="AlarmName.CameraLost"/>.</summary>
    Slow,

    /// <summary>
    /// An admitted patient has been out of bed for too long. The alarm is <see cref="AlarmName.BedEmpty"/>.
    /// </summary>
    NotReturned,

    /// <summary>A patient who must not get up alone sits up, or is at the bed's edge. The alarm is the same.</summary>
    GettingUp,

    /// <summary>That patient is out of bed. The alarm is the same, at high priority.</summary>
    LeftBed,

    /// <summary>Someone lies on the floor. The alarm is the same, at high priority.</summary>
    OnFloor,
}

/// <summary>An alarm as one transition left it.</summary>
/// <param name="Value">The rate that raised it, stepped it down or cleared it; null for a technical alarm.</param>
public sealed record Alarm(
    AlarmName Name,
    AlarmPriority Priority,
    AlarmState State,
    double? Value = null,
    double? Limit = null
)
{
    public AlarmCause? Cause { get; init; }

    /// <summary>
    /// With the cause <see cref="AlarmCause.Reminder"/>: the cause that was acknowledged, if there was one.
    /// </summary>
    public AlarmCause? RemindsOf { get; init; }

    /// <summary>What is wrong, apart from why it sounds again.</summary>
    public AlarmCause? Trouble => Cause is AlarmCause.Worse or AlarmCause.Reminder ? RemindsOf : Cause;

    /// <summary>It is to be shown, and to make no sound.</summary>
    public bool IsAdvisory { get; init; }

    public AlarmKind Kind =>
        Name is AlarmName.NoReading or AlarmName.BedEmpty or AlarmName.CameraLost
            ? AlarmKind.Technical
            : AlarmKind.Physiological;
}

/// <summary>How long each condition must last before its alarm is raised.</summary>
/// <param name="BedEmptySeconds">Null turns that alarm off.</param>
public sealed record AlarmDelays(
    int RateSeconds = 10,
    int NoReadingSeconds = 60,
    int CameraLostSeconds = 10,
    int? BedEmptySeconds = null
)
{
    /// <summary>
    /// The usual definition of an apnoea that needs help. A breath every 15 s, the slowest that is measured, stays
    /// inside it.
    /// </summary>
    public const int DefaultNoBreathingSeconds = 20;

    public const int DefaultBreathingUnseenSeconds = 110;

    public const int DefaultAwayMinutes = 15;

    public int NoBreathingSeconds { get; init; } = DefaultNoBreathingSeconds;

    /// <summary>How long a pulse alone buys quiet. Null is for ever, as for a camera that sees faces only.</summary>
    public int? BreathingUnseenSeconds { get; init; } = DefaultBreathingUnseenSeconds;

    /// <summary>How long an admitted patient may be out of bed.</summary>
    public int AwayMinutes { get; init; } = DefaultAwayMinutes;
}
