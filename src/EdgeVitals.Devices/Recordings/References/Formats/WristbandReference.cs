using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>
/// The files of an Empatica E4. Each begins with the time of its start, as Unix time or, in some datasets, as a date.
/// IBI.csv goes on with times beside intervals; the others with their samples a second, and then the samples.
/// </summary>
internal static class WristbandReference
{
    private const double RatesHz = 1,
        PpgHz = 64;

    /// <summary>Null if the numbers are not of this shape.</summary>
    public static Reference? TryRead(NumberRows numbers, ReferenceSource source)
    {
        bool startsWithNumber = numbers.Rows[0][0] is { } first && IsUnixTime(first);
        double? start = startsWithNumber ? numbers.Rows[0][0] : StartInTitle(numbers);
        List<double?[]> rows = startsWithNumber ? numbers.Rows[1..] : numbers.Rows;
        if (start is null || rows is not [[(RatesHz or 4 or 32 or PpgHz) and var hz, ..], _, ..])
        {
            return null;
        }

        // Under a date, a list of intervals in seconds may begin with 1, and a list of rates with 64.
        bool isPlainList = source.Request.Times.Unit is not null || BeatReferences.LookLikeIntervals(numbers.All);
        if (!startsWithNumber && (numbers.Width > 1 || isPlainList))
        {
            return null;
        }

        if (hz is not (RatesHz or PpgHz) || numbers.Width > 1)
        {
            throw source.Problem(
                numbers.Width == 2
                    ? "it begins like a wristband's file, but has two values a row; "
                        + "if its commas are decimal marks, save it with points"
                    : "it is a wristband's temperature, skin conductance or motion; give its HR.csv, IBI.csv or BVP.csv"
            );
        }

        source.RefuseBreathing("a wristband's pulse");
        Sample[] samples = FromStart(start, [.. rows.Skip(1).Select((row, i) => new Sample(i / hz, row[0]))], source);
        return hz == RatesHz
            ? SampledReferences.FromRates(source, samples)
            : BeatReferences.FromWaveform(source, samples, ReferenceKind.Ppg);
    }

    /// <summary>The start that the line above the numbers gives; 0 for a date, whose zone is not known.</summary>
    public static double? StartInTitle(NumberRows numbers) =>
        numbers.Title is [var cell, ..] && Cells.Number(cell) is { } time && IsUnixTime(time) ? time
        : TimeColumn.HasClockTime(string.Join(' ', numbers.Title)) ? 0
        : null;

    /// <summary>Moves times that count from the start to the recording's clock, where that is Unix time too.</summary>
    public static Sample[] FromStart(double? start, Sample[] samples, ReferenceSource source) =>
        start is > 0 and var time
            ? ReferenceSource.Shift(samples, source.Origin(time, isAbsolute: true) - time)
            : samples;

    private static bool IsUnixTime(double number) => number is > 1e9 and < 1e10;
}
