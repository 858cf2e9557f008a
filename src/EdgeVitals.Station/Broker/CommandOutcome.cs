namespace EdgeVitals.Station.Broker;

internal enum Verdict
{
    Done,

    /// <summary>It was not done, and never will be.</summary>
    Refused,

    /// <summary>No answer has come. It may have been done.</summary>
    Unknown,
}

/// <param name="Why">In words for a nurse; empty if it was done.</param>
internal sealed record CommandOutcome(Verdict Verdict, string Why)
{
    /// <summary>It came after the nurse was told that it is not known.</summary>
    public bool IsLate { get; init; }

    public static CommandOutcome Done { get; } = new(Verdict.Done, "");

    public static CommandOutcome Refused(string why) => new(Verdict.Refused, why);

    public static CommandOutcome Unknown(string why) => new(Verdict.Unknown, why);
}
