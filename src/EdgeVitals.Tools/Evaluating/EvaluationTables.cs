using System.Globalization;
using EdgeVitals.Devices.Recordings.References;
using EdgeVitals.Messages;
using EdgeVitals.Tools.Measuring;
using EdgeVitals.Tools.Reports;

namespace EdgeVitals.Tools.Evaluating;

/// <summary>An evaluation in words and tables, which the terminal and the HTML report both show.</summary>
internal static class EvaluationTables
{
    public static string[] FigureHeadings { get; } = ["Pairs", "Coverage", "Within 5", "MAE", "RMSE", "Bias"];

    public static string[] FigureCells(Figures figures) =>
        [
            $"{figures.N}",
            Share(figures.Coverage),
            Share(figures.Within5),
            Number(figures.Mae),
            Number(figures.Rmse),
            Signed(figures.Bias),
        ];

    public static string Share(double? share) => Number(share, "0.0%");

    public static string Number(double? value, string format = "0.00") =>
        value?.ToString(format, CultureInfo.InvariantCulture) ?? "-";

    public static string Signed(double? value) => Number(value, "+0.00;-0.00;0.00");

    public static string Alignment(Scoring scoring) =>
        $"A reading at t is compared with the reference at t - {scoring.LagSeconds} s."
        + (
            scoring.OffsetSeconds == 0
                ? ""
                : $" The reference's clock is shifted by {scoring.OffsetSeconds:+0.###;-0.###} s."
        )
        + (scoring.SettleSeconds > 1 ? $" Coverage counts from t = {scoring.SettleSeconds} s." : "");

    public static string Introduction(Evaluation evaluation)
    {
        string what = evaluation.Subjects is [var only]
            ? $"{only.Name} against {Describe(only)}"
            : $"{evaluation.Subjects.Count} recordings or beds, pooled";
        return $"{what}: {Json.Name(evaluation.Vital)}"
            + $"{(evaluation.Method is null ? "" : $" by method {evaluation.Method}")}, {evaluation.Seconds} s.";
    }

    public static IEnumerable<TextTable> Of(Evaluation evaluation)
    {
        string unit = evaluation.Vital == VitalName.Breathing ? "/min" : "bpm";
        string[][] variability = evaluation.SdnnMs is null
            ? []
            :
            [
                ["Reference's SDNN (ms)", Number(evaluation.SdnnMs, "0.0")],
                ["Reference's RMSSD (ms)", Number(evaluation.RmssdMs, "0.0")],
            ];
        yield return new TextTable(
            ["Figure", "Value"],
            [
                ["Pairs", $"{evaluation.N}"],
                ["Coverage", Share(evaluation.Coverage)],
                [$"Within 5 {unit}", Share(evaluation.Within5)],
                [$"MAE ({unit})", Number(evaluation.Mae)],
                [$"RMSE ({unit})", Number(evaluation.Rmse)],
                [$"Bias ({unit})", Signed(evaluation.Bias)],
                [
                    $"Limits of agreement ({unit})",
                    evaluation.LoaLow is null ? "-" : $"{Signed(evaluation.LoaLow)} to {Signed(evaluation.LoaHigh)}",
                ],
                ["Pearson r", Number(evaluation.Pearson, "0.000")],
                .. variability,
            ]
        );

        if (evaluation.Confidence.Any(band => band.N > 0))
        {
            yield return new TextTable(
                ["Confidence", "Numbers", "Within 5"],
                [
                    .. evaluation.Confidence.Select(band =>
                        new[] { $"{band.From:0.00} to {band.To:0.00}", $"{band.N}", Share(band.Within5) }
                    ),
                ]
            );
        }

        if (evaluation.Subjects.Count > 1)
        {
            yield return new TextTable(
                ["Recording", .. FigureHeadings],
                [.. evaluation.Subjects.Select(subject => (string[])[subject.Name, .. FigureCells(subject)])]
            );
        }
    }

    private static string Describe(TrialFigures trial) =>
        trial.Reference switch
        {
            ReferenceKind.Constant => "one rate",
            ReferenceKind.Rates => "a table of rates",
            ReferenceKind.Intervals => "R-R intervals",
            ReferenceKind.Breaths => "a waveform of breathing",
            ReferenceKind.Ppg => "a contact PPG",
            _ => "an ECG",
        } + (trial.DropOuts > 0 ? $" (drop-outs left out: {trial.DropOuts})" : "");
}
