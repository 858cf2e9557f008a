using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.History;

/// <summary>
/// One bed's present stay, or a part of it, oldest first. schemas/http/station-history.schema.json describes it.
/// </summary>
/// <param name="Log">
/// The same events, dated by the station's clock, among what was done here and what befell sensor and broker.
/// </param>
internal sealed record StayHistory(
    string Sensor,
    string Bed,
    DateTimeOffset From,
    DateTimeOffset To,
    IReadOnlyList<Minute> Trends,
    IReadOnlyList<AlarmEvent> Events,
    IReadOnlyList<LogEntry> Log
)
{
    public int BedExits => FallCounts.In(Events).BedExits;

    public int Falls => FallCounts.In(Events).Falls;

    public static StayHistory Read(
        StationStore store,
        string sensor,
        string bed,
        Stay stay,
        DateTimeOffset from,
        DateTimeOffset to,
        DateTimeOffset now
    )
    {
        List<Minute> trends = [.. store.Minutes(sensor, bed, from, to).Where(stay.Holds)];
        List<LogEntry> own = [.. store.Log(sensor, bed, from, to).Where(stay.Holds)];

        // The station may have learnt of the stay late, or never have seen it begin.
        IEnumerable<DateTimeOffset> firsts = trends
            .Take(1)
            .Select(minute => minute.Time.AddSeconds(-minute.Seconds))
            .Concat(own.Select(entry => entry.Time));
        DateTimeOffset began = firsts.Append(stay.IsUnknown() ? now : stay.Began).Min();
        DateTimeOffset start = began > from ? began : from,
            end = to < now ? to : now;
        List<LogEntry> log =
        [
            .. own.Concat(store.Log(sensor, null, start, to))
                .Concat(store.Log(null, null, start, to))
                .OrderBy(entry => entry.Time),
        ];
        return new StayHistory(
            sensor,
            bed,
            start < end ? start : end,
            end,
            trends,
            [.. log.Select(entry => entry.Event).OfType<AlarmEvent>()],
            log
        );
    }
}
