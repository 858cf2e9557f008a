using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.History;

/// <summary>What the next shift is told of one bed. schemas/http/station-handover.schema.json describes it.</summary>
/// <param name="From">The start of the shift, or of the stay if that is later.</param>
/// <param name="UnmonitoredSeconds">Paused, without a picture, or with nothing from the sensor.</param>
internal sealed record ShiftSummary(
    DateTimeOffset From,
    Spread Pulse,
    Spread Breathing,
    int InBedSeconds,
    int EmptySeconds,
    int UnmonitoredSeconds,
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
            from happened in history.Events
            where happened is { State: "active", Advisory: false } && happened.Cause != "reminder"
            group happened by (
                happened.Alarm,
                happened.Priority,
                IsNoBreathing: happened.Cause == "no_breathing"
            ) into same
            select new AlarmCount(same.Count(), same.Last());
        return new ShiftSummary(
            history.From,
            Over(minutes, minute => minute.Pulse, seconds),
            Over(minutes, minute => minute.Breathing, seconds),
            minutes.Sum(minute => minute.InBedSeconds ?? 0),
            minutes.Sum(minute => minute.EmptySeconds ?? 0),
            (int)Math.Round(seconds - minutes.Sum(MonitoredSeconds)),
            [.. raised],
            [.. history.Log.Where(IsAction)]
        );
    }

    private static bool IsAction(LogEntry entry) =>
        entry.Event is { } happened ? happened.State == "acknowledged" : entry.Bed is not null;

    private static double MonitoredSeconds(Minute minute) =>
        minute.Seconds
        * (
            minute.BreathingGap is "paused" or "no_camera"
                ? Math.Max(minute.Pulse.Coverage, minute.Breathing.Coverage)
                : 1
        );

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

/// <summary>How often one alarm sounded at one priority.</summary>
internal sealed record AlarmCount(int Count, AlarmEvent Latest);
