using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>References in a table with a header: one for each bed that it names.</summary>
internal static class NamedColumns
{
    private const int MaxBeds = 1000;

    public static Reference[] Read(Table table, ReferenceSource source)
    {
        Column column = ColumnChoice.Named(table.Columns, source) ?? Choose(table, source);
        TimeColumn? times = FindTimes(table, column, source.Request);
        Dictionary<string, List<Sample>> beds = ReadRows(table, times, column, out int lostAtStart);

        // Several beds' rows take turns, so only a whole round of lost ones is a step in time.
        double first = ReferenceSource.FirstTime(beds.Values.SelectMany(rows => rows), lostAtStart / beds.Count);
        double origin = source.Origin(first, times?.IsAbsolute == true);
        if (times is { HasClockTimes: false })
        {
            source.NoteScale(times.Scale, beds.Values.MaxBy(rows => rows.Count)!);
        }

        return
        [
            .. beds.Select(bed =>
            {
                Reference reference = times is null
                    ? BeatReferences.FromIntervals(source, bed.Value, timed: false)
                    : SampledReferences.From(source, column, ReferenceSource.Shift(bed.Value, origin));
                return reference with { Bed = bed.Key.Length > 0 ? bed.Key : null };
            }),
        ];
    }

    private static Column Choose(Table table, ReferenceSource source)
    {
        ReferenceRequest request = source.Request;
        if (
            ColumnChoice
                .Order(request)
                .Select(quantity => Column.Best(table.Columns, quantity))
                .FirstOrDefault(best => best.Length > 0) is
            { } rivals
        )
        {
            return ColumnChoice.Only(rivals, source)!;
        }

        if (request.Breathing && ColumnChoice.RespiratoryRate(table.Columns) is { } rate)
        {
            return rate;
        }

        Column[] spreads = [.. table.Columns.Where(column => ColumnChoice.Order(request).Contains(column.Quantity))];
        string wanted = request.Breathing ? "breaths_per_min or resp" : "bpm, hr, pulse, rr, ppg or ecg";
        throw table.Problem(
            spreads.Length > 0
                ? $"it has only extremes or shares, {Column.List(spreads)}, and no mean; "
                    + "to use one of them, name it with --column"
                : $"a reference needs a column called {wanted}, or one named with --column: {table.Found}"
        );
    }

    /// <summary>Null for intervals without times, which follow each other.</summary>
    private static TimeColumn? FindTimes(Table table, Column values, ReferenceRequest request)
    {
        bool mayBeIntervals =
            values.Quantity == Quantity.Interval
            || (
                values.Quantity == Quantity.Unknown
                && BeatReferences.LookLikeIntervals(table.Head.Select(row => Cells.Number(row[values])))
            );
        bool areIntervals = mayBeIntervals && !request.Breathing;
        bool isWaveform = values.Quantity is Quantity.Ecg or Quantity.Ppg or Quantity.Infrared;
        double longestStep = isWaveform ? TimeColumn.LongestWaveformStepSeconds : ReferenceSource.LongestStepSeconds;
        TimeUnit? BeatUnit(Column times) =>
            !areIntervals
                ? null
                : BeatReferences.UnitOfBeatTimes([
                    .. table.Head.Select(row => (Cells.Number(row[times]), Cells.Number(row[values]))),
                ]);

        Column[] others = [.. table.Columns.Where(column => column.Quantity == Quantity.Unknown && column != values)];
        Column? found = table[Quantity.Time]
            ?? others.FirstOrDefault(column =>
                BeatUnit(column) is not null || TimeColumn.TellsTimeOfDay(table, column, longestStep)
            )
            ?? others.FirstOrDefault(column => request.Times.Unit is not null && TimeColumn.Rises(table, column));
        if (found is not null)
        {
            return new TimeColumn(
                table,
                found,
                request.Times with
                {
                    Unit = request.Times.Unit ?? BeatUnit(found),
                },
                longestStep
            );
        }

        if (areIntervals)
        {
            return null;
        }

        return request.Times.Unit is not null
            ? TimeColumn.CountingRows(table, request.Times)
            : throw table.Problem(
                $"the column {Cells.Quote(values.Name)} needs a column of times beside it, "
                    + "called t or time, or --time-unit: "
                    + $"s for a row each second, or frames for a row each frame; {table.Found}"
            );
    }

    /// <summary>Such a word in place of a time heads a row that never had one.</summary>
    private static bool IsSummary(string time) =>
        Headings.Plain(time) is "average" or "avg" or "mean" or "median" or "min" or "minimum" or "max" or "maximum";

    private static Dictionary<string, List<Sample>> ReadRows(
        Table table,
        TimeColumn? times,
        Column column,
        out int lostAtStart
    )
    {
        lostAtStart = 0;
        var beds = new Dictionary<string, List<Sample>>();
        Column? bedColumn = table[Quantity.Bed];
        int count = 0;
        foreach (Row row in table.Rows())
        {
            if ((times is null ? 0 : times.Read(row)) is not { } time)
            {
                table.Skip(row, times!.Column);
                lostAtStart +=
                    count == 0 && Cells.Number(row[column]) is not null && !IsSummary(row[times.Column]) ? 1 : 0;
                continue;
            }

            double? value = table.Number(row, column);
            if (value is null && !Cells.IsMissing(row[column]))
            {
                table.Skip(row, column);
            }

            string bed = bedColumn is null ? "" : row[bedColumn];
            if (!beds.TryGetValue(bed, out List<Sample>? rows))
            {
                beds[bed] = rows = [];
            }

            // Where rows stand for time, each bed counts its own.
            rows.Add(new Sample(times is { CountsRows: true } ? times.Scale.Seconds(rows.Count) : time, value));
            if (++count > ReferenceSource.MaxValues || beds.Count > MaxBeds)
            {
                throw table.Problem($"it is over the limit of {ReferenceSource.MaxValues} rows or {MaxBeds} beds");
            }
        }

        return count > 0 ? beds : throw table.NoRows();
    }
}
