using EdgeVitals.Core.Agreement;
using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>References without a header, told apart by their shape.</summary>
internal sealed class BareNumbers(NumberRows numbers, ReferenceSource source)
{
    /// <summary>Wider rows are a list that was wrapped, not columns.</summary>
    private const int MaxColumns = 16;

    private const double ShortestBeatSeconds = 0.25,
        LongestBeatSeconds = 3;

    /// <summary>
    /// A column that rises by more than this factor holds times: intervals in a list never do so without once falling.
    /// </summary>
    private const double TimesGrowth = 1.5;

    private List<double?[]> Rows => numbers.Rows;

    private ReferenceRequest Request => source.Request;

    public static Reference Read(Table table, ReferenceSource source) =>
        new BareNumbers(NumberRows.Read(table, source), source).Read();

    private Reference Read()
    {
        if (Rows is [[{ } bpm]] && Request.IsPossible(bpm))
        {
            return Reference.Constant(bpm);
        }

        // UBFC-rPPG's second set: a waveform, the rates and the times, each on a line.
        if (
            Rows is [{ Length: > 3 } waveform, var rates, var times]
            && rates.Length == times.Length
            && NumberRows.Rise(times)
        )
        {
            return FromUbfcLines(waveform, rates, times);
        }

        return WristbandReference.TryRead(numbers, source)
            ?? (numbers.Width is > 1 and <= MaxColumns ? TryColumns() : null)
            ?? FromList();
    }

    private Reference FromUbfcLines(double?[] waveform, double?[] rates, double?[] times)
    {
        source.RefuseBreathing("UBFC-rPPG's pulse");
        return Headings.Plain(Request.Column ?? "rates") switch
        {
            "waveform" or "ppg" or "1" => BeatReferences.FromWaveform(
                source,
                Timed(times, waveform),
                ReferenceKind.Ppg
            ),
            "rates" or "rate" or "bpm" or "hr" or "pulse" or "2" => SampledReferences.FromRates(
                source,
                Timed(times, rates)
            ),
            _ => throw source.Problem(
                $"--column {Cells.Quote(Request.Column!)} is not in it; UBFC-rPPG's lines are waveform and rates"
            ),
        };
    }

    private Reference? TryColumns()
    {
        double?[][] columns = [.. Enumerable.Range(0, numbers.Width).Select(numbers.Column)];
        if (Request.Column is { } name)
        {
            return int.TryParse(name, out int place) && place >= 1 && place <= columns.Length
                ? FromColumn(columns, place - 1)
                : throw source.Problem(
                    $"--column {Cells.Quote(name)} is not in it; "
                        + $"without a header, give a place from 1 to {columns.Length}"
                );
        }

        if (
            Enumerable
                .Range(0, columns.Length)
                .Select(index => TryTimedIntervals(columns, index))
                .FirstOrDefault(found => found is not null) is
            { } beats
        )
        {
            return beats;
        }

        // A list of intervals may be wrapped into rows, and a few of those may rise by chance.
        bool hasTimes = columns.Any(column =>
            NumberRows.Rise(column) && column.Length > 4 && column.Max() > TimesGrowth * column.Min()
        );
        if (!hasTimes && BeatReferences.LookLikeIntervals(numbers.All))
        {
            return null;
        }

        if (!NumberRows.Rise(columns[0]))
        {
            throw source.Problem(
                "cannot tell what its numbers are; "
                    + "give it a header such as t,bpm, or the place of the values with --column"
            );
        }

        if (IsUbfcDump(columns))
        {
            source.RefuseBreathing("UBFC-rPPG's pulse");
            return SampledReferences.FromRates(source, Timed(columns[0], columns[1], TimeUnit.Milliseconds));
        }

        if (Rows.Any(row => row.Length > 2))
        {
            throw source.Problem(
                "cannot tell what its numbers are; give the place of the values beside its times, such as --column 2"
            );
        }

        bool couldBeBeats =
            BeatReferences.LookLikeIntervals(columns[1])
            && RateSeries.UsualStep([.. columns[0].OfType<double>()]) >= ShortestBeatSeconds;
        return Request.Times.Unit is null && couldBeBeats
            ? throw source.Problem(
                "it holds R-R intervals, and its first column does not rise by them; "
                    + "give --time-unit if that holds times, or --column 2 if it counts the beats"
            )
            : FromColumn(columns, 1);
    }

    private Reference FromColumn(double?[][] columns, int index)
    {
        if (TryTimedIntervals(columns, index) is { } beats)
        {
            return beats;
        }

        double?[]? times = columns.Where((column, place) => place != index && NumberRows.Rise(column)).FirstOrDefault();
        if (
            times is null
            || (Request is { Times.Unit: null, Column: not null } && BeatReferences.LookLikeIntervals(columns[index]))
        )
        {
            return Untimed(columns[index]);
        }

        Sample[] samples = Timed(times, columns[index], IsUbfcDump(columns) ? TimeUnit.Milliseconds : null);
        return SampledReferences.From(source, new Column(Quantity.Unknown, index, $"column {index + 1}"), samples);
    }

