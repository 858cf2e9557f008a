using System.Text.Json.Serialization;

namespace EdgeVitals.Messages;

/// <summary>The answer to a command, as the <c>reply</c> topic carries it.</summary>
/// <param name="Id">The command's; null if it had none that could be read.</param>
public sealed record ReplyPayload(string? Id, bool Ok)
{
    [OmitWhenDefault]
    public string? Error { get; init; }

    /// <summary>The id was seen before, so nothing was done, and this is the earlier answer.</summary>
    [OmitWhenDefault]
    public bool Repeat { get; init; }

    /// <summary>How long a spot check or a calibration watched.</summary>
    [OmitWhenDefault]
    public int Seconds { get; init; }

    [OmitWhenDefault]
    public RateAverage? Pulse { get; init; }

    [OmitWhenDefault]
    public RateAverage? Breathing { get; init; }

    [OmitWhenDefault]
    public CalibrationResult? Calibration { get; init; }

    [OmitWhenDefault]
    public bool Simulated { get; init; }

    public static ReplyPayload Refusal(string? id, string error) => new(id, Ok: false) { Error = error };
}

public sealed record RateAverage(double? Bpm, double Coverage)
{
    public static RateAverage Of(IReadOnlyCollection<double?> seconds) =>
        new(
            Json.Round(seconds.Average(), 1),
            Math.Round((double)seconds.Count(bpm => bpm is not null) / seconds.Count, 3)
        );
}

/// <param name="Adopted">The run taught the camera something that it now uses.</param>
public sealed record CalibrationResult(
    bool Passed,
    string Reason,
    bool Adopted,
    long Pairs,
    double? Coverage,
    [property: JsonPropertyName("within_5")] double? Within5,
    double? Bias,
    double? LoaLow,
    double? LoaHigh
);
