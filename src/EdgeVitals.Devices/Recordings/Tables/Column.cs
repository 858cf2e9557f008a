namespace EdgeVitals.Devices.Recordings.Tables;

/// <summary>What a column holds.</summary>
internal enum Quantity
{
    /// <summary>Its name does not tell, but the user chose it.</summary>
    Unknown,
    Time,
    Red,
    Green,
    Blue,
    Infrared,
    Pulse,
    Breathing,
    Interval,
    Ppg,
    Ecg,

    /// <summary>The breaths as a waveform, or their rate: monitors use the same names for both.</summary>
    Respiration,
    Bed,
}

/// <summary>
/// What a heading says besides its quantity and unit. Of columns with one name, the first of these is read.
/// </summary>
internal enum Qualifier
{
    None,
    Mean,
    Median,

    /// <summary>A number or a word, as in "Pulse 2" or "Pulse (left)".</summary>
    Label,

    /// <summary>A minimum, a maximum, a deviation or a percentage: never read unless it is chosen.</summary>
    Spread,
}

/// <summary>A column of a table, or a signal of an EDF file.</summary>
/// <param name="Rank">Among columns of one quantity, the lowest is read.</param>
internal sealed record Column(
    Quantity Quantity,
    int Index,
    string Name,
    string Unit = "",
    int Rank = 0,
    Qualifier Qualifier = Qualifier.None
)
{
    /// <summary>From this rank on, a known name was found only inside the heading.</summary>
    public const int LooseRank = 100;

    public bool IsLoose => Rank >= LooseRank;

    /// <summary>The best column of a quantity, and those that are as good if it has such rivals.</summary>
    public static Column[] Best(IEnumerable<Column> columns, Quantity quantity)
    {
        Column[] usable =
        [
            .. columns
                .Where(column => column.Quantity == quantity && column.Qualifier != Qualifier.Spread)
                .OrderBy(column => column.Rank)
                .ThenBy(column => column.Qualifier),
        ];
        return [.. usable.Where(column => column.IsAsGoodAs(usable[0]))];
    }

    /// <summary>
    /// The columns that a user means by a heading, by some of its words, or by a place counted from 1.
    /// </summary>
    public static Column[] Called(IReadOnlyList<Column> columns, string name)
    {
        Column[] whole = [.. columns.Where(column => Headings.AreSame(column.Name, name))];
        if (whole.Length > 0)
        {
            return whole;
        }

        return int.TryParse(name, out int place)
            ? [.. columns.Where(column => column.Index == place - 1)]
            : [.. columns.Where(column => Headings.HasWords(column.Name, name))];
    }

    public static string List(IEnumerable<Column> columns) =>
        string.Join(", ", columns.Take(12).Select(column => Cells.Quote(column.Name)));

    /// <summary>The same values in another unit are no rivals; "Pulse (left)" and "Pulse (right)" are.</summary>
    private bool IsAsGoodAs(Column best)
    {
        bool isOfTrace =
            Quantity is Quantity.Time or Quantity.Red or Quantity.Green or Quantity.Blue or Quantity.Infrared;
        return Rank == best.Rank
            && Qualifier == best.Qualifier
            && (Unit == best.Unit || (Qualifier != Qualifier.None && !isOfTrace));
    }
}
