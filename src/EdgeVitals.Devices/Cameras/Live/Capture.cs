using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>Moves the frames of one session after another into the queue, and keeps track of what is wrong.</summary>
internal sealed class Capture(string name, TimeLine line, TimeProvider time, Action<CameraNotice> notify)
{
    // A camera that is silent or frozen for this long is opened again. Its first frame may take longer: a stream waits
    // for a key frame.
    private const double PatienceSeconds = 6,
        FirstPatienceSeconds = 30;
    private const string Silent = "it sends no frames",
        Frozen = "it is frozen on one picture";
    private const string WrongClock =
        "its frames fall ever further behind their timestamps: its clock is wrong, or this box decodes too slowly";
    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(1);

    private readonly FreezeDetector _freeze = new();
    private readonly RateMeter _rate = new();
    private readonly Lock _lock = new();
    private volatile ExposureGovernor? _governor;
    private string? _fault,
        _told,
        _warning;
    private double _deadline;
    private long _frames;

    public FrameQueue Queue { get; } = new();

    public long Frames => Interlocked.Read(ref _frames);

    public ExposureStatus Exposure => _governor?.Status ?? new ExposureStatus(ExposureState.Uncontrolled);

    public double FramesPerSecond
    {
        get
        {
            lock (_lock)
            {
                return _rate.FramesPerSecond(line.NowSeconds);
            }
        }
    }

    public string? Fault
    {
        get
        {
            lock (_lock)
            {
                return _fault ?? (_rate.IsSilent(line.NowSeconds) ? Silent : null);
            }
        }
    }

    /// <summary>Runs one session. True if it was a recording, and was played to its end.</summary>
    public bool Play(Func<CameraSession> open, CancellationToken stop)
    {
        // Not disposed: a tick of the watch may still be under way, and without a timer or a link of its own it holds
        // nothing to free.
        var giveUp = new CancellationTokenSource();
        using CancellationTokenRegistration link = stop.Register(giveUp.Cancel);
        try
        {
            using CameraSession session = open();
            Volatile.Write(ref _deadline, line.ElapsedSeconds + FirstPatienceSeconds);
            using ITimer? watch = session.CanRestart
                ? time.CreateTimer(_ => Watch(giveUp), null, WatchInterval, WatchInterval)
                : null;
            _governor = session.Exposure is null ? null : new ExposureGovernor(session.Exposure, notify);
            bool any = false;
            for (; session.Source.Read(giveUp.Token) is { } frame; any = true)
            {
                Accept(frame, session, stop);
            }

            return End(session, any);
        }
        catch (Exception problem)
            when (!stop.IsCancellationRequested
                && problem is IOException or InputException or UnauthorizedAccessException or OperationCanceledException
            )
        {
            Report(giveUp.IsCancellationRequested ? Fault ?? Silent : problem.Message);
            return false;
        }
    }

    public void Report(string? fault)
    {
        lock (_lock)
        {
            _fault = fault;
            if (fault == _told)
            {
                return;
            }

            _told = fault;
        }

        notify(
            new CameraNotice(
                fault is null ? $"camera {name} is sending frames again" : $"camera {name}: {fault}",
                fault is not null
            )
        );
    }

    private bool End(CameraSession session, bool hadFrames)
    {
        string? warning = session.Source.Warning;
        if (session.Timing != Timing.Recorded || !hadFrames)
        {
            Report(warning ?? "it stopped sending frames");
            return false;
        }

        if (warning is not null && warning != _warning)
        {
            notify(new CameraNotice(_warning = warning, IsProblem: true));
        }

        return true;
    }

    private void Watch(CancellationTokenSource giveUp)
    {
        if (line.ElapsedSeconds > Volatile.Read(ref _deadline))
        {
            giveUp.Cancel();
        }
    }

    private void Accept(Frame frame, CameraSession session, CancellationToken stop)
    {
        if (line.Place(frame.TimeSeconds, session.Timing, stop) is not { } seconds)
        {
            frame.Dispose();
            if (line.IsCameraClockWrong)
            {
                Report(WrongClock);
            }

            return;
        }

        // Before the test for freezing: a picture that a lock has left clipped to white does not change either.
        frame.TimeSeconds = seconds;
        _governor?.Observe(frame);
        if (_freeze.IsFrozen(frame, session.Coding))
        {
            frame.Dispose();
            Report(Frozen);
            return;
        }

        Volatile.Write(ref _deadline, line.ElapsedSeconds + PatienceSeconds);
        lock (_lock)
        {
            _rate.Add(seconds);
        }

        Report(null);
        Interlocked.Increment(ref _frames);
        Queue.Add(frame);
    }
}
