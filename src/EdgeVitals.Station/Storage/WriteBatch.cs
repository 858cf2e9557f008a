using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Storage;

/// <summary>
/// What is not on the disk yet. While the disk fails, this is the station's memory, and its oldest rows give way.
/// </summary>
internal sealed class WriteBatch
{
    /// <summary>Two days of 32 beds, in about 40 MB.</summary>
    public const int MaxMinutes = 100_000,
        MaxEntries = 20_000;

    /// <summary>Records, to be kept as JSON. Null removes the key.</summary>
    public Dictionary<string, object?> State { get; } = [];

    public Queue<Minute> Minutes { get; } = [];

    public Queue<LogEntry> Log { get; } = [];

    public bool IsEmpty => State.Count + Minutes.Count + Log.Count == 0;

    public void Add(Minute minute) => Enqueue(Minutes, minute, MaxMinutes);

    public void Add(LogEntry entry) => Enqueue(Log, entry, MaxEntries);

    public void Append(WriteBatch later)
    {
        foreach ((string key, object? value) in later.State)
        {
            State[key] = value;
        }

        foreach (Minute minute in later.Minutes)
        {
            Add(minute);
        }

        foreach (LogEntry entry in later.Log)
        {
            Add(entry);
        }
    }

    private static void Enqueue<T>(Queue<T> queue, T row, int most)
    {
        queue.Enqueue(row);
        if (queue.Count > most)
        {
            queue.Dequeue();
        }
    }
}
