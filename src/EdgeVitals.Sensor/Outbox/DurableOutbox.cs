using EdgeVitals.Hosting.Services;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Outbox;

/// <summary>
/// Stores messages before they are sent, and removes them once the broker has them. Adding never waits for the disk.
/// While the disk fails, messages wait in memory and are sent from there.
/// </summary>
internal sealed partial class DurableOutbox : BackgroundService
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10);

    private readonly SemaphoreSlim _disk = new(1);
    private readonly Backlog _backlog = new();
    private readonly WakeupSignal _added = new(),
        _sendable = new();
    private readonly OutboxCapacity _capacity;
    private readonly ILogger _log;
    private OutboxDatabase? _written;
    private long _shed;
    private bool _shedding;

    /// <exception cref="Core.InputException">Another daemon uses the folder.</exception>
    public DurableOutbox(
        string folder,
        string sensor,
        OutboxCapacity capacity,
        TimeProvider time,
        ILogger<DurableOutbox> log
    )
    {
        File = new OutboxFile(folder, sensor, time, log);
        _capacity = capacity;
        _log = log;
        Dictionary<string, string> state = [];
        File.Try(database =>
        {
            state = database.ReadState();
            _written = database;
        });
        _backlog.Remember(state);
        StateAtStart = state;
        Unsaved = new UnsavedEvents(
            state.GetValueOrDefault(UnsavedEvents.Key),
            json => Add(new OutboxBatch { State = { [UnsavedEvents.Key] = json } }),
            time
        );
    }

    public IReadOnlyDictionary<string, string> StateAtStart { get; }

    public OutboxFile File { get; }

    public UnsavedEvents Unsaved { get; }

    public long Depth => (File.Database?.Depth ?? 0) + _backlog.Count;

    public long ShedCount => Interlocked.Read(ref _shed);

    public void Add(OutboxBatch batch)
    {
        Report(_backlog.Add(batch));
        _added.Set();
    }

    /// <summary>Returns when there may be more to send, or after the time-out.</summary>
    public Task WaitAsync(TimeSpan timeout, CancellationToken cancellation) =>
        _sendable.WaitAsync(timeout, cancellation);

    /// <summary>The next messages to send. They come again until they are <see cref="RemoveAsync"/>d.</summary>
    public async Task<List<OutboxMessage>> PeekAsync(int count, Func<OutboxMessage, bool> wanted)
    {
        List<OutboxMessage> next = [];
        await WithDiskAsync(() =>
        {
            if (
                File.Database is not null
                && !File.Try(database => next.AddRange(database.Unsent().Where(wanted).Take(count)))
            )
            {
                _added.Set();
            }

            // Those in memory are newer than the stored ones, and the sort is stable.
            next = File.Problem is null
                ? next
                : [.. next.Concat(_backlog.Messages().Where(wanted)).OrderBy(message => !message.IsEvent).Take(count)];
        });
        return next;
    }

    public Task RemoveAsync(List<OutboxMessage> sent) =>
        WithDiskAsync(() =>
        {
            // In the same write, so that an event is always in one place or the other.
            if (sent.Exists(message => message.IsEvent))
            {
                Unsaved.Add(sent.Where(message => message.IsEvent));
            }

            _backlog.Remove(new OutboxBatch { Messages = sent });
            sent.ForEach(message => message.Row?.Database.MarkSent(message));
            _shedding = false;
            Write();
        });

    public Task FlushAsync() => WithDiskAsync(Write);

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await Task.Run(FlushAsync, CancellationToken.None)
            .WaitAsync(cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public override void Dispose()
    {
        base.Dispose();

        // A write that hangs keeps the file: SQLite recovers it at the next start.
        if (_disk.Wait(0))
        {
            File.Dispose();
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            await _added.WaitAsync(File.Problem is null ? Timeout.InfiniteTimeSpan : RetryInterval, stoppingToken);
            await FlushAsync();
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The outbox is full: shedding its oldest {What} until the broker is back. The health topic counts them"
    )]
    private static partial void LogShedding(ILogger log, string what);

    private async Task WithDiskAsync(Action work)
    {
        await _disk.WaitAsync();
        try
        {
            work();
        }
        finally
        {
            _disk.Release();
        }
    }

    private void Write()
    {
        OutboxBatch batch = _backlog.Snapshot(allState: _written is null || _written != File.Database);
        if (batch.Messages.Count + batch.State.Count > 0 || File.Database?.HasSentRows == true)
        {
            bool stored = File.Try(Store);
            if (!stored && File.Problem is null)
            {
                // The file was damaged and is set aside: the new one needs all the state.
                OutboxBatch whole = _backlog.Snapshot(allState: true);
                whole.Afterwards.InsertRange(0, batch.Afterwards);
                batch = whole;
                File.Try(Store);
            }
        }

        batch.Afterwards.ForEach(action => action());
        _sendable.Set();

        void Store(OutboxDatabase database)
        {
            Report(database.Write(batch, _capacity));
            _written = database;
            _backlog.Remove(batch);
            File.NoteWritten();
        }
    }

    private void Report(Shed shed)
    {
        Interlocked.Add(ref _shed, shed.Total);
        if (shed.Events > 0 || (shed.Routine > 0 && !_shedding))
        {
            _shedding = true;
            LogShedding(_log, shed.Events > 0 ? "events" : "trends and observations");
        }
    }
}
