namespace EdgeVitals.Devices.Tests.Cameras;

/// <summary>
/// A clock on which every wait is over at once, with the time moved on by it. It starts at 400 days of uptime, and has
/// no wall time.
/// </summary>
internal sealed class LeapingTime : TimeProvider
{
    private long _nanoseconds = 400 * 86_400 * 1_000_000_000L;
    private volatile Timer? _periodic;

    public override long TimestampFrequency => 1_000_000_000;

    public override long GetTimestamp() => Interlocked.Read(ref _nanoseconds);

    public override DateTimeOffset GetUtcNow() =>
        throw new InvalidOperationException("A camera's times must not depend on the wall clock.");

    public void Advance(double seconds)
    {
        Interlocked.Add(ref _nanoseconds, (long)(seconds * 1e9));
        _periodic?.Fire();
    }

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new Timer(this, () => callback(state));
        return period == Timeout.InfiniteTimeSpan ? timer : _periodic = timer;
    }

    private sealed class Timer(LeapingTime time, Action fire) : ITimer
    {
        public void Fire() => fire();

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            time.Advance(dueTime.TotalSeconds);
            fire();
            return true;
        }

        public void Dispose() => Interlocked.CompareExchange(ref time._periodic, null, this);

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
