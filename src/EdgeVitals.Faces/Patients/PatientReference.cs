namespace EdgeVitals.Faces.Patients;

/// <summary>The opaque text under which a patient is known. Its letter case counts; spaces around it do not.</summary>
internal static class PatientReference
{
    public const int MaxLength = 128;

    public static string Rule => $"patient must be a reference of 1 to {MaxLength} characters";

    /// <summary>Null if it breaks the rule.</summary>
    public static string? Clean(string? text) =>
        text?.Trim() is { Length: >= 1 and <= MaxLength } patient && !patient.Any(char.IsControl) ? patient : null;
}
