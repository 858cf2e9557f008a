using System.Collections.Concurrent;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Tests.Cameras;

public class LiveCameraTests
{
    private const double Interval = 1.0 / 30;

    private readonly LeapingTime _time = new();
    private readonly ConcurrentQueue<string> _notices = new();

    [Fact]
    public void Frames_ThatNobodyTakes_AreDroppedOldestFirstAndCounted()
    {
        using var camera = new LiveCamera(() => new ScriptedSource((n, _) => n < 300 ? Moving(n) : null), "x", _time);
        CameraKit.WaitFor(() => camera.HasEnded);
        List<double> times = Drain(camera);
        Assert.Equal((300, 300 - times.Count), (camera.Frames, camera.DroppedFrames));
        Assert.Equal(Enumerable.Range(300 - times.Count, times.Count).Select(n => n * Interval), times, (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
        Assert.Equal(30, camera.FramesPerSecond, 0.01);
        Assert.Equal("the recording has ended", camera.Fault);
    }

    [Fact]
    public void Recording_ThatLoops_HasNoSeam()
    {
        int opened = 0;
        using LiveCamera camera = Start(
            () => opened++ < 3 ? new ScriptedSource((n, _) => n < 5 ? Moving(n) : null) : Then(0, Hang),
            Timing.Recorded
        );
        CameraKit.WaitFor(() => camera.Frames == 15);
        Assert.Equal(Enumerable.Range(0, 15).Select(n => n * Interval), Drain(camera), (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
        Assert.Empty(_notices);
    }

    [Fact]
    public void Camera_MissingAtFirst_IsRetriedWithBackOffAndToldOnce()
    {
        List<long> tries = [];
        using LiveCamera camera = Start(() =>
        {
            tries.Add(_time.GetTimestamp());
            return tries.Count < 7 ? throw new IOException("no such device") : Then(3, Hang);
        });
        CameraKit.WaitFor(() => camera.Frames == 3);
        Assert.Equal([0.5, 1, 2, 4, 5, 5], tries.Zip(tries.Skip(1), (a, b) => Math.Round((b - a) / 1e9, 2)));
        Assert.Equal(["camera x: no such device", "camera x is sending frames again"], _notices);
        Assert.Null(camera.Fault);
    }

    [Theory]
    [InlineData("unplugged", "it was unplugged", 0)]
    [InlineData("silent", "it sends no frames", 0)]
    [InlineData("frozen", "it is frozen on one picture", 0.9)]
    public void Camera_ThatFails_SoonSendsNothingAndRecoversOnTheSameTimeLine(
        string how,
        string fault,
        double graceSeconds
    )
    {
        int opened = 0;
        using LiveCamera camera = Start(() => opened++ > 0 ? Then(3, Hang) : Then(3, (n, cancellation) =>
                {
                    do
                    {
                        cancellation.ThrowIfCancellationRequested();
                        _time.Advance(Interval);
                    } while (how == "silent");
                    return how == "frozen"
                        ? CameraKit.Grey(n * Interval, 90)
                        : throw new IOException("it was unplugged");
                }));
        CameraKit.WaitFor(() => _notices.Count == 2);
        List<double> times = [camera.Take(CameraKit.Patience)!.TimeSeconds];
        CameraKit.WaitFor(() => camera.Frames >= 6);
        times.AddRange(Drain(camera));
        Assert.Equal([$"camera x: {fault}", "camera x is sending frames again"], _notices);
        Assert.Equal(1, camera.Restarts);
        Assert.Equal(times.Order(), times);
        Assert.DoesNotContain(times, seconds =>
            seconds > (3 * Interval) + graceSeconds && seconds < (how == "unplugged" ? 0.6 : 6)
        );
        Assert.InRange(times[^1], 0.6, 9);
    }

    [Fact]
    public void Picture_ClippedToBlack_IsDarknessAndNotAFreeze()
    {
        var detector = new FreezeDetector();
        Assert.DoesNotContain(Enumerable.Range(0, 100), n => detector.IsFrozen(CameraKit.Grey(n * Interval, 16)));
    }

    [Theory]
    [InlineData(true, 120)]
    [InlineData(false, 0.8)]
    public void Picture_ThatStopsChanging_IsSoonFrozenUnlessACodecWasRepeatingPartsOfIt(bool isCoded, double patience)
    {
        var detector = new FreezeDetector();
        var noise = new Random(1);
        for (int n = 0; n < 30; n++)
        {
            Frame frame = CameraKit.Grey(n * Interval, 90);
            noise.NextBytes(frame.Bytes[..(frame.Bytes.Length / (isCoded ? 3 : 1))]);
            Assert.False(detector.IsFrozen(frame, Coding.Unknown));
        }

        int frozenAt = Enumerable
            .Range(30, 5000)
            .First(n => detector.IsFrozen(CameraKit.Grey(n * Interval, 90), Coding.Unknown));
        Assert.Equal(patience, (frozenAt - 30) * Interval, 0.2);
    }

    [Fact]
    public void Picture_ThatChangesInOnePixelOnly_IsNotAFreeze()
    {
        var detector = new FreezeDetector();
        for (int n = 0; n < 100; n++)
        {
            Frame frame = CameraKit.Grey(n * Interval, 90);
            frame.Bytes[0] = (byte)n;
            Assert.False(detector.IsFrozen(frame));
        }
    }

    [Fact]
    public void Take_AfterABugOnTheCaptureThread_Throws()
    {
        using LiveCamera camera = Start(() => throw new InvalidOperationException());
        CameraKit.WaitFor(() =>
            Record.Exception(() => camera.Take(TimeSpan.FromMilliseconds(10))) is InvalidOperationException
        );
    }

    [Fact]
    public void Source_ThatIsNoCamera_SaysSo()
    {
        Assert.Contains(
            "plugged in",
            Assert.Throws<IOException>(() => new V4l2Device("/dev/v4l/by-id/absent")).Message,
            StringComparison.Ordinal
        );
        using var folder = new TempFolder();
        Assert.Contains(
            "not a V4L2",
            Assert.Throws<IOException>(() => new V4l2Device(folder.Write("video0", ""))).Message,
            StringComparison.Ordinal
        );
    }

    private static Frame Moving(int n) => CameraKit.Grey(n * Interval, 100 + (n % 7));

    private static Frame? Hang(int n, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne();
        throw new OperationCanceledException(cancellation);
    }

    private static List<double> Drain(LiveCamera camera)
    {
        List<double> times = [];
        while (camera.Take(TimeSpan.Zero) is { } frame)
        {
            times.Add(frame.TimeSeconds);
        }

        return times;
    }

    private ScriptedSource Then(int goodFrames, Func<int, CancellationToken, Frame?> afterwards) =>
        new(
            (n, cancellation) =>
            {
                _time.Advance(n < goodFrames ? Interval : 0);
                return n < goodFrames ? Moving(n) : afterwards(n, cancellation);
            }
        );

    private LiveCamera Start(Func<IFrameSource> open, Timing timing = Timing.Stamped) =>
        new(
            () => new CameraSession(open(), timing, CanRestart: true),
            "x",
            loop: true,
            _time,
            notice => _notices.Enqueue(notice.Text)
        );
}
