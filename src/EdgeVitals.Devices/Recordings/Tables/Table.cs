using EdgeVitals.Core;

namespace EdgeVitals.Devices.Recordings.Tables;

/// <summary>One line of a table that is not empty.</summary>
internal readonly record struct Row(long Line, string[] Cells)
{
    public string this[Column column] => column.Index < Cells.Length ? Cells[column.Index] : "";
}

/// <summary>
/// A table as devices and spreadsheets save it, read a row at a time. The separator and the header are found in its
/// first lines; titles, summaries and comments above the header and empty rows anywhere are passed over.
/// </summary>
internal sealed class Table : IDisposable
{
    /// <summary>The header must lie within this many lines that are not empty.</summary>
    public const int HeadLines = 200;

    private const int MaxColumns = 1000;

    private readonly TextLines _lines;
    private readonly char _separator;
    private readonly List<Row> _head;
    private readonly string[] _headings = [];
    private Column[] _columns = [];
    private Mark _point,
        _comma;
    private (long Count, string First) _skipped;

    /// <summary>Takes over <paramref name="lines"/> once it has returned.</summary>
    /// <param name="chosenHeading">A heading that marks the header, though it names nothing that we know.</param>
    public Table(TextLines lines, string? chosenHeading = null)
    {
        _lines = lines;
        var head = new List<(long Line, string Text)>();
        for (
            long length = 0;
            head.Count < HeadLines && length < TextLines.MaxLineLength && NextLine() is { } text;
            length += text.Length
        )
        {
            head.Add((lines.Number, text));
        }

        _separator = Cells.FindSeparator(head.Select(line => line.Text));
        if (
            _separator == ','
            && head.Count > 1
            && !head[0].Text.Contains(',')
            && Recognise(head[0].Text, 0, chosenHeading) is { IsLoose: false }
            && head.Skip(1).All(line => Cells.Number(line.Text) is not null)
        )
        {
            // One named column, with decimal commas.
            _separator = ';';
        }

        _head = [.. head.Select(line => new Row(line.Line, Split(line.Text))).Where(row => row.Cells.Length > 0)];
        int header = FindHeader(chosenHeading);
        if (header >= 0)
        {
            _headings = _head[header].Cells;
            _columns =
            [
                .. _headings
                    .Take(MaxColumns)
                    .Select((heading, i) => Headings.Recognise(heading, i) ?? new Column(Quantity.Unknown, i, heading)),
            ];
            _head.RemoveRange(0, header + 1);
            TakeUnitsRow();
        }
    }

    public string Name => _lines.Name;

    public double? Progress => _lines.Progress;

    public bool HasHeader => _columns.Length > 0;

    /// <summary>Every column of the header, known or not.</summary>
    public IReadOnlyList<Column> Columns => _columns;

    /// <summary>The first rows below the header, for a look ahead.</summary>
    public IReadOnlyList<Row> Head => _head;

    /// <summary>Which rows were left out, if any were.</summary>
    public string? Warning =>
        _skipped.Count == 0
            ? null
            : $"{Name}: left out {_skipped.Count} {(_skipped.Count == 1 ? "row" : "rows")} that could not be read, "
                + $"the first at {_skipped.First}";

    /// <summary>For messages about a column that is missing.</summary>
    public string Found =>
        HasHeader
            ? $"its header is {Cells.Quote(string.Join(',', _headings))}"
            : $"no such header is in its first {HeadLines} lines";

    public Column? this[Quantity quantity] =>
        Column.Best(_columns, quantity) switch
        {
            [var first, var second, ..] => throw Problem(
                $"columns {first.Index + 1} and {second.Index + 1} are both called {Cells.Quote(first.Name)}; "
                    + "rename one"
            ),
            var columns => columns.FirstOrDefault(),
        };

    /// <summary>Every row below the header. It can be enumerated once.</summary>
    public IEnumerable<Row> Rows()
    {
        foreach (
            Row row in _head.Concat(Rest()).Where(row => row.Cells.Length > 0 && !row.Cells.SequenceEqual(_headings))
        )
        {
            if (
                HasHeader
                && _separator == ','
                && row.Cells.Length > _headings.Length
                && row.Cells.All(cell => cell.All(char.IsAsciiDigit))
            )
            {
                throw Problem(
                    $"line {row.Line} has {row.Cells.Length} values under {_headings.Length} headings; "
                        + "if its commas are also decimal marks, save it with semicolons"
                );
            }

            yield return row;
        }
    }

    /// <summary>
    /// The number in a cell, or null. In a table that uses both marks, 1,234 could mean two things, and is refused.
    /// </summary>
    public double? Number(Row row, Column column)
    {
        string cell = row[column];
        double? value = Cells.Number(cell);
        if (value is not null && cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and int mark)
        {
            ref Mark seen = ref cell[mark] == '.' ? ref _point : ref _comma;
            seen = new Mark(seen.First ?? (row.Line, cell), seen.IsDecimal || !Cells.CouldBeThousands(cell));
            if (_point.First is { } point && _comma.First is { } comma && !(_point.IsDecimal && _comma.IsDecimal))
            {
                throw Problem(
                    $"line {point.Line} has {Cells.Quote(point.Cell)} "
                        + $"and line {comma.Line} has {Cells.Quote(comma.Cell)}; "
                        + "use one decimal mark and no thousands separator"
                );
            }
        }

        return value;
    }

