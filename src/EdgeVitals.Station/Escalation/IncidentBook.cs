using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.Escalation;

/// <summary>
/// The incidents that stand or are owed an end, kept in step with the store. Their ages run on the monotonic clock, so
/// setting the wall clock neither hurries nor delays one. One caller at a time.
/// </summary>
internal sealed class IncidentBook
{
    /// <summary>
    /// An end that could not be delivered in this time is given up. A restart begins the count again.
    /// </summary>
    private static readonly TimeSpan EndLife = TimeSpan.FromHours(24);

    private readonly Dictionary<string, Entry> _entries = [];
    private readonly int _steps;
    private readonly StationStore _store;
    private readonly TimeProvider _time;
    private readonly long _started;

    public IncidentBook(int steps, StationStore store, TimeProvider time)
    {
        _steps = steps;
        _store = store;
        _time = time;
        _started = time.GetTimestamp();
        foreach (Incident stored in steps > 0 ? store.Load<Incident>(Incident.KeyPrefix) : [])
        {
            _entries[stored.Id] = new Entry(stored, -(time.GetUtcNow() - stored.Since).Duration(), TimeSpan.Zero);
        }
    }

    public TimeSpan Uptime => _time.GetElapsedTime(_started);

    public List<Incident> All => [.. _entries.Values.Select(entry => entry.Incident)];

    public Incident? Find(string id) => _entries.GetValueOrDefault(id)?.Incident;

    public TimeSpan AgeOf(Incident incident) => Uptime - _entries[incident.Id].Began;

    /// <param name="age">How long a new incident has stood already.</param>
    public void Put(Incident incident, TimeSpan age = default)
    {
        Entry? before = _entries.GetValueOrDefault(incident.Id);
        if (incident.Outcome is not null && !Enumerable.Range(0, _steps).Any(incident.OwesEndTo))
        {
            Forget(incident);
        }
        else if (!ReferenceEquals(incident, before?.Incident))
        {
            TimeSpan endedAt = before?.Incident.Outcome is null ? Uptime : before.EndedAt;
            _entries[incident.Id] = new Entry(incident, before?.Began ?? Uptime - age, endedAt);
            _store.Save(Incident.KeyPrefix + incident.Id, incident);
        }
    }

    public void GiveUpOldEnds()
    {
        foreach (Entry entry in _entries.Values.ToList())
        {
            if (entry.Incident.Outcome is not null && Uptime - entry.EndedAt > EndLife)
            {
                Forget(entry.Incident);
            }
        }
    }

    private void Forget(Incident incident)
    {
        _entries.Remove(incident.Id);
        _store.Save(Incident.KeyPrefix + incident.Id, null);
    }

    /// <param name="Began">As an uptime, like <paramref name="EndedAt"/>.</param>
    private sealed record Entry(Incident Incident, TimeSpan Began, TimeSpan EndedAt);
}
