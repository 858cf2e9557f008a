using System.ComponentModel.DataAnnotations;
using System.IO.Enumeration;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>What a step can ask for.</summary>
internal enum PageKind
{
    High,
    Medium,
    Technical,
}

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

    /// <summary>Null: red alarms, and whatever leaves a patient unwatched.</summary>
    public IReadOnlyList<PageKind>? For { get; init; }

    /// <summary>Patterns of the form SENSOR/BED, in which * stands for any text. Null: every bed.</summary>
    public IReadOnlyList<string>? Beds { get; init; }

    /// <summary>
    /// Whether one of these beds is this step's. With none given, whether any bed of the sensor can be.
    /// </summary>
    public bool Covers(string sensor, IReadOnlyList<string> beds) =>
        Beds is null
        || Beds.Select(pattern => pattern.Split('/'))
            .Any(parts => Matches(parts[0], sensor) && (beds.Count == 0 || beds.Any(bed => Matches(parts[1], bed))));

    public void Check(string key, SettingsProblems problems)
    {
        if (Url is null)
        {
            problems.Add($"{key}.url", "must be set");
        }

        if (For is [])
        {
            problems.Add($"{key}.for", "must name at least one of high, medium, technical");
        }

        if (Beds is [] || Beds?.Any(pattern => pattern.Split('/') is not [{ Length: > 0 }, { Length: > 0 }]) == true)
        {
            problems.Add(
                $"{key}.beds",
                "must list patterns of the form SENSOR/BED, such as \"ward3-a/*\" or \"*/bed-12\""
            );
        }
    }

    private static bool Matches(string pattern, string name) => FileSystemName.MatchesSimpleExpression(pattern, name);
}
