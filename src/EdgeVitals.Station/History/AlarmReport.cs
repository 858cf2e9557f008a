using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.History;

/// <summary>
/// How many alarms each bed had in a period, and how soon they were answered. It runs across stays.
/// schemas/http/station-report.schema.json describes it.
/// </summary>
/// <param name="EventGaps">How often events were found to be missing. The counts may be too low then.</param>
internal sealed record AlarmReport(DateTimeOffset From, DateTimeOffset To, IReadOnlyList<ReportRow> Rows, int EventGaps)
{
    /// <summary>
    /// The log is read this far past both ends, so that an episode across one is counted once and whole.
    /// </summary>
    private static readonly TimeSpan Margin = TimeSpan.FromHours(12);

    public static AlarmReport Read(
        StationStore store,
        IEnumerable<(string Sensor, string Bed, string? Label)> beds,
        DateTimeOffset from,
        DateTimeOffset to
    )
    {
        bool IsWithin(DateTimeOffset time) => time >= from && time <= to;
        List<ReportRow> rows = [];
        int gaps = 0;
        foreach ((string sensor, string bed, string? label) in beds)
        {
            List<LogEntry> log = [.. store.Log(sensor, bed, from - Margin, to + Margin).OrderBy(entry => entry.Time)];
            gaps += log.Count(entry => entry.What == LogEntry.EventsLost && IsWithin(entry.Time));
            rows.AddRange(
                Episode
                    .AllIn(log)
                    .Where(episode => IsWithin(episode.Began))
                    .OrderBy(episode => Urgencies.UrgencyOf(episode.Worst))
                    .GroupBy(episode => episode.Kind)
                    .Select(same => ReportRow.Of(sensor, bed, [.. same]) with { Label = label })
            );
        }

        return new AlarmReport(from, to, rows, gaps);
    }

    public Task WriteCsvAsync(Stream output)
    {
        object?[] header =
        [
            "sensor",
            "bed",
            "label",
            "alarm",
            "title",
            "priority",
            "count",
            "answered",
            "median_seconds_to_answer",
            "longest_seconds_to_answer",
            "simulated",
        ];
        IEnumerable<object?[]> lines = Rows.Select(row =>
            (object?[])
                [
                    row.Sensor,
                    row.Bed,
                    row.Label,
                    row.Alarm,
                    row.Title,
                    row.Priority,
                    row.Count,
                    row.Answered,
                    row.MedianSecondsToAnswer,
                    row.LongestSecondsToAnswer,
                    row.Simulated ? "yes" : null,
                ]
        );
        return CsvTable.WriteAsync(lines.Prepend(header), output);
    }
}

/// <summary>One bed's episodes of one kind.</summary>
internal sealed record ReportRow(
    string Sensor,
    string Bed,
    string Alarm,
    string Title,
    string Priority,
    int Count,
    int Answered,
    double? MedianSecondsToAnswer,
    double? LongestSecondsToAnswer,
    bool Simulated
)
{
    public string? Label { get; init; }

    public static ReportRow Of(string sensor, string bed, List<Episode> same)
    {
        double[] waits = [.. same.Select(episode => episode.TimeToAnswer?.TotalSeconds).OfType<double>().Order()];
        (string alarm, string words, bool isRed) = same[0].Kind;
        return new ReportRow(
            sensor,
            bed,
            alarm,
            words,
            isRed ? "high" : "medium",
            same.Count,
            waits.Length,
            waits.Length == 0 ? null : Math.Round((waits[(waits.Length - 1) / 2] + waits[waits.Length / 2]) / 2),
            waits.Length == 0 ? null : Math.Round(waits[^1]),
            same.Exists(episode => episode.Worst.Simulated)
        );
    }
}
