using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>The numbers of a table without a header; null stands for a missing one.</summary>
/// <param name="Title">The cells of the last line of words above them.</param>
internal sealed record NumberRows(List<double?[]> Rows, string[] Title)
{
    /// <summary>The usual number of values in a row.</summary>
    public int Width { get; } = Rows.CountBy(row => row.Length).MaxBy(count => (count.Value, count.Key)).Key;

    public IEnumerable<double?> All => Rows.SelectMany(row => row);

    public static NumberRows Read(Table table, ReferenceSource source)
    {
        var rows = new List<double?[]>();
        string[] title = [];
        long count = 0;
        foreach (Row row in table.Rows())
        {
            if (rows.Count == 0 && IsComment(row))
            {
                continue;
            }

            double?[] values = [.. row.Cells.Select(Cells.Number)];
            int word = Array.FindIndex(row.Cells, cell => Cells.Number(cell) is null && !Cells.IsMissing(cell));
            if (word >= 0 && rows.Count == 0)
            {
                // Words may be a title; as many words as the next row has cells are a header that we do not know.
                RefuseUnknownHeader(table, row, values);
                title = row.Cells;
                continue;
            }

            if (word >= 0)
            {
                throw table.Problem($"line {row.Line} has {Cells.Quote(row.Cells[word])} where a number should be");
            }

            rows.Add(values);
            source.CheckCount(count += values.Length);
        }

        return rows.Count > 0
            ? new NumberRows(rows, title)
            : throw table.Problem(
                "it has no column called bpm, hr, pulse, rr, ppg or ecg, "
                    + "and no rows of plain numbers; name one with --column"
            );
    }

    /// <summary>Whether these could be times: few are missing, and none goes back.</summary>
    public static bool Rise(double?[] column)
    {
        double[] times = [.. column.OfType<double>()];
        return times.Length >= 0.8 * column.Length
            && times[^1] > times[0]
            && times.Zip(times.Skip(1)).All(pair => pair.Second >= pair.First);
    }

    public double?[] Column(int index) => [.. Rows.Select(row => row.ElementAtOrDefault(index))];

    /// <summary>Such as "# Exported: 6 March". A "#N/A" is a missing value, and "# time,value" a header.</summary>
    private static bool IsComment(Row row) =>
        row.Cells[0].StartsWith('#')
        && (row.Cells.Any(cell => cell.Contains(':')) || (row.Cells is [var text] && text.Contains(' ')));

    private static void RefuseUnknownHeader(Table table, Row row, double?[] values)
    {
        if (
            values.Length > 1
            && values.All(value => value is null)
            && !TimeColumn.HasClockTime(string.Join(' ', row.Cells))
            && table.Head.FirstOrDefault(next => next.Line > row.Line).Cells?.Length == values.Length
        )
        {
            throw table.Problem(
                $"the columns {Cells.Quote(string.Join(',', row.Cells))} are not known; "
                    + "name the values with --column, or call the columns t and one of bpm, rr, ppg or ecg"
            );
        }
    }
}
