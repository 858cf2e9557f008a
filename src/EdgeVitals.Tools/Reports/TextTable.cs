using EdgeVitals.Tools.Measuring;

namespace EdgeVitals.Tools.Reports;

/// <summary>A table whose first column names the row and whose others are figures.</summary>
internal sealed record TextTable(string[] Headings, string[][] Rows)
{
    public void Print(TextWriter output)
    {
        string[][] lines = [.. Rows.Prepend(Headings).Select(row => row.Select(Printable.Of).ToArray())];
        int[] widths = [.. Headings.Select((_, i) => lines.Max(line => line[i].Length))];
        output.WriteLine();
        foreach (string[] line in lines)
        {
            output.WriteLine(
                string.Join("  ", line.Select((cell, i) => i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i])))
            );
        }
    }
}
