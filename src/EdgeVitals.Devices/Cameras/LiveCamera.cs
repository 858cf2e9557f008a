using System.Runtime.ExceptionServices;
using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>Something about the camera that is worth a line in the log. A fault that persists is told once.</summary>
public readonly record struct CameraNotice(string Text, bool IsProblem);

/// <summary>
/// A camera that keeps itself running. It captures on a thread of its own from the moment it is made, never waits for
/// analysis, and opens its source again after any fault. All its frames lie on one rising time line, which starts at 0.
/// </summary>
public sealed class LiveCamera : IDisposable
{
    private const double FirstRetrySeconds = 0.5,
        LastRetrySeconds = 5;

    // A session that lasted this long was healthy, so the back-off starts again.
    private const double HealthySeconds = 10;

    private readonly CancellationTokenSource _stop = new();
    private readonly Func<CameraSession> _open;
    private readonly TimeLine _line;
    private readonly Capture _capture;
    private readonly Thread _thread;
    private readonly bool _loop;
    private volatile ExceptionDispatchInfo? _crash;
    private volatile bool _hasEnded;
    private long _restarts;

    /// <param name="notify">Called on the capture thread or a timer's.</param>
    /// <exception cref="InputException">
    /// The options can never work. A camera that is only missing is a <see cref="Fault"/>.
    /// </exception>
    public LiveCamera(CameraOptions options, TimeProvider time, Action<CameraNotice>? notify = null)
        : this(Opener(options, new FramePool()), options.Name, options.Loop, time, notify)
    {
        if (options.IsUnverified)
        {
            notify?.Invoke(
                new CameraNotice(
                    $"nothing checks that {options.Name} is the camera: set camera.ca_file",
                    IsProblem: true
                )
            );
        }
    }

    /// <summary>
    /// Plays any source, such as the simulator, in real time. After an <see cref="IOException"/> it calls
    /// <paramref name="open"/> again.
    /// </summary>
    public LiveCamera(Func<IFrameSource> open, string name, TimeProvider time, Action<CameraNotice>? notify = null)
        : this(() => new CameraSession(open(), Timing.Recorded, CanRestart: false), name, loop: false, time, notify) { }

    internal LiveCamera(
        Func<CameraSession> open,
        string name,
        bool loop,
        TimeProvider time,
        Action<CameraNotice>? notify
    )
    {
        _open = open;
        _loop = loop;
        _line = new TimeLine(time);
        _capture = new Capture(name, _line, time, notify ?? (_ => { }));
        _thread = new Thread(Run) { IsBackground = true, Name = "capture" };
        _thread.Start();
    }

    /// <summary>The present, on the frames' time line. A frame's age is this less its time.</summary>
    public double NowSeconds => _line.NowSeconds;

    /// <summary>As measured; 0 while no frames come.</summary>
    public double FramesPerSecond => _capture.FramesPerSecond;

    /// <summary>All frames captured, the dropped ones included.</summary>
    public long Frames => _capture.Frames;

    /// <summary>Frames that were not taken in time.</summary>
    public long DroppedFrames => _capture.Queue.Dropped;

    public long Restarts => Interlocked.Read(ref _restarts);

    /// <summary>Why no frames are coming, in words and without secrets; null while they are.</summary>
    public string? Fault => _capture.Fault;

    public ExposureStatus Exposure => _capture.Exposure;

    /// <summary>A recording that does not loop has been played to its end.</summary>
    public bool HasEnded => _hasEnded;

    /// <summary>
    /// The oldest waiting frame, which the caller disposes, or null after the time-out (real time). Throws what crashed
    /// the capture thread.
    /// </summary>
    public Frame? Take(TimeSpan timeout)
    {
        _crash?.Throw();
        return _capture.Queue.Take(timeout);
    }

    public void Dispose()
    {
        // A read inside OpenCV or on a pipe cannot be interrupted; that thread ends with the process.
        _stop.Cancel();
        if (_thread.Join(TimeSpan.FromSeconds(2)))
        {
            _line.Dispose();
        }
    }

    private static Func<CameraSession> Opener(CameraOptions options, FramePool pool) =>
        options.Problems().FirstOrDefault() is { } problem
            ? throw new InputException($"camera.{problem}")
            : () => CameraSession.Open(options, pool);

    private void Run()
    {
        try
        {
            double retrySeconds = FirstRetrySeconds;
            for (bool seamless = false; !_hasEnded; )
            {
                double start = _line.ElapsedSeconds;
                _line.BeginSession(seamless);
                seamless = _capture.Play(_open, _stop.Token);
                if (!seamless)
                {
                    retrySeconds = _line.ElapsedSeconds - start > HealthySeconds ? FirstRetrySeconds : retrySeconds;
                    _line.WaitUntil(_line.ElapsedSeconds + retrySeconds, _stop.Token);
                    retrySeconds = Math.Min(2 * retrySeconds, LastRetrySeconds);
                    Interlocked.Increment(ref _restarts);
                }
                else if (!_loop)
                {
                    _capture.Report("the recording has ended");
                    _hasEnded = true;
                }
            }
        }
        catch (Exception) when (_stop.IsCancellationRequested)
        {
            // Stopping: whatever the source made of that is of no interest.
        }
        catch (Exception bug)
        {
            _crash = ExceptionDispatchInfo.Capture(bug);
        }
    }
}
