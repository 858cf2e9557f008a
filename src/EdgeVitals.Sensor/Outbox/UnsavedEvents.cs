using System.Text.Json;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Outbox;

/// <summary>
/// Events that the broker has taken, and may not have written to its disk. Mosquitto can only save its whole store, so
/// it saves on a timer. Until that has surely run, the sensor keeps its own copy, and sends it again after a broken
/// connection. Any thread may call it.
/// </summary>
internal sealed class UnsavedEvents
{
    public const string Key = "unsaved";

    /// <summary>The <c>autosave_interval</c> of deploy/mosquitto, and time for the save itself.</summary>
    public static readonly TimeSpan SaveTime = TimeSpan.FromSeconds(150);

    /// <summary>They pile up only while no connection lasts.</summary>
    private const int MaxCount = 1_000;

    private readonly Lock _lock = new();
    private readonly TimeProvider _time;
    private readonly Action<string?> _store;
    private List<(Sent Event, long At)> _events;

    /// <param name="store">Keeps the value under <see cref="Key"/>; null removes it.</param>
    public UnsavedEvents(string? stored, Action<string?> store, TimeProvider time)
    {
        _time = time;
        _store = store;
        _events = [.. Parse(stored).Select(sent => (sent, time.GetTimestamp()))];
    }

    /// <summary>Oldest first.</summary>
    public List<OutboxMessage> All()
    {
        lock (_lock)
        {
            return _events.ConvertAll(one => new OutboxMessage(one.Event.Topic, one.Event.Payload, isEvent: true));
        }
    }

    public void Add(IEnumerable<OutboxMessage> events)
    {
        lock (_lock)
        {
            long now = _time.GetTimestamp();
            Keep([.. _events.Concat(events.Select(one => (new Sent(one.Topic, one.Payload), now))).TakeLast(MaxCount)]);
        }
    }

    /// <summary>The broker has just been given all of them again.</summary>
    public void NoteSentAgain()
    {
        lock (_lock)
        {
            _events = _events.ConvertAll(one => (one.Event, _time.GetTimestamp()));
        }
    }

    /// <summary>Forgets those that the broker has had time to save, once it has shown that it still runs.</summary>
    public async Task ForgetSavedAsync(Func<Task> ping)
    {
        HashSet<Sent> saved;
        lock (_lock)
        {
            saved = [.. _events.Where(one => _time.GetElapsedTime(one.At) > SaveTime).Select(one => one.Event)];
        }

        if (saved.Count > 0)
        {
            await ping();
            lock (_lock)
            {
                Keep(_events.FindAll(one => !saved.Contains(one.Event)));
            }
        }
    }

    private static IEnumerable<Sent> Parse(string? json)
    {
        try
        {
            Stored? stored = json is null ? null : JsonSerializer.Deserialize<Stored>(json, Json.Options);
            return stored is { Version: 1, Events: { } events }
                ? events.Where(sent => sent is { Topic: not null, Payload: not null })
                : [];
        }
        catch (JsonException)
        {
            // The broker has had them once, and a station says so if any is missing.
            return [];
        }
    }

    private void Keep(List<(Sent Event, long At)> events)
    {
        _events = events;
        _store(events.Count == 0 ? null : Json.Serialize(new Stored(1, events.ConvertAll(one => one.Event))));
    }

    private sealed record Sent(string Topic, string Payload);

    private sealed record Stored(int Version, List<Sent>? Events);
}
