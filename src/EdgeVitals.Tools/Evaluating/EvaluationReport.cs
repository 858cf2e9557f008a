using EdgeVitals.Tools.Measuring;
using EdgeVitals.Tools.Reports;

namespace EdgeVitals.Tools.Evaluating;

/// <summary>The page that <c>evaluate --report</c> writes.</summary>
internal static class EvaluationReport
{
    public static HtmlPage Of(Evaluation evaluation)
    {
        string unit = evaluation.Vital == VitalName.Breathing ? "breaths a minute" : "bpm";
        HtmlPage page = new HtmlPage("Agreement with a reference")
            .Paragraph($"{EvaluationTables.Introduction(evaluation)} {EvaluationTables.Alignment(evaluation.Scoring)}")
            .Tables(EvaluationTables.Of(evaluation))
            .Heading("Bland-Altman plot")
            .Paragraph(
                "A dot for each second that has both numbers. "
                    + "If the differences are normally distributed, 95% lie between the limits."
            )
            .Chart(BlandAltman(evaluation, unit))
            .Heading("Over time")
            .Paragraph(
                "Where dots are missing, EdgeVitals gave no number. "
                    + "The reference is drawn at the time of the reading that it is compared with."
            );
        foreach (Trial trial in evaluation.Trials)
        {
            page.Chart(OverTime(trial, unit) with { Height = evaluation.Trials.Count > 1 ? 200 : 300 });
        }

        return page;
    }

    private static Chart OverTime(Trial trial, string unit) =>
        new(
            trial.Name,
            "Time (s)",
            unit,
            [
                new Series(
                    "Reference",
                    Mark.Line,
                    Chart.Orange,
                    [.. trial.Points.Select(point => ((double)point.Second, point.ReferenceBpm))]
                ),
                new Series(
                    "EdgeVitals",
                    Mark.Dots,
                    Chart.Blue,
                    [.. trial.Points.Select(point => ((double)point.Second, point.Bpm))]
                ),
            ]
        )
        {
            LeastSpanY = 15,
        };

    private static Chart BlandAltman(Evaluation evaluation, string unit)
    {
        (string Name, double? Y)[] levels =
        [
            ("Upper limit", evaluation.LoaHigh),
            ("Bias", evaluation.Bias),
            ("Lower limit", evaluation.LoaLow),
        ];
        (double, double?)[] points =
        [
            .. evaluation
                .Trials.SelectMany(trial => trial.Pairs())
                .Select(pair => ((pair.Bpm + pair.ReferenceBpm) / 2, pair.Bpm - pair.ReferenceBpm)),
        ];
        return new Chart(
            "EdgeVitals minus reference",
            $"Mean of the two ({unit})",
            $"Difference ({unit})",
            [new Series(null, Mark.Dots, Chart.Blue, points)]
        )
        {
            Height = 340,
            LeastSpanX = 10,
            LeastSpanY = 2,
            Levels =
            [
                .. levels
                    .Where(level => level.Y is not null)
                    .Select(level => ($"{level.Name} {EvaluationTables.Signed(level.Y)}", level.Y!.Value)),
            ],
        };
    }
}
