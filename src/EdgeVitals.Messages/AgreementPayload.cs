using EdgeVitals.Core.Agreement;

namespace EdgeVitals.Messages;

/// <summary>How a bed's camera and finger clip have agreed of late, as the <c>agreement</c> topic carries it.</summary>
public sealed record AgreementPayload
{
    public int Schema { get; init; } = 1;

    public required string Sensor { get; init; }

    public required string Bed { get; init; }

    public required DateTimeOffset Time { get; init; }

    /// <summary>The seconds with a rate from the clip that the figures are made of.</summary>
    public int Seconds { get; init; }

    public long Pairs { get; init; }

    public double? Coverage { get; init; }

    public double? Bias { get; init; }

    public double? LoaLow { get; init; }

    public double? LoaHigh { get; init; }

    /// <summary>The two have differed for long: one is wrong, or the clip is on someone else.</summary>
    public bool Disagreeing { get; init; }

    /// <summary>The camera is using something that the clip has taught it.</summary>
    public bool Learnt { get; init; }

    [OmitWhenDefault]
    public bool Simulated { get; init; }

    public AgreementPayload With(AgreementSummary summary) =>
        this with
        {
            Pairs = summary.Pairs,
            Coverage = Json.Round(summary.Coverage, 3),
            Bias = Json.Round(summary.Bias, 1),
            LoaLow = Json.Round(summary.LoaLow, 1),
            LoaHigh = Json.Round(summary.LoaHigh, 1),
        };
}
