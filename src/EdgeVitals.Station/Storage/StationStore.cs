using System.Text.Json;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Station.Records;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Station.Storage;

/// <summary>
/// What the station remembers. Adding never waits for the disk: one worker writes whatever has gathered, and reading
/// sees both. Any thread may call it.
/// </summary>
internal sealed partial class StationStore(Settings settings, TimeProvider time, ILogger<StationStore> log)
    : BackgroundService
{
    public static readonly TimeSpan Kept = TimeSpan.FromDays(7);

    /// <summary>
    /// The broker sends only a few messages ahead of our acknowledgements, so waiting longer for a disk would hold up
    /// alarms.
    /// </summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(5),
        PruneInterval = TimeSpan.FromSeconds(30);
    private const int PlacesPrunedAtOnce = 32;
    private const string StalledCause = "the disk does not answer";

    private readonly Lock _fileLock = new(),
        _lock = new();
    private readonly WakeupSignal _added = new();

    /// <summary>The latest of every key, to fill a database that replaces a damaged one.</summary>
    private readonly Dictionary<string, object?> _state = [];
    private WriteBatch _waiting = new();
    private TaskCompletionSource _nextWrite = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task _presentWrite = Task.CompletedTask;

    /// <summary>
    /// When the disk fails, messages are acknowledged before they are stored. This is the write that will store them,
    /// and the fault that made it late.
    /// </summary>
    private (Task Write, string? Cause) _owed = (Task.CompletedTask, null);
    private long _writeBegan;
    private string? _replaced;
    private RetentionClock? _retention;
    private RetentionMark? _mark;

    public StationFile File { get; } = new(settings.StationStateDir, time, log);

    /// <summary>
    /// Why a kill would lose something now, or null. After the disk recovers, it stays set until the backlog is stored.
    /// </summary>
    public string? Problem
    {
        get
        {
            lock (_lock)
            {
                return DiskFault ?? (_owed.Write.IsCompleted ? null : _owed.Cause);
            }
        }
    }

    public string? SetAsideAs => File.SetAsideAs;

    private string? DiskFault => File.Problem ?? (IsStalled ? StalledCause : null);

    private bool IsStalled => !_presentWrite.IsCompleted && time.GetElapsedTime(_writeBegan) > LongestWait;

    /// <summary>The write that takes the last of what was added so far.</summary>
    private Task LastWrite => _waiting.IsEmpty ? _presentWrite : _nextWrite.Task;

    /// <param name="value">An immutable record; null removes the key.</param>
    public void Save(string key, object? value) =>
        Change(batch =>
        {
            batch.State[key] = value;
            if (value is null)
            {
                _state.Remove(key);
            }
            else
            {
                _state[key] = value;
            }
        });

    public void Add(Minute minute) => Change(batch => batch.Add(minute));

    public void Add(LogEntry entry) => Change(batch => batch.Add(entry));

    /// <summary>Ends when all that was added so far is on the disk, or when the disk has failed to take it.</summary>
    public async Task WhenStoredAsync()
    {
        Task written;
        lock (_lock)
        {
            written = LastWrite;
            if (DiskFault is { } fault)
            {
                _owed = (written, fault);
                return;
            }
        }

        await written.WaitAsync(LongestWait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!written.IsCompleted)
        {
            lock (_lock)
            {
                _owed = (LastWrite, StalledCause);
            }
        }
    }

    /// <summary>For the start: the stored values whose keys begin so.</summary>
    public List<T> Load<T>(string prefix)
        where T : class
    {
        List<T> values = [];
        foreach ((string key, string json) in Read(database => database.State(prefix), _ => []))
        {
            try
            {
                values.Add(JsonSerializer.Deserialize<T>(json, Json.Options) ?? throw new JsonException());
                lock (_lock)
                {
                    _state.TryAdd(key, values[^1]);
                }
            }
            catch (JsonException)
            {
                LogUnreadable(log, key);
            }
        }

        return values;
    }

    public IEnumerable<Minute> Minutes(string sensor, string bed, DateTimeOffset from, DateTimeOffset to) =>
        Read(
                database => database.Minutes(sensor, bed, from, to),
                batch =>
                    batch.Minutes.Where(minute =>
                        minute.Bed == bed && minute.Sensor == sensor && minute.Time >= from && minute.Time <= to
                    )
            )
            .DistinctBy(minute => (minute.Time.ToUnixTimeMilliseconds(), minute.Id))
            .OrderBy(minute => minute.Time);

    /// <summary>A bed's entries; without a bed the sensor's own, and without a sensor the station's.</summary>
    public IEnumerable<LogEntry> Log(string? sensor, string? bed, DateTimeOffset from, DateTimeOffset to) =>
        Read(
                database => database.Log(sensor, bed, from, to),
                batch =>
                    batch.Log.Where(entry =>
                        entry.Bed == bed && entry.Sensor == sensor && entry.Time >= from && entry.Time <= to
                    )
            )
            .DistinctBy(entry => entry.What == LogEntry.Alarm ? entry.Event!.Id : (object)entry);

    public List<LogEntry> LatestLog(int count) => Read(database => database.LatestLog(count), _ => []);

    /// <summary>Runs some work while nothing else uses the database.</summary>
    /// <exception cref="IOException">The database is not open.</exception>
    public T WithDatabase<T>(Func<StationDatabase, T> work)
    {
        lock (_fileLock)
        {
            return work(File.Database ?? throw new IOException("the database is not open"));
        }
    }

    /// <summary>Writes what waits. If the disk refuses, it goes on waiting.</summary>
    public void Flush()
    {
        lock (_fileLock)
        {
            (WriteBatch batch, TaskCompletionSource done) = TakeWaiting();
            if (!batch.IsEmpty && File.Try(database => database.Write(batch)))
            {
                File.NoteWritten();
            }
            else
            {
                lock (_lock)
                {
                    batch.Append(_waiting);
                    _waiting = batch;
                }
            }

            done.SetResult();
        }
    }

    public void Prune()
    {
        lock (_fileLock)
        {
            DateTimeOffset now = RetentionTime();
            if (!File.Try(database => database.PruneSome(now - Kept, PlacesPrunedAtOnce)))
            {
                ProbeDisk();
            }
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        lock (_fileLock)
        {
            File.Dispose();
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        ProbeDisk();
        long? prunedAt = null;
        try
        {
            while (true)
            {
                Flush();
                if (prunedAt is null || time.GetElapsedTime(prunedAt.Value) > PruneInterval)
                {
                    prunedAt = time.GetTimestamp();
                    Prune();
                }

                await (
                    File.Problem is null
                        ? _added.WaitAsync(RetryInterval, stoppingToken)
                        : Task.Delay(RetryInterval, stoppingToken)
                );
            }
        }
        finally
        {
            Flush();
        }
    }

    [LoggerMessage(LogLevel.Error, "The stored {Key} is damaged, and is ignored")]
    private static partial void LogUnreadable(ILogger log, string key);

    private DateTimeOffset RetentionTime()
    {
        _retention ??= new RetentionClock(time, Load<RetentionMark>(RetentionMark.Key).SingleOrDefault()?.Time);
        DateTimeOffset now = _retention.Now();
        if (_mark is null || (now - _mark.Time).Duration() > RetentionMark.Precision)
        {
            _mark = new RetentionMark(now);
            Save(RetentionMark.Key, _mark);
        }

        return now;
    }

    /// <summary>Gives the worker something to write, which tells whether the disk works.</summary>
    private void ProbeDisk() => Save("probed", time.GetUtcNow());

    private void Change(Action<WriteBatch> change)
    {
        lock (_lock)
        {
            change(_waiting);
        }

        _added.Set();
    }

    private (WriteBatch Batch, TaskCompletionSource Done) TakeWaiting()
    {
        lock (_lock)
        {
            (WriteBatch Batch, TaskCompletionSource Done) taken = (_waiting, _nextWrite);
            _waiting = new WriteBatch();
            _nextWrite = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _writeBegan = time.GetTimestamp();
            _presentWrite = taken.Done.Task;
            if (_replaced != File.SetAsideAs)
            {
                _replaced = File.SetAsideAs;
                foreach ((string key, object? value) in _state)
                {
                    taken.Batch.State[key] = value;
                }
            }

            return taken;
        }
    }

    private List<T> Read<T>(Func<StationDatabase, List<T>> stored, Func<WriteBatch, IEnumerable<T>> waiting)
    {
        lock (_fileLock)
        {
            List<T> rows = [];
            if (File.Problem is null || File.Database is not null)
            {
                File.Try(database => rows = stored(database));
            }

            lock (_lock)
            {
                rows.AddRange(waiting(_waiting));
            }

            return rows;
        }
    }
}
