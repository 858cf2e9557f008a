using System.Text.Json.Serialization;
using EdgeVitals.Core.Agreement;
using EdgeVitals.Devices.Recordings.References;
using EdgeVitals.Messages;
using EdgeVitals.Tools.Measuring;

namespace EdgeVitals.Tools.Evaluating;

/// <summary>The figures of agreement, as <c>evaluate --json</c> and <c>compare --json</c> name them.</summary>
internal record Figures(AgreementSummary Summary)
{
    [JsonIgnore]
    public AgreementSummary Summary { get; } = Summary;

    public long N => Summary.Pairs;

    public double? Coverage => Json.Round(Summary.Coverage, 4);

    [JsonPropertyName("within_5")]
    public double? Within5 => Json.Round(Summary.Within5, 4);

    public double? Mae => Rounded(Summary.Mae);

    public double? Rmse => Rounded(Summary.Rmse);

    public double? Bias => Rounded(Summary.Bias);

    public double? LoaLow => Rounded(Summary.LoaLow);

    public double? LoaHigh => Rounded(Summary.LoaHigh);

    public double? Pearson => Json.Round(Summary.Pearson, 4);

    /// <summary>Adding zero turns -0 into 0.</summary>
    private static double? Rounded(double? bpm) => Json.Round(bpm, 3) + 0.0;
}

/// <summary>
/// How often the numbers with a confidence from <paramref name="From"/> up to <paramref name="To"/> were right.
/// </summary>
internal sealed record ConfidenceBand(
    double From,
    double To,
    long N,
    [property: JsonPropertyName("within_5")] double? Within5
)
{
    private static readonly double[] Edges = [0, 0.7, 0.8, 0.9, 0.95, 0.99, 1];

    public static ConfidenceBand[] Of(IEnumerable<Trial> trials) => [.. Edges.Zip(Edges.Skip(1), (from, to) =>
            {
                bool[] right =
                [
                    .. trials
                        .SelectMany(trial => trial.Pairs())
                        .Where(pair => pair.Confidence >= from && (pair.Confidence < to || to == 1))
                        .Select(pair => AgreementTally.Agree(pair.Bpm, pair.ReferenceBpm)),
                ];
                return new ConfidenceBand(
                    from,
                    to,
                    right.Length,
                    right.Length > 0 ? Math.Round((double)right.Count(agrees => agrees) / right.Length, 4) : null
                );
            })];
}

/// <summary>The figures of one bed of one recording.</summary>
internal sealed record TrialFigures([property: JsonIgnore] Trial Trial, Scoring Scoring)
    : Figures(Trial.Summarise([Trial], Scoring))
{
    [JsonIgnore]
    public Scoring Scoring { get; } = Scoring;

    [JsonPropertyOrder(-1)]
    public string Name => Trial.Name;

    public string Bed => Trial.Bed;

    public long Seconds => Trial.Seconds;

    public ReferenceKind? Reference => Trial.Reference?.Kind;

    public int? DropOuts => Trial.Reference?.DropOuts;

    public double? SdnnMs => Json.Round(Trial.Reference?.Variability?.SdnnMs, 1);

    public double? RmssdMs => Json.Round(Trial.Reference?.Variability?.RmssdMs, 1);
}

/// <summary>All that <c>evaluate</c> found: the pooled figures, and those of each recording.</summary>
/// <param name="Method">Null for saved readings and oximeter logs.</param>
internal sealed record Evaluation([property: JsonIgnore] IReadOnlyList<Trial> Trials, Scoring Scoring, string? Method)
    : Figures(Trial.Summarise(Trials, Scoring))
{
    [JsonIgnore]
    public Scoring Scoring { get; } = Scoring;

    [JsonPropertyOrder(-1)]
    public int Schema { get; } = 1;

    public VitalName Vital => Trials[0].Vital;

    public long Seconds => Trials.Sum(trial => trial.Seconds);

    public double LagSeconds => Scoring.LagSeconds;

    public double OffsetSeconds => Scoring.OffsetSeconds;

    public long SettleSeconds => Scoring.SettleSeconds;

    /// <summary>Of the reference, if there is only one and it has single beats.</summary>
    public double? SdnnMs => Subjects is [var only] ? only.SdnnMs : null;

    public double? RmssdMs => Subjects is [var only] ? only.RmssdMs : null;

    [JsonPropertyOrder(1)]
    public IReadOnlyList<ConfidenceBand> Confidence { get; } = ConfidenceBand.Of(Trials);

    [JsonPropertyOrder(1)]
    public IReadOnlyList<TrialFigures> Subjects { get; } =
    [.. Trials.Select(trial => new TrialFigures(trial, Scoring))];
}
