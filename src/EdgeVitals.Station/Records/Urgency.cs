namespace EdgeVitals.Station.Records;

/// <summary>The one order of strips, tiles, sound and pages. The most urgent comes first.</summary>
internal enum Urgency
{
    NoBreathing,
    Gasping,
    PulseVanished,
    OnFloor,

    /// <summary>A rate is past its high-priority limit. An unknown alarm of a later release also ranks here.</summary>
    HighRate,
    LeftBed,
    BreathingUnseen,
    GettingUp,
    MediumRate,

    /// <summary>The sensor runs, but measures nothing.</summary>
    Blind,
    BedEmpty,

    /// <summary>No alarm, but a silent sensor or another fault that the station found.</summary>
    Fault,
    Advisory,
}

internal static class Urgencies
{
    private static readonly int Count = Enum.GetValues<Urgency>().Length;

    public static Urgency UrgencyOf(AlarmEvent alarm) =>
        (alarm with { Cause = alarm.RootCause() }) switch
        {
            { Advisory: true } => Urgency.Advisory,
            { Cause: "gasping" } => Urgency.Gasping,
            { Cause: "no_breathing" } or { Alarm: "breathing_low", Value: 0 } => Urgency.NoBreathing,
            { Cause: "pulse_vanished" } => Urgency.PulseVanished,
            { Cause: "on_floor" } => Urgency.OnFloor,
            { Alarm: "bed_empty", Priority: not "medium" } => Urgency.LeftBed,
            { Priority: not "medium" } => Urgency.HighRate,
            { Cause: "breathing_unseen" } => Urgency.BreathingUnseen,
            { Cause: "getting_up" } => Urgency.GettingUp,
            { Alarm: "no_reading" or "camera_lost" } => Urgency.Blind,
            { Alarm: "bed_empty" } => Urgency.BedEmpty,
            _ => Urgency.MediumRate,
        };

    /// <summary>
    /// A life may depend on the next minute. Such an alarm is red, whatever priority its sensor gave.
    /// </summary>
    public static bool IsGrave(this Urgency urgency) => urgency <= Urgency.OnFloor;

    public static bool IsRed(this Urgency urgency) => urgency <= Urgency.LeftBed;

    /// <summary>The place on the board, lowest first: what sounds, then what was answered, then advisories.</summary>
    public static int Rank(this Urgency urgency, bool isAnswered) =>
        (int)urgency + (isAnswered || urgency == Urgency.Advisory ? Count : 0);

    public static int RankOf(AlarmEvent alarm) => UrgencyOf(alarm).Rank(alarm.State == "acknowledged");
}
