using System.Text.Json.Serialization;
using EdgeVitals.Core.Beds;
using EdgeVitals.Tools.Evaluating;
using EdgeVitals.Tools.Reports;
using MathNet.Numerics.Statistics;
using static EdgeVitals.Tools.Evaluating.EvaluationTables;

namespace EdgeVitals.Tools.Comparing;

/// <summary>One method's figures at one level of noise, pooled over the recordings.</summary>
internal record ScoredFigures([property: JsonIgnore] MethodResult[] Entries, [property: JsonIgnore] Scoring Scoring)
    : Figures(Trial.Summarise(Entries.SelectMany(entry => entry.Trials), Scoring))
{
    public double Noise => Entries[0].Noise;

    /// <summary>
    /// The share of seconds with a right number less the share with a wrong one, so that guessing does not pay.
    /// </summary>
    public double Score => Math.Round((Summary.Coverage * ((2 * Summary.Within5) - 1)) ?? 0, 4) + 0.0;
}

/// <param name="Entries">Without noise.</param>
internal sealed record MethodFigures(
    MethodResult[] Entries,
    Scoring Scoring,
    [property: JsonPropertyOrder(1)] ScoredFigures[] UnderNoise
) : ScoredFigures(Entries, Scoring)
{
    [JsonPropertyOrder(-1)]
    public string Method => Entries[0].Method;

    public double? MedianBpm =>
        Entries
            .SelectMany(entry => entry.Trials)
            .SelectMany(trial => trial.Points)
            .Select(point => point.Bpm)
            .OfType<double>()
            .ToArray()
            is [_, ..] numbers
            ? Math.Round(numbers.Median(), 1)
            : null;

    /// <summary>For a second of recording, decoding aside.</summary>
    public double CpuMsPerSecond => Math.Round(1000 * Entries.Average(entry => entry.CpuSeconds), 3);

    [JsonIgnore]
    public BedView? View => Entries[0].View;
}

/// <summary>All that <c>compare</c> found, the best method first.</summary>
internal sealed record Ranking(
    [property: JsonIgnore] MethodResult[] Entries,
    [property: JsonIgnore] Scoring Scoring,
    bool HasReference
)
{
    [JsonPropertyOrder(-1)]
    public int Schema { get; } = 1;

    public IReadOnlyList<string> Subjects =>
        [.. Methods[0].Entries.SelectMany(entry => entry.Trials).Select(trial => trial.Name)];

    public IReadOnlyList<MethodFigures> Methods { get; } =
    [
        .. Entries
            .GroupBy(entry => entry.Method)
            .Select(method => new MethodFigures(
                [.. method.Where(entry => entry.Noise == 0)],
                Scoring,
                [
                    .. method
                        .Where(entry => entry.Noise > 0)
                        .GroupBy(entry => entry.Noise)
                        .Select(level => new ScoredFigures([.. level], Scoring)),
                ]
            ))
            .OrderByDescending(method => method.Score)
            .ThenBy(method => method.Mae ?? double.MaxValue),
    ];

    public string Introduction() =>
        $"{(Subjects is [var only] ? only : $"{Subjects.Count} recordings or beds, pooled")}. "
        + (
            HasReference
                ? Alignment(Scoring)
                : "There is no reference, so each method is compared with the median of all: "
                    + "this shows agreement, not accuracy."
        );

    public static string Legend() =>
        "Score: seconds with a number within 5 bpm, less seconds with a wrong one. "
        + "CPU: for a second of recording, decoding aside.";

    public TextTable Table() =>
        new(
            ["Method", "Score", .. FigureHeadings, "Median", "CPU (ms)"],
            [
                .. Methods.Select(method =>
                    (string[])
                        [
                            method.Method,
                            Share(method.Score),
                            .. FigureCells(method),
                            Number(method.MedianBpm, "0.0"),
                            Number(method.CpuMsPerSecond),
                        ]
                ),
            ]
        );

    public TextTable? NoiseTable() =>
        Methods[0].UnderNoise.Length == 0
            ? null
            : new(
                ["Score at noise", "0", .. Methods[0].UnderNoise.Select(level => $"{level.Noise}")],
                [
                    .. Methods.Select(method =>
                        (string[])
                            [method.Method, .. method.UnderNoise.Prepend(method).Select(level => Share(level.Score))]
                    ),
                ]
            );
}
