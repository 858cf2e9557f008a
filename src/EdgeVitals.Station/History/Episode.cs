using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.History;

/// <summary>One alarm, from when it first sounded until it cleared. Getting worse does not begin a new one.</summary>
/// <param name="Began">By the station's clock.</param>
/// <param name="Worst">Its most urgent event; of several, the latest.</param>
/// <param name="TimeToAnswer">Until its first acknowledgement. Null if it had none.</param>
internal sealed record Episode(DateTimeOffset Began, AlarmEvent Worst, TimeSpan? TimeToAnswer = null)
{
    /// <summary>Episodes of one kind are counted together.</summary>
    public (string Alarm, string Words, bool IsRed) Kind =>
        (Worst.Alarm, AlarmWords.NameOf(Worst), Urgencies.UrgencyOf(Worst).IsRed());

    /// <param name="log">Of one bed, oldest first.</param>
    public static List<Episode> AllIn(IEnumerable<LogEntry> log)
    {
        List<Episode> ended = [];
        Dictionary<string, Episode> open = [];
        foreach (LogEntry entry in log)
        {
            if (entry.What == LogEntry.StateLost)
            {
                // The sensor will never clear them.
                ended.AddRange(open.Values.Where(episode => episode.TimeToAnswer is not null));
                open = open.Where(pair => pair.Value.TimeToAnswer is null).ToDictionary();
            }

            if ((entry.Event?.Alarm ?? entry.Answers) is not { } alarm)
            {
                continue;
            }

            Episode? episode = open.GetValueOrDefault(alarm);
            if (entry.Event is { State: "cleared" })
            {
                ended.AddRange(open.Remove(alarm) ? [episode!] : []);
            }
            else if (entry.Event?.Sounds() == true && (episode is not null || entry.Event.Cause != "reminder"))
            {
                open[alarm] = episode?.With(entry.Event) ?? new Episode(entry.Time, entry.Event);
            }
            else if (episode is { TimeToAnswer: null } && entry.Event is null or { State: "acknowledged" })
            {
                open[alarm] = episode with { TimeToAnswer = entry.Time - episode.Began };
            }
        }

        return [.. ended.Concat(open.Values).OrderBy(episode => episode.Began)];
    }

    private Episode With(AlarmEvent sounding) =>
        sounding.Cause != "reminder" && Urgencies.UrgencyOf(sounding) <= Urgencies.UrgencyOf(Worst)
            ? this with
            {
                Worst = sounding,
            }
            : this;
}
