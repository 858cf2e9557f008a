namespace EdgeVitals.Messages;

/// <summary>One sensor's topic names.</summary>
public sealed class Topics(string sensor)
{
    public const string Root = "edgevitals";
    public const string Online = "online",
        Offline = "offline";

    public string Prefix { get; } = $"{Root}/{sensor}/";

    public string Availability => Prefix + "availability";

    public string Info => Prefix + "info";

    public string Health => Prefix + "health";

    /// <summary>Where a station that hears nothing sends itself an empty message.</summary>
    public static string ProbeOfStation(string station) => $"{Root}/{station}-station/probe";

    /// <param name="leaf">One of <see cref="BedTopic"/>.</param>
    public string Bed(string bed, string leaf) => $"{Prefix}beds/{bed}/{leaf}";
}

/// <summary>The last level of a bed's topics.</summary>
public static class BedTopic
{
    public const string Vitals = "vitals",
        Pulse = "pulse",
        Breathing = "breathing",
        Waveform = "waveform";
    public const string Alarms = "alarms",
        Events = "events",
        Trend = "trend",
        Fhir = "fhir",
        Agreement = "agreement";

    /// <summary>The bed's latest events, retained, from which a consumer can fill a gap.</summary>
    public const string Recent = "recent";

    public const string Command = "command",
        Reply = "reply";

    /// <summary>
    /// Takes the <c>spot_check</c> command and no other: a broker's ACL tells topics apart, but not payloads.
    /// </summary>
    public const string SpotCheck = "spot_check";

    /// <summary>Takes <c>enrol</c>, <c>forget</c> and <c>examine</c>, and no other command.</summary>
    public const string Examine = "examine";

    /// <summary>
    /// The answers to those three. They may name a patient, so only robots should be able to read it.
    /// </summary>
    public const string Examination = "examination";
}
