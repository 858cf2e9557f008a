using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.History;

/// <summary>What the next shift is told of one bed. schemas/http/station-handover.schema.json describes it.</summary>
/// <param name="From">The start of the shift, or of the stay if that is later.</param>
/// <param name="UnmonitoredSeconds">
/// Paused, without a picture, too dark to measure, or with nothing from the sensor.
/// </param>
internal sealed record ShiftSummary(
    DateTimeOffset From,
    Spread Pulse,
    Spread Breathing,
    int InBedSeconds,
    int EmptySeconds,
    int UnmonitoredSeconds,
    int BedExits,
    int Falls,
    IReadOnlyList<AlarmCount> Raised,
    IReadOnlyList<LogEntry> Actions
)
{
    /// <summary>The minute that is running has not been sent yet.</summary>
    private const int UnsentSeconds = 60;

    public static ShiftSummary Of(StayHistory history)
    {
        IReadOnlyList<Minute> minutes = history.Trends;
        double seconds = Math.Max(
            (history.To - history.From).TotalSeconds - UnsentSeconds,
            minutes.Sum(minute => minute.Seconds)
        );
        IEnumerable<AlarmCount> raised =
            from episode in Episode.AllIn(history.Log)
            group episode by episode.Kind into same
            orderby Urgencies.UrgencyOf(same.Last().Worst)
            select new AlarmCount(same.Count(), same.Last().Worst with { Time = same.Last().Began });
        return new ShiftSummary(
            history.From,
            Over(minutes, minute => minute.Pulse, seconds),
            Over(minutes, minute => minute.Breathing, seconds),
            minutes.Sum(minute => minute.InBedSeconds ?? 0),
            minutes.Sum(minute => minute.EmptySeconds ?? 0),
            (int)Math.Round(seconds - minutes.Sum(MonitoredSeconds)),
            history.BedExits,
            history.Falls,
            [.. raised],
            [.. history.Log.Where(IsAction)]
        );
    }

    private static bool IsAction(LogEntry entry) =>
        entry.Event is { } happened ? happened.State == "acknowledged" : entry.Bed is not null;

    /// <summary>
    /// A sensor with infrared light reads breathing in the dark, so only the seconds without any rate count.
    /// </summary>
    private static double MonitoredSeconds(Minute minute)
    {
        bool wasBlind = minute.BreathingGap is "paused" or "no_camera" or "low_light" || minute.PulseGap is "low_light";
        double measured = minute.Seconds * Math.Max(minute.Pulse.Coverage, minute.Breathing.Coverage);
        return wasBlind ? measured : minute.Seconds;
    }

    /// <summary>The median is that of the minutes' medians.</summary>
    private static Spread Over(IReadOnlyList<Minute> minutes, Func<Minute, Spread> vital, double seconds)
    {
        double[] medians = [.. minutes.Select(minute => vital(minute).Median).OfType<double>().Order()];
        double measured = minutes.Sum(minute => minute.Seconds * vital(minute).Coverage);
        return new Spread(
            minutes.Min(minute => vital(minute).Min),
            medians.Length > 0 ? medians[medians.Length / 2] : null,
            minutes.Max(minute => vital(minute).Max),
            Math.Round(measured / Math.Max(1, seconds), 3)
        );
    }
}

/// <summary>How many episodes there were of one kind, each counted as the worst that it became.</summary>
internal sealed record AlarmCount(int Count, AlarmEvent Latest);