    /// <summary>Notes that a row is left out because of one of its cells.</summary>
    public void Skip(Row row, Column column) =>
        _skipped = (
            _skipped.Count + 1,
            _skipped.First ?? $"line {row.Line} ({Cells.Quote(row[column])} under {Cells.Quote(column.Name)})"
        );

    public InputException Problem(string cause) => new($"{Name}: {cause}");

    public InputException NoRows() =>
        Problem(
            _skipped.Count > 0
                ? $"none of its rows can be read, beginning with {_skipped.First}"
                : "it has no rows of data"
        );

    public void Dispose() => _lines.Dispose();

    private IEnumerable<Row> Rest()
    {
        while (NextLine() is { } text)
        {
            yield return new Row(_lines.Number, Split(text));
        }
    }

    private string[] Split(string text)
    {
        string[] cells = Cells.Split(text, _separator);
        // Between blanks, the unit in "time (s)" would be a column of its own.
        return _separator == Cells.Blanks && text.AsSpan().ContainsAny('(', '[')
            ? Cells.Split(text.Replace(" (", "(").Replace(" [", "["), _separator)
            : cells;
    }

    private string? NextLine()
    {
        while (_lines.Read() is { } line)
        {
            if (!string.IsNullOrWhiteSpace(line) && !line.StartsWith("```", StringComparison.Ordinal))
            {
                return line;
            }
        }

        return null;
    }

    private static Column? Recognise(string heading, int index, string? chosenHeading)
    {
        bool isChosen =
            chosenHeading is not null && Cells.Number(heading) is null && Headings.AreSame(heading, chosenHeading);
        return Headings.Recognise(heading, index) ?? (isChosen ? new Column(Quantity.Unknown, index, heading) : null);
    }

    /// <summary>
    /// The row that names the most quantities by their plain names, and then loosely, as a summary's "Average HR" does.
    /// Of two such, the lower, since summaries stand above their data.
    /// </summary>
    private int FindHeader(string? chosenHeading)
    {
        int found = -1;
        (int Plain, int All) most = (0, 1);
        for (int i = 0; i < _head.Count; i++)
        {
            string[] cells = _head[i].Cells;
            Column[] columns =
            [
                .. cells
                    .Take(MaxColumns)
                    .Select((cell, index) => Recognise(cell, index, chosenHeading))
                    .OfType<Column>(),
            ];
            (int Plain, int All) count = (
                CountQuantities(columns.Where(column => !column.IsLoose)),
                CountQuantities(columns)
            );
            bool repeatOrUnits =
                found >= 0 && (cells.SequenceEqual(_head[found].Cells) || (i == found + 1 && cells.Any(IsTimeUnit)));
            if (count.CompareTo(most) >= 0 && !IsTitle(i, count) && !(repeatOrUnits && count.Plain == most.Plain))
            {
                found = i;
                most = count;
            }
        }

        return found;
    }

    private static int CountQuantities(IEnumerable<Column> columns) =>
        columns.DistinctBy(column => column.Quantity).Count();

    /// <summary>
    /// One known word among others is a title, such as "Pulse of bed 12", or a note, such as "Time,10:00".
    /// </summary>
    private bool IsTitle(int index, (int Plain, int All) count)
    {
        string[] cells = _head[index].Cells;
        bool fitsNextRow = index + 1 < _head.Count && _head[index + 1].Cells.Length <= cells.Length;
        bool hasOtherWords =
            _separator == Cells.Blanks ? cells.Length > 1 : cells.Any(cell => cell is [>= '0' and <= '9', ..]);
        bool hasOneLooseName = count is (0, 1),
            hasOneName = count.Plain <= 1 && (count.All == 1 || !fitsNextRow);
        return (hasOneName && hasOtherWords) || (hasOneLooseName && !fitsNextRow);
    }

    private void TakeUnitsRow()
    {
        if (
            _head.Count > 0
            && _head[0] is var units
            && !units.Cells.Any(cell => cell.Any(char.IsAsciiDigit) && !cell.Contains('/'))
        )
        {
            _columns =
            [
                .. _columns.Select(column =>
                    IsTimeUnit(units[column]) ? column with { Unit = Headings.Plain(units[column]) } : column
                ),
            ];
            _head.RemoveAt(0);
        }
    }

    private static bool IsTimeUnit(string cell) => TimeOptions.UnitNamed(Headings.Plain(cell)) is not null;

    /// <summary>
    /// Where a point or comma first stood in a number, and whether it has since stood where only a decimal mark can.
    /// </summary>
    private readonly record struct Mark((long Line, string Cell)? First, bool IsDecimal);
}