    private Reference? TryTimedIntervals(double?[][] columns, int index)
    {
        foreach (double?[] times in columns.Where((column, place) => place != index && NumberRows.Rise(column)))
        {
            if (BeatReferences.UnitOfBeatTimes([.. times.Zip(columns[index])]) is { } unit)
            {
                double? start = WristbandReference.StartInTitle(numbers);
                Sample[] samples = Timed(times, columns[index], unit);
                return BeatReferences.FromIntervals(
                    source,
                    WristbandReference.FromStart(start, samples, source),
                    timed: true
                );
            }
        }

        return null;
    }

    private Reference FromList()
    {
        double?[] values = [.. numbers.All];
        bool areTimes =
            values.Length > 4
            && values.Zip(values.Skip(1)).All(pair => pair.Second > pair.First)
            && !(BeatReferences.LookLikeIntervals(values) && values[^1] < TimesGrowth * values[0]);
        double step = areTimes ? RateSeries.UsualStep([.. values.OfType<double>()]) : 0;
        if (!areTimes || step * (Scale(null).SecondsPerUnit ?? 1) < ShortestBeatSeconds)
        {
            return Untimed(values);
        }

        // Whole numbers could count milliseconds, frames or an ECG's samples.
        return
            Request.Times.Unit is null
            && (step > LongestBeatSeconds || values.All(value => double.IsInteger(value!.Value)))
            ? throw source.Problem("cannot tell what its numbers are; if they are the times of beats, give --time-unit")
            : BeatReferences.FromBeatTimes(
                source,
                [.. Timed(values, values, TimeUnit.Seconds).Select(sample => sample.Time)]
            );
    }

    private Reference Untimed(double?[] values)
    {
        if (BeatReferences.LookLikeIntervals(values))
        {
            return BeatReferences.FromIntervals(
                source,
                [.. values.Select(value => new Sample(0, value))],
                timed: false
            );
        }

        return Request.Times.Unit is null
            ? throw source.Problem(
                "cannot tell what its numbers are; give it a header such as t,bpm or t,ppg or t,ecg or rr, "
                    + "or --time-unit s if it has a rate for each second"
            )
            : SampledReferences.From(
                source,
                new Column(Quantity.Unknown, 0, "the list"),
                Timed([.. values.Select((_, row) => (double?)row)], values)
            );
    }

    /// <summary>UBFC-rPPG's first set: milliseconds, the rate, SpO2 and a waveform, about 62 times a second.</summary>
    private bool IsUbfcDump(double?[][] columns) =>
        columns is [var times, _, var oxygen, _]
        && (times.Max() - times.Min()) / (times.Length - 1) is >= 12 and <= 22
        && (
            Path.GetExtension(source.Name).Equals(".xmp", StringComparison.OrdinalIgnoreCase)
            || 2 * oxygen.Count(percent => percent is >= 85 and <= 100) > oxygen.Length
        );

    /// <param name="unit">What the shape of the table shows, if the user says nothing.</param>
    private Sample[] Timed(double?[] times, double?[] values, TimeUnit? unit = null)
    {
        bool areDays = TimeScale.AreDays(
            [.. times.Take(Table.HeadLines).OfType<double>()],
            ReferenceSource.LongestStepSeconds
        );
        TimeScale scale = Scale(unit ?? (areDays ? TimeUnit.Days : null));
        Sample[] samples =
        [
            .. times
                .Zip(values)
                .Where(row => row.First is not null)
                .Select(row => new Sample(scale.Seconds(row.First!.Value), row.Second)),
        ];
        if (samples.Length < times.Length)
        {
            source.Warning = $"{source.Name}: left out {times.Length - samples.Length} of its rows for want of a time";
        }

        if (!samples.All(sample => Math.Abs(sample.Time) < TimeColumn.MaxSeconds))
        {
            throw source.Problem("its times are too large to be times in any unit");
        }

        source.NoteScale(scale, samples);
        int lostAtStart = times.Zip(values).TakeWhile(row => row.First is null).Count(row => row.Second is not null);
        double first = ReferenceSource.FirstTime(samples, lostAtStart);
        return ReferenceSource.Shift(samples, source.Origin(first, scale.IsAbsolute(samples[0].Time)));
    }

    private TimeScale Scale(TimeUnit? shown) => TimeScale.Of(Request.Times.Unit ?? shown, Request.Times, source.Name);
}
