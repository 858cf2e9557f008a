using EdgeVitals.Core;
using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>
/// The best signal of an EDF file. All are of one patient, so where a sensor was not attached, the next is tried.
/// </summary>
internal static class EdfReference
{
    private const int MaxSignalsTried = 8;

    public static Reference Read(Stream stream, ReferenceSource source)
    {
        var header = EdfHeader.Read(stream, source);
        var samples = new EdfSamples(stream, header, source);
        Column[] columns =
        [
            .. header.Signals.Select(Recognise).Where(column => !header.Signals[column.Index].IsAnnotations),
        ];
        IEnumerable<Column> choices = ColumnChoice.Named(columns, source) is { } named
            ? [named]
            : Choices(columns, source);
        InputException? firstProblem = null;
        foreach (Column column in choices.Take(MaxSignalsTried))
        {
            List<Sample> values = samples.Read(header.Signals[column.Index]);
            try
            {
                return SampledReferences.From(source, column, values);
            }
            catch (InputException problem)
            {
                firstProblem ??= new InputException(
                    $"{problem.Message} (in the signal {Cells.Quote(column.Name)})",
                    problem
                );
            }
        }

        string wanted = source.Request.Breathing ? "breathing" : "a pulse rate, an ECG or a PPG";
        throw firstProblem
            ?? source.Problem($"no signal is labelled as {wanted}; choose one of {Column.List(columns)} with --column");
    }

    private static Column Recognise(EdfSignal signal, int index)
    {
        Column column = Headings.Recognise(signal.Label, index)
            ?? Headings.RecogniseWaveform(signal.Label, index)
            ?? new Column(Quantity.Unknown, index, signal.Label);
        return !Headings.IsRateUnit(signal.Unit)
            ? column
            : column.Quantity switch
            {
                Quantity.Respiration or Quantity.Interval => column with { Quantity = Quantity.Breathing },
                Quantity.Ecg or Quantity.Ppg => column with { Quantity = Quantity.Pulse },
                _ => column,
            };
    }

    private static IEnumerable<Column> Choices(Column[] columns, ReferenceSource source)
    {
        // Intervals that are sampled at a fixed rate are not single beats.
        foreach (
            Quantity quantity in ColumnChoice.Order(source.Request).Where(quantity => quantity != Quantity.Interval)
        )
        {
            if (quantity is Quantity.Pulse or Quantity.Breathing)
            {
                _ = ColumnChoice.Only(Column.Best(columns, quantity), source);
            }

            foreach (
                Column column in columns
                    .Where(column => column.Quantity == quantity && column.Qualifier != Qualifier.Spread)
                    .OrderBy(column => column.Rank)
            )
            {
                yield return column;
            }
        }

        if (source.Request.Breathing && ColumnChoice.RespiratoryRate(columns) is { } rate)
        {
            yield return rate;
        }
    }
}
