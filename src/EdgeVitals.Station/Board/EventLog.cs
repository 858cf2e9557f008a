using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.Board;

/// <summary>The latest events, each once, in bounded memory. All are passed on to the store.</summary>
internal sealed class EventLog
{
    /// <summary>
    /// A sensor repeats at most its last batch of 50, so this covers hundreds of sensors that lose their link at once.
    /// </summary>
    public const int RememberedIds = 20_000;

    /// <summary>What a page shows, and what one that keeps asking can fall behind by.</summary>
    public const int Shown = 200,
        Kept = 2_000;

    private readonly Queue<(long Version, LogEntry Entry)> _entries = new();
    private readonly Queue<(string, string)> _order = new();
    private readonly HashSet<(string Sensor, string Id)> _seen = [];
    private readonly StationStore _store;
    private readonly BoardVersion _version;
    private readonly TimeProvider _time;

    public EventLog(StationStore store, BoardVersion version, TimeProvider time)
    {
        _store = store;
        _version = version;
        _time = time;
        store.LatestLog(Kept).ForEach(entry => Remember(entry, version: 0));
    }

    public long Events { get; private set; }

    public long Repeats { get; private set; }

    /// <summary>Logs something that happens now.</summary>
    public void Note(
        string what,
        string? sensor = null,
        string? bed = null,
        string? by = null,
        string? detail = null
    ) => Add(new LogEntry(_time.GetUtcNow(), what, sensor, bed) { By = by, Detail = detail });

    /// <summary>False if it is an event that was seen before.</summary>
    public bool Add(LogEntry entry)
    {
        if (!Remember(entry, _version.Next()))
        {
            Repeats++;
            return false;
        }

        Events += entry.What == LogEntry.Alarm ? 1 : 0;
        _store.Add(entry);
        return true;
    }

    public List<LogEntry> Since(long version) =>
        [
            .. (version == 0 ? _entries.TakeLast(Shown) : _entries.Where(line => line.Version > version)).Select(line =>
                line.Entry
            ),
        ];

    /// <summary>The latest event of that alarm, or its acknowledgement here.</summary>
    public LogEntry? Latest(string sensor, string bed, string alarm) =>
        _entries
            .Select(line => line.Entry)
            .LastOrDefault(entry =>
                entry.Sensor == sensor && entry.Bed == bed && (entry.Event?.Alarm ?? entry.Answers) == alarm
            );

    /// <summary>False if it is an event that was seen before.</summary>
    private bool Remember(LogEntry entry, long version)
    {
        if (entry is { What: LogEntry.Alarm, Sensor: { } sensor, Event.Id: { } id })
        {
            if (!_seen.Add((sensor, id)))
            {
                return false;
            }

            _order.Enqueue((sensor, id));
            if (_order.Count > RememberedIds)
            {
                _seen.Remove(_order.Dequeue());
            }
        }

        _entries.Enqueue((version, entry));
        if (_entries.Count > Kept)
        {
            _entries.Dequeue();
        }

        return true;
    }
}
