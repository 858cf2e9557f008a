using EdgeVitals.Messages;
using EdgeVitals.Sensor.Cameras;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Sensor.Publishing;

namespace EdgeVitals.Sensor.Analysis;

/// <summary>
/// Knows how the box is doing. The analysis loop tells it of its progress; any thread may ask for a snapshot.
/// </summary>
internal sealed class HealthMonitor(
    SensorReporter reporter,
    IFrameFeed feed,
    BrokerLink link,
    DurableOutbox outbox,
    HealthWarnings warnings,
    TimeProvider time
)
{
    private const int PublishEverySeconds = 10;
    private static readonly TimeSpan CameraSilence = TimeSpan.FromSeconds(2),
        LoopSilence = TimeSpan.FromSeconds(5);

    private readonly long _started = time.GetTimestamp();
    private readonly Queue<(long At, long Frames)> _recent = new();
    private long _lastTurn = time.GetTimestamp(),
        _lastFrame,
        _frames,
        _nextReport = PublishEverySeconds;
    private double _fps;

    public void NoteTurn(bool sawFrame)
    {
        _lastTurn = time.GetTimestamp();
        if (sawFrame)
        {
            _lastFrame = _lastTurn;
            _frames = _frames + 1;
        }
    }

    public void NoteSecond(long second)
    {
        _recent.Enqueue((_lastTurn, _frames));
        (long at, long frames) = _recent.Count > PublishEverySeconds ? _recent.Dequeue() : _recent.Peek();
        _fps = _lastTurn > at ? (_frames - frames) / time.GetElapsedTime(at, _lastTurn).TotalSeconds : 0;
        if (second >= _nextReport)
        {
            _nextReport = second - (second % PublishEverySeconds) + PublishEverySeconds;
            warnings.LogNew();
            reporter.Publisher.Live(reporter.Topics.Health, Json.Serialize(Snapshot()));
        }
    }

    public HealthPayload Snapshot()
    {
        FeedHealth camera = feed.Health;
        bool stalled = time.GetElapsedTime(_lastTurn) > LoopSilence;
        (HealthProblem Problem, bool Present)[] checks =
        [
            (HealthProblem.AnalysisStalled, stalled),
            (HealthProblem.NoCamera, _frames == 0 || time.GetElapsedTime(_lastFrame, _lastTurn) > CameraSilence),
            (HealthProblem.NoBroker, !link.IsConnected),
            (HealthProblem.BrokerRefuses, link.IsRefused),
            (HealthProblem.StorageFailing, outbox.File.Problem is not null),
        ];
        return new HealthPayload
        {
            Sensor = reporter.Settings.SensorId,
            Time = time.GetUtcNow(),
            Problems = [.. checks.Where(check => check.Present).Select(check => check.Problem)],
            Warnings = warnings.Current,
            UptimeSeconds = (long)time.GetElapsedTime(_started).TotalSeconds,
            Fps = stalled ? 0 : Math.Round(_fps, 1),
            Frames = _frames,
            FramesDropped = camera.Dropped,
            CameraFault = camera.Fault,
            CameraRestarts = camera.Restarts,
            LiveDropped = reporter.Publisher.DroppedCount,
            BrokerConnections = link.Connections,
            CpuCelsius = CpuTemperature.Celsius(),
            MemoryBytes = Environment.WorkingSet,
            OutboxDepth = outbox.Depth,
            OutboxShed = outbox.ShedCount,
            OutboxDamaged = outbox.File.DamagedFiles,
        };
    }
}
