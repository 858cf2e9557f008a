using EdgeVitals.Messages;

namespace EdgeVitals.Faces.Examining;

/// <summary>An examination for a person to read.</summary>
internal static class ExaminationText
{
    private const int EarlierShown = 3;

    public static IEnumerable<string> Lines(ExaminationPayload face)
    {
        yield return face.Reason is { } reason
            ? $"{face.Input}: no name, because {Explanations.Of(reason)}"
            : $"{face.Input}: may be {face.Patient} (distance {face.Distance:0.00}); have a person confirm it";
        if (face is { Age: { } age, Sex: { } sex })
        {
            yield return $"  estimated from looks: {Json.Name(sex)}, about {age}";
        }

        yield return $"  now: {Describe(face)}";
        foreach (ExaminationRecord earlier in face.Earlier.Take(EarlierShown))
        {
            yield return $"  {earlier.Time:yyyy-MM-dd HH:mm} UTC: {Describe(earlier)}";
        }

        if (face.Earlier.Count > EarlierShown)
        {
            yield return $"  and {face.Earlier.Count - EarlierShown} more, which --json gives";
        }
    }

    private static string Describe(ExaminationRecord record)
    {
        string?[] parts =
        [
            record.Eyes is { } eyes ? $"eyes {Json.Name(eyes)}" : "eyes not seen",
            record.Mouth is { } mouth ? $"mouth {Json.Name(mouth)}" : null,
            record.Smiling == true ? "smiling" : null,
            Rate("pulse", record.Pulse),
            Rate("breathing", record.Breathing),
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private static string? Rate(string name, RateAverage? rate) =>
        rate switch
        {
            null => null,
            { Bpm: null } => $"{name} not read",
            _ => $"{name} {rate.Bpm:0.0} in {rate.Coverage * 100:0}% of the time",
        };
}
