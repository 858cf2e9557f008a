using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Sensor.Cameras;

namespace EdgeVitals.Tests.Rig;

/// <summary>
/// A clock that moves only when it is set. Its box has been up for 400 days, and its wall time can be stepped.
/// </summary>
internal sealed class SimulatedClock : TimeProvider
{
    public static readonly DateTimeOffset Start = new(2026, 3, 1, 9, 30, 0, TimeSpan.Zero);
    private const long UptimeNanoseconds = 400 * 86_400 * 1_000_000_000L;

    public double Seconds { get; set; }

    public TimeSpan WallStep { get; set; }

    public override long TimestampFrequency => 1_000_000_000;

    public override long GetTimestamp() => UptimeNanoseconds + (long)Math.Round(Seconds * 1e9);

    public override DateTimeOffset GetUtcNow() =>
        Start + WallStep + TimeSpan.FromTicks((long)Math.Round(Seconds * TimeSpan.TicksPerSecond));
}

/// <summary>
/// Gives the daemon frames as fast as it takes them, moving the clock to each, up to the time that the test has
/// allowed.
/// </summary>
internal sealed class SteppedFeed(IFrameSource source, SimulatedClock clock) : IFrameFeed
{
    private Frame? _next;
    private double _heldAt = -1;

    public double AllowedSeconds { get; set; }

    /// <summary>True once the loop has come back for more, and so has dealt with all that was allowed.</summary>
    public bool IsHeld => _heldAt == AllowedSeconds;

    public Func<double, bool> Unplugged { get; set; } = _ => false;

    /// <summary>Called on the analysis thread whenever the clock has moved.</summary>
    public Action<double>? Ticked { get; set; }

    public double NowSeconds => clock.Seconds;

    public FeedHealth Health => new(Unplugged(NowSeconds) ? "unplugged" : null, 0, 0);

    public Frame? Take(TimeSpan wait)
    {
        double allowed = AllowedSeconds,
            giveUpAt = clock.Seconds + wait.TotalSeconds;
        while ((_next ??= source.Read(CancellationToken.None)!).TimeSeconds <= allowed)
        {
            Frame frame = _next;
            _next = null;
            clock.Seconds = frame.TimeSeconds;
            Ticked?.Invoke(clock.Seconds);
            if (!Unplugged(frame.TimeSeconds))
            {
                return frame;
            }

            frame.Dispose();
            if (clock.Seconds >= giveUpAt)
            {
                return null;
            }
        }

        _heldAt = allowed;
        Thread.Sleep(5);
        return null;
    }

    public void Dispose() => source.Dispose();
}
