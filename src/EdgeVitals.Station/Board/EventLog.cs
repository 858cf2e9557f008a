namespace EdgeVitals.Station.Board;

/// <summary>The latest events, each once, in bounded memory.</summary>
internal sealed class EventLog
{
    /// <summary>A sensor repeats at most its last batch of 50, so this covers hundreds of sensors that lose their link at once.</summary>
    public const int RememberedIds = 20_000;

    /// <summary>What a page shows, and what one that keeps asking can fall behind by.</summary>
    public const int Shown = 200, Kept = 2_000;

    private readonly Queue<LogEntry> _entries = new();
    private readonly Queue<(string, string)> _order = new();
    private readonly HashSet<(string Sensor, string Id)> _seen = [];

    public long Events { get; private set; }

    public long Repeats { get; private set; }

    public void Add(LogEntry entry)
    {
        if (entry is { Sensor: { } sensor, Event.Id: { } id })
        {
            if (!_seen.Add((sensor, id)))
            {
                Repeats++;
                return;
            }

            Events++;
            _order.Enqueue((sensor, id));
            if (_order.Count > RememberedIds)
            {
                _seen.Remove(_order.Dequeue());
            }
        }

        _entries.Enqueue(entry);
        if (_entries.Count > Kept)
        {
            _entries.Dequeue();
        }
    }

    public List<LogEntry> Since(long version) => [.. version == 0 ? _entries.TakeLast(Shown) : _entries.Where(entry => entry.Version > version)];
}
