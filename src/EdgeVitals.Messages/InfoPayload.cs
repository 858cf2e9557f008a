using System.Reflection;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;

namespace EdgeVitals.Messages;

/// <summary>
/// What a sensor is and how it is set up, as the <c>info</c> topic carries it. The camera's source stays out: it may
/// hold a password.
/// </summary>
public sealed record InfoPayload
{
    public static string ProgramVersion { get; } =
        typeof(InfoPayload).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public int Schema { get; init; } = 1;

    public required string Sensor { get; init; }

    public required string Version { get; init; }

    public required DateTimeOffset Started { get; init; }

    /// <summary>
    /// Random, and kept in the sensor's database. A new one means that its admissions, limits and alarms are gone.
    /// </summary>
    [OmitWhenDefault]
    public string? StateId { get; init; }

    public required string Method { get; init; }

    public required bool Commands { get; init; }

    /// <summary>The beds are places for tracked faces, and have readings only while they hold one.</summary>
    public bool AutoBeds { get; init; }

    public required IReadOnlyList<BedInfo> Beds { get; init; }

    [OmitWhenDefault]
    public bool Simulated { get; init; }
}

public sealed record BedInfo(
    string Id,
    IReadOnlyList<double> Zone,
    Site Site,
    Profile Profile,
    AlarmLimits Limits,
    bool Oximeter
)
{
    public int NoBreathingSeconds { get; init; } = AlarmDelays.DefaultNoBreathingSeconds;

    public int AwayMinutes { get; init; } = AlarmDelays.DefaultAwayMinutes;

    /// <summary>When the patient must not get up alone: off, on, or hours such as 21:00-07:00.</summary>
    public string BedExit { get; init; } = "off";

    /// <summary>The bed has an outline, without which neither a posture nor a fall is seen.</summary>
    [OmitWhenDefault]
    public bool HasOutline { get; init; }

    /// <summary>
    /// Names the time between two changes of patient. It is random, and says nothing of who they are.
    /// </summary>
    [OmitWhenDefault]
    public string? Stay { get; init; }

    [OmitWhenDefault]
    public bool Admitted { get; init; }

    /// <summary>The profile and the limits were set for this patient, and end with the stay.</summary>
    [OmitWhenDefault]
    public bool PatientLimits { get; init; }

    [OmitWhenDefault]
    public DateTimeOffset? PausedUntil { get; init; }
}
