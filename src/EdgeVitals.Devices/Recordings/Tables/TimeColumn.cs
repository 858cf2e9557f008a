using System.Globalization;
using System.Text.RegularExpressions;

namespace EdgeVitals.Devices.Recordings.Tables;

/// <summary>
/// Reads a column of times as seconds: plain numbers, Unix times, serial dates, or clock times with or without a date.
/// The date is never read, so 01/02 cannot be misread: each clock time is taken to lie within 12 hours of the row
/// before.
/// </summary>
internal sealed partial class TimeColumn
{
    /// <summary>Over 3,000 years.</summary>
    public const double MaxSeconds = 1e11;

    /// <summary>Rows further apart than this cannot hold a pulse.</summary>
    public const double LongestWaveformStepSeconds = 0.5;

    private readonly Table _table;
    private double? _previousClock;
    private long _rows;
    private (string Cell, double Number) _previousNumber = ("", 0);

    /// <param name="longestStepSeconds">How far apart the rows of such a table can be.</param>
    public TimeColumn(Table table, Column column, TimeOptions options, double longestStepSeconds)
    {
        _table = table;
        Column = column;
        TimeUnit? unit = TimeOptions.UnitNamed(column.Unit) ?? options.Unit;
        unit ??= TimeScale.AreDays(HeadNumbers(table, column), longestStepSeconds) ? TimeUnit.Days : null;
        Scale = TimeScale.Of(unit, options, table.Name);
    }

    public Column Column { get; }

    public TimeScale Scale { get; }

    /// <summary>Whether the table has no times, and each row lasts one unit.</summary>
    public bool CountsRows { get; private init; }

    /// <summary>Whether the times so far tell the time of day, not the time since the recording began.</summary>
    public bool IsAbsolute { get; private set; }

    public bool HasClockTimes => _previousClock is not null;

    public static TimeColumn CountingRows(Table table, TimeOptions options) =>
        new(table, new Column(Quantity.Time, int.MaxValue, "row"), options, 0) { CountsRows = true };

    public static bool HasClockTime(string text) => text.Length <= 100 && ClockTime().IsMatch(text);

    /// <summary>Whether a column, whatever its name, holds clock times, Unix times or a spreadsheet's dates.</summary>
    public static bool TellsTimeOfDay(Table table, Column column, double longestStepSeconds)
    {
        double[] numbers = HeadNumbers(table, column);
        bool hasClocks =
            2 * table.Head.Count(row => HasClockTime(row[column])) > table.Head.Count
            && table.Head.DistinctBy(row => row[column]).Skip(1).Any();
        return hasClocks
            || (Rises(table, column) && (numbers[0] > 1e9 || TimeScale.AreDays(numbers, longestStepSeconds)));
    }

    /// <summary>
    /// Whether the first rows hold numbers that rise nearly always and never fall, as times do and a slow measurement
    /// does not.
    /// </summary>
    public static bool Rises(Table table, Column column)
    {
        double[] numbers = HeadNumbers(table, column);
        return 2 * numbers.Distinct().Count() > table.Head.Count + 1
            && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second >= pair.First);
    }

    public double? Read(Row row)
    {
        if (CountsRows)
        {
            return Scale.Seconds(_rows++);
        }

        if (_table.Number(row, Column) is { } number)
        {
            RefuseThousands(row, number);
            double seconds = Scale.Seconds(number);
            IsAbsolute |= Scale.IsAbsolute(seconds);
            // A fraction of a day, without a date, starts again at midnight.
            if (Scale.Unit == TimeUnit.Days && number is >= 0 and < 1)
            {
                return Unwrap(seconds);
            }

            return Math.Abs(seconds) < MaxSeconds ? seconds : null;
        }

        if (Clock(row[Column]) is not { } clock)
        {
            return null;
        }

        IsAbsolute = true;
        return Unwrap(clock);
    }

    private static double[] HeadNumbers(Table table, Column column) =>
        [.. table.Head.Select(row => Cells.Number(row[column])).OfType<double>()];

    /// <summary>Next to 900, the time 1,000 is a thousand; read as 1 it would be sorted to the start.</summary>
    private void RefuseThousands(Row row, double number)
    {
        static bool IsPair((string Cell, double Number) plain, (string Cell, double Number) marked) =>
            plain.Number is >= 100 and < 1000
            && marked.Number < 10
            && Cells.CouldBeThousands(marked.Cell)
            && plain.Cell.All(char.IsAsciiDigit);
        (string Cell, double Number) current = (row[Column], number);
        if (IsPair(_previousNumber, current) || IsPair(current, _previousNumber))
        {
            throw _table.Problem(
                $"the time {Cells.Quote(current.Cell)} in line {row.Line} follows "
                    + $"{Cells.Quote(_previousNumber.Cell)}; save the times without thousands separators"
            );
        }

        _previousNumber = current;
    }

    private double? Unwrap(double clock) =>
        _previousClock = _previousClock is { } previous
            ? previous + Math.IEEERemainder(clock - previous, TimeScale.Day)
            : clock;

    private double? Clock(string cell)
    {
        Match match = cell.Length <= 100 ? ClockTime().Match(cell) : Match.Empty;
        if (!match.Success)
        {
            return null;
        }

        double Part(string name) =>
            match.Groups[name].Success
                ? double.Parse(match.Groups[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                : 0;
        if (!match.Groups["hours"].Success && (match.Length < cell.Length || match.Groups["half"].Success))
        {
            throw _table.Problem($"the time {Cells.Quote(cell)} has no seconds; export the times with seconds");
        }

        string half = match.Groups["half"].Value.ToUpperInvariant();
        double hours = half.Length > 0 ? (Part("hours") % 12) + (half == "P" ? 12 : 0) : Part("hours");
        double zone =
            (match.Groups["sign"].Value == "-" ? -1 : 1) * ((Part("zoneHours") * 3600) + (Part("zoneMinutes") * 60));
        return (hours * 3600) + (Part("minutes") * 60) + Part("seconds") - zone;
    }

    [GeneratedRegex(
        @"(?<![0-9])((?<hours>[0-9]{1,2}):)?(?<minutes>[0-9]{1,3}):(?<seconds>[0-5][0-9]([.,][0-9]+)?)"
            + @"( ?(?<half>[AaPp])\.?[Mm]\.?)?( ?(?<sign>[+-])(?<zoneHours>[0-9]{2}):?(?<zoneMinutes>[0-9]{2}))?"
    )]
    private static partial Regex ClockTime();
}
