using EdgeVitals.Devices.Recordings.Tables;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>
/// A Polar watch's .hrm file. <c>Interval</c> under <c>[Params]</c> gives the seconds between the rows of
/// <c>[HRData]</c>, each of which begins with its rate. Speed, cadence and altitude may follow.
/// </summary>
internal static class PolarReference
{
    /// <summary>In place of an interval, this says that each row is an R-R interval in milliseconds.</summary>
    private const int BeatByBeat = 238;

    /// <summary>And this, that the watch kept only its laps.</summary>
    private const int LapsOnly = 204;

    public static bool Begins(string text) => text.StartsWith("[Params]", StringComparison.OrdinalIgnoreCase);

    public static Reference Read(TextLines lines, ReferenceSource source)
    {
        source.RefuseBreathing("a Polar watch's pulse");
        double? interval = null;
        List<double?> values = [];
        string section = "";
        while (lines.Read()?.Trim() is { } line)
        {
            if (line.StartsWith('['))
            {
                section = line.ToUpperInvariant();
            }
            else if (section == "[PARAMS]" && line.Split('=', StringSplitOptions.TrimEntries) is [var key, var value])
            {
                interval = key.Equals("Interval", StringComparison.OrdinalIgnoreCase) ? Cells.Number(value) : interval;
            }
            else if (section == "[HRDATA]" && line.Length > 0)
            {
                values.Add(Cells.Number(line.Split(' ', '\t')[0]));
                source.CheckCount(values.Count);
            }
        }

        if (interval is LapsOnly || values.Count == 0)
        {
            throw source.Problem("it is a Polar file without rates: it has only laps, or nothing under [HRData]");
        }

        return interval switch
        {
            BeatByBeat => BeatReferences.FromIntervals(
                source,
                [.. values.Select(value => new Sample(0, value))],
                timed: false
            ),
            > 0 and <= ReferenceSource.LongestStepSeconds => SampledReferences.FromRates(
                source,
                [.. values.Select((value, row) => new Sample(row * interval.Value, value))]
            ),
            _ => throw source.Problem(
                $"a Polar file needs an Interval under [Params]: up to {ReferenceSource.LongestStepSeconds} seconds, or {BeatByBeat} for R-R intervals"
            ),
        };
    }
}
