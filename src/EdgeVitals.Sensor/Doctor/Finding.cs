namespace EdgeVitals.Sensor.Doctor;

internal enum Outcome
{
    Passed,

    /// <summary>The check does not apply here, or cannot be made.</summary>
    Skipped,
    Failed,
}

/// <summary>The result of one check: what was seen and, if it failed, what to do.</summary>
internal sealed record Finding(string Check, Outcome Outcome, string Text)
{
    public static Finding Pass(string check, string text) => new(check, Outcome.Passed, text);

    public static Finding Skip(string check, string text) => new(check, Outcome.Skipped, text);

    public static Finding Fail(string check, string text) => new(check, Outcome.Failed, text);

    /// <summary>Fails if there is a remedy.</summary>
    public static Finding Of(string check, string seen, string? remedy) =>
        remedy is null ? Pass(check, seen) : Fail(check, $"{seen}. {remedy}");

    public override string ToString()
    {
        string mark = Outcome switch
        {
            Outcome.Passed => "ok",
            Outcome.Skipped => "--",
            _ => "FAIL",
        };
        return $"{mark, -5}{Check, -12}{string.Concat(Text.Where(letter => !char.IsControl(letter)))}";
    }
}
