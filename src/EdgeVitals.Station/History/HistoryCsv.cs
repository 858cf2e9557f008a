using System.Globalization;
using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.History;

/// <summary>A history as one table for a spreadsheet: a row for each minute and for each entry of the log.</summary>
internal static class HistoryCsv
{
    private static readonly string[] Common = ["time", "sensor", "bed", "what", "simulated"];
    private static readonly string[] OfMinutes =
    [
        "seconds",
        "pulse_min",
        "pulse_median",
        "pulse_max",
        "pulse_coverage",
        "pulse_gap",
        "breathing_min",
        "breathing_median",
        "breathing_max",
        "breathing_coverage",
        "breathing_gap",
        "in_bed_seconds",
        "empty_seconds",
    ];
    private static readonly string[] OfEntries =
    [
        "alarm",
        "priority",
        "state",
        "value",
        "limit",
        "cause",
        "by",
        "detail",
    ];

    public static Task WriteAsync(StayHistory history, Stream output)
    {
        IEnumerable<object?[]> rows = history
            .Trends.Select(minute => (minute.Time, Row: RowOf(minute)))
            .Concat(history.Log.Select(entry => (entry.Time, Row: RowOf(entry))))
            .OrderBy(dated => dated.Time)
            .Select(dated => dated.Row);
        return CsvTable.WriteAsync(rows.Prepend([.. Common, .. OfMinutes, .. OfEntries]), output);
    }

    private static object?[] RowOf(Minute minute) =>
        [
            TextOf(minute.Time),
            minute.Sensor,
            minute.Bed,
            "minute",
            minute.Simulated ? "yes" : null,
            minute.Seconds,
            minute.Pulse.Min,
            minute.Pulse.Median,
            minute.Pulse.Max,
            minute.Pulse.Coverage,
            minute.PulseGap,
            minute.Breathing.Min,
            minute.Breathing.Median,
            minute.Breathing.Max,
            minute.Breathing.Coverage,
            minute.BreathingGap,
            minute.InBedSeconds,
            minute.EmptySeconds,
            .. new object?[OfEntries.Length],
        ];

    private static object?[] RowOf(LogEntry entry)
    {
        AlarmEvent? alarm = entry.Event;
        return
        [
            TextOf(entry.Time),
            entry.Sensor,
            entry.Bed,
            entry.What,
            alarm?.Simulated == true ? "yes" : null,
            .. new object?[OfMinutes.Length],
            alarm?.Alarm,
            alarm?.Advisory == true ? "advisory" : alarm?.Priority,
            alarm?.State,
            alarm?.Value,
            alarm?.Limit,
            alarm?.Cause,
            alarm?.By ?? entry.By,
            entry.Detail,
        ];
    }

    private static string TextOf(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
}
