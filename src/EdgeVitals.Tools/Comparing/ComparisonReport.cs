using EdgeVitals.Core.Beds;
using EdgeVitals.Tools.Reports;

namespace EdgeVitals.Tools.Comparing;

/// <summary>The page that <c>compare --report</c> writes.</summary>
internal static class ComparisonReport
{
    private const int HalfWidth = 480,
        ThirdWidth = 320,
        SmallHeight = 150;

    public static HtmlPage Of(Ranking ranking)
    {
        HtmlPage page = new HtmlPage("Methods side by side")
            .Paragraph(ranking.Introduction())
            .Tables(ranking.Table())
            .Paragraph(Ranking.Legend())
            .Charts(
                Bars(ranking, "Score", "%", method => 100 * method.Score),
                Bars(ranking, "CPU time", "ms for a second of recording", method => method.CpuMsPerSecond)
            );
        if (ranking.NoiseTable() is not null)
        {
            page.Heading("Under noise")
                .Paragraph("The score as Gaussian noise is added to every pixel.")
                .Charts(ranking.Methods.Select(NoiseCurve));
        }

        page.Heading("Signals and spectra")
            .Paragraph(
                $"The last window of {ranking.Subjects[0]}: "
                    + "the signal that each method read, before any band-pass of its own, and its power."
            );
        foreach (MethodFigures method in ranking.Methods)
        {
            _ = method.View is { Waveform.Count: > 0 } view
                ? page.Charts(Signal(method.Method, view), Spectrum(view))
                : page.Paragraph($"{method.Method}: nothing was being measured when the recording ended.");
        }

        return page;
    }

    private static Chart Bars(Ranking ranking, string title, string unit, Func<MethodFigures, double> value) =>
        new(
            title,
            unit,
            "",
            [
                new Series(
                    null,
                    Mark.Bars,
                    Chart.Blue,
                    [.. ranking.Methods.Select((method, i) => (value(method), (double?)i))]
                ),
            ]
        )
        {
            Width = HalfWidth,
            Height = 50 + (22 * ranking.Methods.Count),
            RowNames = [.. ranking.Methods.Select(method => method.Method)],
        };

    private static Chart NoiseCurve(MethodFigures method)
    {
        (double, double?)[] points =
        [
            .. method.UnderNoise.Prepend(method).Select(level => (level.Noise, (double?)(100 * level.Score))),
        ];
        return new Chart(
            method.Method,
            "Noise (grey levels)",
            "Score (%)",
            [new Series(null, Mark.Line, Chart.Blue, points), new Series(null, Mark.Dots, Chart.Blue, points)]
        )
        {
            Width = ThirdWidth,
            Height = SmallHeight,
            AlwaysShownY = [0, 100],
        };
    }

    private static Chart Signal(string method, BedView view)
    {
        var wave = new Series(
            null,
            Mark.Line,
            Chart.Blue,
            [.. view.Waveform.Select((value, i) => (i / view.WaveformHz, (double?)value))]
        );
        var beats = new Series(
            "Beats",
            Mark.Dots,
            Chart.Orange,
            [.. view.BeatSeconds.Select(time => (time, (double?)1))]
        );
        return new Chart(method, "Time (s)", "Signal", beats.Points.Count > 0 ? [wave, beats] : [wave])
        {
            Width = HalfWidth,
            Height = SmallHeight,
            AlwaysShownY = [-1, 1],
        };
    }

    private static Chart Spectrum(BedView view) =>
        new(
            "Its spectrum",
            "Rate (bpm)",
            "Power",
            [
                new Series(
                    null,
                    Mark.Line,
                    Chart.Green,
                    [.. view.Spectrum.Select((power, i) => (view.SpectrumStartBpm + i, (double?)power))]
                ),
            ]
        )
        {
            Width = HalfWidth,
            Height = SmallHeight,
            AlwaysShownY = [0, 1],
        };
}
