namespace EdgeVitals.Sensor.Outbox;

/// <summary>
/// What is not on the disk yet: usually for a moment, and for as long as the disk refuses it. Bounded, and safe to
/// share between threads.
/// </summary>
internal sealed class Backlog
{
    private const int MaxCallbacks = 256;

    private readonly Lock _lock = new();
    private readonly List<OutboxMessage> _messages = [];
    private readonly Dictionary<string, string?> _unstored = [],
        _everything = [];
    private List<Action> _callbacks = [];

    public int Count => _messages.Count;

    public Shed Add(OutboxBatch batch)
    {
        lock (_lock)
        {
            _messages.AddRange(batch.Messages);
            _callbacks.AddRange(batch.Afterwards.Take(MaxCallbacks - _callbacks.Count));
            foreach ((string key, string? value) in batch.State)
            {
                _everything[key] = _unstored[key] = value;
            }

            int events = _messages.Count(message => message.IsEvent);
            Shed shed = OutboxCapacity.InMemory.Excess(events, _messages.Count - events);
            (long eventsToGo, long routineToGo) = shed;
            _messages.RemoveAll(message => (message.IsEvent ? eventsToGo-- : routineToGo--) > 0);
            return shed;
        }
    }

    /// <summary>Notes what the disk already holds, in case all of it has to be written again.</summary>
    public void Remember(Dictionary<string, string> stored)
    {
        lock (_lock)
        {
            foreach ((string key, string value) in stored)
            {
                _everything.TryAdd(key, value);
            }
        }
    }

    /// <summary>
    /// All that waits. Its callbacks are handed over for good; the rest stays until it is <see cref="Remove"/>d.
    /// </summary>
    /// <param name="allState">For a database that has just been opened, and may be a new one.</param>
    public OutboxBatch Snapshot(bool allState)
    {
        lock (_lock)
        {
            var batch = new OutboxBatch
            {
                Messages = [.. _messages],
                State = new(allState ? _everything : _unstored),
                Afterwards = _callbacks,
            };
            _callbacks = [];
            return batch;
        }
    }

    public OutboxMessage[] Messages()
    {
        lock (_lock)
        {
            return [.. _messages];
        }
    }

    /// <summary>Forgets what was stored or sent. A value that has changed again since stays.</summary>
    public void Remove(OutboxBatch done)
    {
        HashSet<OutboxMessage> messages = [.. done.Messages];
        lock (_lock)
        {
            _messages.RemoveAll(messages.Contains);
            foreach ((string key, string? value) in done.State)
            {
                if (_unstored.GetValueOrDefault(key) == value)
                {
                    _unstored.Remove(key);
                }
            }
        }
    }
}
