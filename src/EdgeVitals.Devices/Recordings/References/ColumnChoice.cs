using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>Which of a table's columns, or of an EDF's signals, holds the reference.</summary>
internal static class ColumnChoice
{
    /// <summary>
    /// What a device itself measured comes before what we would find in its waveform; an ECG is more exact than a PPG.
    /// </summary>
    public static Quantity[] Order(ReferenceRequest request) =>
        request.Breathing
            ? [Quantity.Breathing, Quantity.Respiration]
            : [Quantity.Pulse, Quantity.Interval, Quantity.Ecg, Quantity.Ppg, Quantity.Infrared];

    /// <summary>The column that the user named, if they named one.</summary>
    public static Column? Named(IReadOnlyList<Column> columns, ReferenceSource source) =>
        source.Request.Column is not { } name
            ? null
            : Column.Called(columns, name) switch
            {
                [] => throw source.Problem($"--column {Cells.Quote(name)} is none of {Column.List(columns)}"),
                [{ Quantity: Quantity.Time or Quantity.Bed }] => throw source.Problem(
                    $"--column names the values, and {Cells.Quote(name)} holds none"
                ),
                [var one] => one,
                var several => throw source.Problem(
                    $"--column {Cells.Quote(name)} fits {Column.List(several)}; "
                        + $"give the whole name, or its place, such as --column {several[0].Index + 1}"
                ),
            };

    /// <summary>Several of a kind may be of different people or devices, so we do not pick one.</summary>
    public static Column? Only(Column[] rivals, ReferenceSource source) =>
        rivals.Length < 2
            ? rivals.FirstOrDefault()
            : throw source.Problem($"each of {Column.List(rivals)} could be the reference; choose one with --column");

    /// <summary>Monitors call the breathing rate "RR", as others call the intervals between beats.</summary>
    public static Column? RespiratoryRate(IEnumerable<Column> columns) =>
        columns.FirstOrDefault(column =>
            column is { Quantity: Quantity.Interval, Qualifier: not Qualifier.Spread }
            && Headings.HasWords(column.Name, "rr")
        );
}
