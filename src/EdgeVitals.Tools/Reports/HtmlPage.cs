using System.Net;
using System.Text;

namespace EdgeVitals.Tools.Reports;

/// <summary>A page in one file, with no script and nothing to load. All text that is given to it stays text.</summary>
internal sealed class HtmlPage(string title)
{
    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
        h1 { font-size: 1.6rem; margin: 0 0 .5rem; }
        h2 { font-size: 1.15rem; margin: 2rem 0 .5rem; }
        p, figcaption { overflow-wrap: anywhere; }
        footer { color: #566173; margin: 2rem 0; font-size: .85rem; }
        .row { display: flex; flex-wrap: wrap; gap: 1rem 3rem; align-items: flex-start; }
        .grid { display: grid; grid-template-columns: repeat(auto-fit, minmax(19rem, 1fr)); gap: 0 1rem; }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
        th, td { padding: .2rem 0 .2rem 1.5rem; text-align: right; border-bottom: 1px solid #dde2ea; }
        th:first-child, td:first-child { text-align: left; padding-left: 0; }
        figure { margin: .5rem 0; break-inside: avoid; }
        figcaption { font-weight: 600; }
        figcaption span { font-weight: 400; margin-left: 1rem; white-space: nowrap; }
        figcaption i { display: inline-block; width: .8em; height: .8em; margin-right: .3em; border-radius: 50%; }
        svg { width: 100%; height: auto; font-size: 12px; }
        svg text { fill: #475264; }
        """;

    private readonly StringBuilder _body = new();

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public HtmlPage Heading(string text) => Append($"<h2>{Escape(text)}</h2>");

    public HtmlPage Paragraph(string text) => Append($"<p>{Escape(text)}</p>");

    public HtmlPage Tables(params IEnumerable<TextTable> tables) =>
        Append($"<div class=\"row\">{string.Concat(tables.Select(ToHtml))}</div>");

    public HtmlPage Chart(Chart chart) => Append(chart.ToHtml());

    /// <summary>Side by side, as many as fit.</summary>
    public HtmlPage Charts(params IEnumerable<Chart> charts) =>
        Append($"<div class=\"grid\">{string.Concat(charts.Select(chart => chart.ToHtml()))}</div>");

    public override string ToString() =>
        $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Escape(title)}</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            <h1>{Escape(title)}</h1>
            {_body}<footer>EdgeVitals {typeof(HtmlPage).Assembly.GetName().Version?.ToString(
                3
            )}. Not a certified medical device.</footer>
            </body>
            </html>

            """;

    private static string ToHtml(TextTable table) =>
        $"<table>{Row(table.Headings, "th")}{string.Concat(table.Rows.Select(row => Row(row, "td")))}</table>";

    private static string Row(string[] cells, string tag) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>\n";

    private HtmlPage Append(string html)
    {
        _body.AppendLine(html);
        return this;
    }
}
