using System.Text;
using static EdgeVitals.Tools.Reports.HtmlPage;

namespace EdgeVitals.Tools.Reports;

internal enum Mark
{
    Line,
    Dots,

    /// <summary>From zero to X, in a row for each point, which <see cref="Chart.RowNames"/> names.</summary>
    Bars,
}

/// <param name="Points">A null Y breaks a line.</param>
internal sealed record Series(string? Name, Mark Mark, string Colour, IReadOnlyList<(double X, double? Y)> Points);

/// <summary>A plot, drawn as inline SVG.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<Series> Series)
{
    // From Okabe and Ito's set, which stays distinct with colour blindness.
    public const string Blue = "#0072b2",
        Orange = "#d55e00",
        Green = "#009e73",
        Grey = "#566173";

    /// <summary>More than a plot can show; a longer series is thinned evenly.</summary>
    private const int MaxPoints = 20_000;

    private const int Top = 10,
        Right = 16,
        Bottom = 40;

    public int Width { get; init; } = 960;

    public int Height { get; init; } = 300;

    public double LeastSpanX { get; init; } = 1;

    public double LeastSpanY { get; init; } = 1;

    /// <summary>
    /// Values that the Y axis reaches whatever the data, so that plots beside each other share a scale.
    /// </summary>
    public IReadOnlyList<double> AlwaysShownY { get; init; } = [];

    /// <summary>Named horizontal lines.</summary>
    public IReadOnlyList<(string Name, double Y)> Levels { get; init; } = [];

    /// <summary>For bars, in place of a Y axis.</summary>
    public IReadOnlyList<string>? RowNames { get; init; }

    private int Left => RowNames is null ? 52 : 120;

    public string ToHtml()
    {
        (double X, double? Y)[] all = [.. Series.SelectMany(series => series.Points)];
        Axis x = Axis.Around(
            all.Select(point => point.X).Concat(RowNames is null ? [] : [0]),
            Math.Max(4, Width / 90),
            LeastSpanX
        );
        double[] heights =
        [
            .. all.Select(point => point.Y).OfType<double>(),
            .. AlwaysShownY,
            .. Levels.Select(level => level.Y),
        ];
        Axis y = RowNames is null
            ? Axis.Around(heights, Math.Max(2, Height / 50), LeastSpanY)
            : new Axis(RowNames.Count - 0.5, -0.5, 1);
        double X(double value) => Math.Round(Left + (x.Share(value) * (Width - Left - Right)), 1);
        double Y(double value) => Math.Round(Height - Bottom - (y.Share(value) * (Height - Top - Bottom)), 1);

        IEnumerable<string> rows = RowNames?.Select((name, i) => Text(Left - 6, Y(i) + 4, "end", name))
            ?? y.Ticks.Select(tick =>
                Rule($"M{Left} {Y(tick)}H{Width - Right}") + Text(Left - 6, Y(tick) + 4, "end", $"{tick}")
            );
        IEnumerable<string> parts =
        [
            .. x.Ticks.Select(tick =>
                Rule($"M{X(tick)} {Top}V{Height - Bottom}") + Text(X(tick), Height - Bottom + 16, "middle", $"{tick}")
            ),
            .. rows,
            Text((Left + Width - Right) / 2, Height - 6, "middle", XLabel),
            $"<g transform=\"rotate(-90)\">{Text(-(Top + Height - Bottom) / 2, 12, "middle", YLabel)}</g>",
            .. Series.Select(series => Draw(series, X, Y)),
            .. Levels.Select(level =>
                $"<path d=\"M{Left} {Y(level.Y)}H{Width - Right}\" stroke=\"{Orange}\" stroke-dasharray=\"6 4\"/>"
                + Text(Width - Right - 4, Y(level.Y) - 4, "end", level.Name)
            ),
        ];
        string legend = string.Concat(
            Series
                .Where(series => series.Name is not null)
                .Select(series => $" <span><i style=\"background:{series.Colour}\"></i>{Escape(series.Name!)}</span>")
        );
        return $"<figure><figcaption>{Escape(Title)}{legend}</figcaption>"
            + $"<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-label=\"{Escape(Title)}\">\n"
            + $"{string.Join('\n', parts)}\n</svg></figure>";
    }

    private static string Draw(Series series, Func<double, double> toX, Func<double, double> toY)
    {
        var path = new StringBuilder();
        int every = (series.Points.Count / MaxPoints) + 1;
        bool joined = false;
        foreach ((double x, double? y) in series.Points.Where((_, i) => i % every == 0))
        {
            string step =
                y is not { } value ? ""
                : series.Mark == Mark.Bars ? $"M{toX(0)} {toY(value)}H{toX(x)}"
                : joined ? $"L{toX(x)} {toY(value)}"
                : $"M{toX(x)} {toY(value)}h0";
            path.Append(step);
            joined = y is not null && series.Mark == Mark.Line;
        }

        (double width, string cap) = series.Mark switch
        {
            Mark.Bars => (14, "butt"),
            Mark.Dots => (series.Points.Count > 500 ? 3 : 5, "round"),
            _ => (1.6, "round"),
        };
        return $"<path d=\"{path}\" fill=\"none\" stroke=\"{series.Colour}\" stroke-width=\"{width}\" "
            + $"stroke-linecap=\"{cap}\" stroke-linejoin=\"round\"/>";
    }

    private static string Rule(string path) => $"<path d=\"{path}\" stroke=\"#e4e8ee\"/>";

    private static string Text(double x, double y, string anchor, string text) =>
        $"<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\">{Escape(text)}</text>";
}
