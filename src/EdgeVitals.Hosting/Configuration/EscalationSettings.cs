using System.ComponentModel.DataAnnotations;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>One step of the station's <c>escalation</c>.</summary>
internal sealed record EscalationSettings
{
    public const int MaxSteps = 8;

    /// <summary>From the start of the alarm or the silence, not from the step before.</summary>
    [Range(0, 86400)]
    public int AfterSeconds { get; init; } = 60;

    /// <summary>Its path and query may be secret, so only its host is ever shown.</summary>
    public Uri? Url { get; init; }

    /// <summary>Sent as a bearer token.</summary>
    [FilePath]
    public string? TokenFile { get; init; }
}
