namespace EdgeVitals.Hosting.Configuration;

/// <summary>One of the station's <c>places</c>: a bed that it must hear from, and what the nurses call it.</summary>
internal sealed record PlaceSettings
{
    public const int MaxCount = 1000;

    /// <summary>As SENSOR/BED.</summary>
    public string? Bed { get; init; }

    public string? Label { get; init; }

    public static void Check(IReadOnlyList<PlaceSettings> places, SettingsProblems problems)
    {
        static bool IsId(string name) =>
            name.Length is > 0 and <= SettingsValidator.MaxIdLength && !name.AsSpan().ContainsAny("+#*");
        HashSet<string?> beds = [];
        HashSet<string> labels = new(StringComparer.OrdinalIgnoreCase);
        foreach ((int i, PlaceSettings place) in places.Index())
        {
            if (place.Bed?.Split('/') is not [string sensor, string bed] || !IsId(sensor) || !IsId(bed))
            {
                problems.Add($"places.{i}.bed", "must name one bed as SENSOR/BED, such as ward3-a/bed-12");
            }
            else if (!beds.Add(place.Bed))
            {
                problems.Add($"places.{i}.bed", $"repeats {SettingsProblems.Quote(place.Bed)}");
            }

            if (place.Label is { } label && (label.Length > SettingsValidator.MaxIdLength || !labels.Add(label)))
            {
                problems.Add(
                    $"places.{i}.label",
                    $"must be at most {SettingsValidator.MaxIdLength} characters, and differ from every other"
                );
            }
        }
    }
}
