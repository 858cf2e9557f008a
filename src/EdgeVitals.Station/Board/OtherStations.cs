namespace EdgeVitals.Station.Board;

/// <summary>The other stations on this broker that get in this one's way. Any thread may call it.</summary>
internal sealed class OtherStations(TimeProvider time)
{
    /// <summary>How often each station says that it is there.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    private const int MaxNames = 8;

    private static readonly TimeSpan Memory = 6 * Heartbeat;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, long> _pagingHeardAt = [];
    private long? _twinSeenAt;

    /// <summary>Another station has this one's id, so the broker gives each a part of the events.</summary>
    public bool HasTwin
    {
        get
        {
            lock (_lock)
            {
                return _twinSeenAt is { } seen && time.GetElapsedTime(seen) < Memory;
            }
        }
    }

    public void NoteTwin()
    {
        lock (_lock)
        {
            _twinSeenAt = time.GetTimestamp();
        }
    }

    public void NotePaging(string station)
    {
        lock (_lock)
        {
            if (Paging().Count < MaxNames || _pagingHeardAt.ContainsKey(station))
            {
                _pagingHeardAt[station] = time.GetTimestamp();
            }
        }
    }

    /// <summary>The names of those that have a pager.</summary>
    public List<string> Paging()
    {
        lock (_lock)
        {
            foreach (
                (string gone, _) in _pagingHeardAt.Where(heard => time.GetElapsedTime(heard.Value) > Memory).ToList()
            )
            {
                _pagingHeardAt.Remove(gone);
            }

            return [.. _pagingHeardAt.Keys.Order()];
        }
    }
}
