namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Puts the frames of every session on one line of seconds that only rises, and holds back frames that come early. It
/// reads the monotonic clock alone, so a step in the wall clock changes nothing. The spacing of frames, on which every
/// rate rests, stays the source's.
/// </summary>
internal sealed class TimeLine : IDisposable
{
    // A recording that is later than this has stalled: the line shows a gap. Less is a busy machine, and it catches up.
    private const double StallSeconds = 1;

    // Live Y4M that falls further behind its header's rate than this is timed by its arrival.
    private const double NominalLagSeconds = 0.5;

    private readonly TimeProvider _time;
    private readonly long _start;
    private readonly CameraClock _cameraClock = new();
    private readonly SemaphoreSlim _due = new(0);
    private readonly ITimer _timer;
    private readonly Lock _lock = new();
    private double _now,
        _slip,
        _allowedSlip,
        _last = -1,
        _interval;
    private double? _offset;

    public TimeLine(TimeProvider time)
    {
        _time = time;
        _start = time.GetTimestamp();
        _timer = time.CreateTimer(_ => _due.Release(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public double ElapsedSeconds => (double)(_time.GetTimestamp() - _start) / _time.TimestampFrequency;

    /// <summary>The elapsed time, less what a recording that cannot be played fast enough has lost.</summary>
    public double NowSeconds
    {
        get
        {
            lock (_lock)
            {
                return _now = Math.Max(_now, ElapsedSeconds - _slip);
            }
        }
    }

    public bool IsCameraClockWrong => _cameraClock.IsWrong;

    /// <param name="seamless">Whether the new session follows the last frame without a gap, as a loop does.</param>
    public void BeginSession(bool seamless)
    {
        _offset = seamless ? _last + _interval : null;
        _cameraClock.Restart();
    }

    /// <summary>A frame's place on the line, once that moment has come. Null for a frame to leave out.</summary>
    public double? Place(double sourceSeconds, Timing timing, CancellationToken cancellation)
    {
        double? seconds =
            timing == Timing.Stamped
                ? _cameraClock.Map(sourceSeconds, NowSeconds)
                : Pace(sourceSeconds, timing, cancellation);
        if (seconds is not { } place || !(place > _last))
        {
            return null;
        }

        _interval = Math.Min(place - _last, StallSeconds);
        _last = place;
        return place;
    }

    public void WaitUntil(double elapsedSeconds, CancellationToken cancellation)
    {
        while (elapsedSeconds - ElapsedSeconds is > 1e-6 and var left)
        {
            // A timer costs a thread-pool wake-up per frame, so only a clock other than the machine's gets one.
            int milliseconds = (int)Math.Ceiling(Math.Min(left, 0.05) * 1000);
            if (_time == TimeProvider.System)
            {
                cancellation.WaitHandle.WaitOne(milliseconds);
                cancellation.ThrowIfCancellationRequested();
            }
            else
            {
                _timer.Change(TimeSpan.FromSeconds(left), Timeout.InfiniteTimeSpan);
                _due.Wait(milliseconds, cancellation);
            }
        }
    }

    public void Dispose() => _timer.Dispose();

    private double Pace(double sourceSeconds, Timing timing, CancellationToken cancellation)
    {
        double now = NowSeconds,
            late = now - (sourceSeconds + _offset ?? now);
        if (_offset is null || (timing == Timing.Recorded && late > StallSeconds))
        {
            _offset = now - sourceSeconds;
            _allowedSlip = _slip;
        }
        else if (timing == Timing.Nominal && late > NominalLagSeconds)
        {
            _offset += late - NominalLagSeconds;
        }

        double place = sourceSeconds + _offset.Value;
        WaitUntil(place + _allowedSlip, cancellation);
        if (timing == Timing.Recorded)
        {
            lock (_lock)
            {
                _slip = ElapsedSeconds - place;
                _allowedSlip = Math.Max(_allowedSlip, _slip - StallSeconds);
            }
        }

        return place;
    }
}
