using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Tests.Cameras;

[Trait("Category", "Process")]
public sealed class CsiCameraTests : IDisposable
{
    private const string Tuning =
        """{"version":2.0,"algorithms":[{"rpi.alsc":{"omega":1.3,"n_iter":100}},{"rpi.contrast":{"ce_enable":1}}]}""";

    private readonly TempFolder _tunings = new();
    private readonly List<FixedExposure?> _starts = [];

    [Fact]
    public void Rpicam_ThatDropsAFrame_ShowsItInTheSensorsTimes()
    {
        using CsiCamera camera = Open("rpicam");
        var frames = camera.ReadAll(5);
        Assert.Equal([0, 1, 2, 4, 5], frames.Select(frame => Math.Round((frame.Seconds - frames[0].Seconds) * 30, 3)));
        Assert.Equal(new FrameFormat(128, 96, PixelLayout.Yuv420, fullRange: true), frames[4].Format);
        Assert.Equal([121, 112, 96], frames[4].Bytes.Distinct());
    }

    [Fact]
    public void Jetson_AmongItsChatter_GivesWholeFramesAndTheirTimes()
    {
        using CsiCamera camera = Open("jetson");
        var frames = camera.ReadAll(40);
        Assert.Equal(Enumerable.Range(0, 40).Select(n => n / 30.0), frames.Select(frame => frame.Seconds), (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
        Assert.Equal([119, 128], frames[^1].Bytes.Distinct());
    }

    [Theory]
    [InlineData("rpicam", 2, 1.75)]
    [InlineData("jetson", 3, 1)]
    public void Exposure_OnceSettled_IsLockedAtTheSameBrightness(string source, int starts, double redGain)
    {
        using CsiCamera camera = Open(source);
        using var deadline = new CancellationTokenSource(CameraKit.Patience);
        var governor = new ExposureGovernor(camera, _ => { });
        double brightness = 0;
        for (int n = 0; governor.Status.State != ExposureState.Locked; n++)
        {
            using Frame frame = camera.Read(deadline.Token)!;
            frame.TimeSeconds = n / 30.0;
            governor.Observe(frame);
            brightness = ExposureGovernor.Brightness(frame);
        }

        Assert.Equal(120, brightness, 5.0);
        Assert.Null(governor.Status.Refused);
        Assert.Equal(
            (starts, null, 30_000, redGain),
            (_starts.Count, _starts[0], _starts[^1]?.ShutterMicroseconds, _starts[^1]?.RedGain)
        );
    }

    [Theory]
    [InlineData("rpicam", 4)]
    [InlineData("jetson", 5)]
    public void Program_ThatStalls_CanBeInterrupted(string source, int frames)
    {
        using CsiCamera camera = Open(source, index: 1);
        Assert.Equal(frames, camera.ReadAll(frames).Count);
        using var impatience = new CancellationTokenSource(TimeSpan.FromSeconds(0.3));
        Assert.Contains(
            "status 137",
            Assert.Throws<IOException>(() => camera.Read(impatience.Token)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("rpicam")]
    [InlineData("jetson")]
    public void Program_ThatFindsNoCamera_IsQuoted(string source)
    {
        using CsiCamera camera = Open(source, index: 2);
        Assert.Contains(
            "no cameras available",
            Assert.Throws<IOException>(() => camera.ReadAll()).Message,
            StringComparison.OrdinalIgnoreCase
        );
    }

    [Fact]
    public void Jetson_OnceLocked_KeepsTheWhiteBalanceThatHadSettled()
    {
        byte[] ChromaOfALockedRun(string python)
        {
            var options = new CameraOptions
            {
                Source = "jetson",
                Width = 128,
                Height = 96,
            };
            JetsonSetup setup = JetsonSetup.Discover(CameraKit.StandIn("gst-launch-1.0"), python);
            using var camera = new CsiCamera(options, exposure => JetsonProgram.Start(options, exposure, setup));
            camera.ReadAll(1);
            Assert.Equal(setup.Python is null, camera.Lock() is not null);
            var frames = camera.ReadAll(30);
            Assert.Equal(1 / 30.0, frames[1].Seconds - frames[0].Seconds, 1e-6);
            return [.. frames.Select(frame => frame.Bytes[^1]).Distinct()];
        }

        Assert.Equal([128], ChromaOfALockedRun(CameraKit.StandIn("jetson-python")));
        Assert.NotEqual(128, Assert.Single(ChromaOfALockedRun("/usr/bin/false")));
    }

    [Theory]
    [InlineData(0, 640, 30, null, "1640:1232:10:P")]
    [InlineData(0, 1920, 15, null, "3280:2464:10:P")]
    [InlineData(0, 640, 60, null, "640:480:10:P")]
    [InlineData(1, 640, 30, null, "2304:1296:10:P")]
    [InlineData(0, 640, 30, "1920x1080", "1920:1080")]
    [InlineData(0, 640, 30, "Nearest", null)]
    public void Rpicam_ByDefault_TakesTheModeThatSeesTheMost(
        int index,
        int width,
        int rate,
        string? mode,
        string? expected
    )
    {
        var options = new CameraOptions
        {
            Source = "rpicam",
            Index = index,
            Width = width,
            FramesPerSecond = rate,
            Mode = mode,
        };
        Assert.Equal(expected, Discover(options).Mode);
    }

    [Theory]
    [InlineData(Tuning)]
    [InlineData("\uFEFF{\r\n\"rpi.alsc\": {\"omega\": 1.3}, \"rpi.contrast\": {},\r\n}")]
    public void Tuning_InEitherFormat_LosesItsAdaptingAndKeepsTheRest(string text)
    {
        string tuning = Discover(
            new CameraOptions { Source = "rpicam", TuningFile = _tunings.Write("own.json", text) }
        ).Tuning!;
        Assert.Matches("(?s)omega.: 1.3.*n_iter.: 0.*ce_enable.: 0", tuning);
    }

    [Fact]
    public void Tuning_ThatIsWrongOrNotFound_IsSaid()
    {
        var options = new CameraOptions
        {
            Source = "rpicam",
            Width = 128,
            Height = 96,
        };
        foreach (
            string path in (string[])
                [_tunings.Write("a.json", "{}"), _tunings.Write("b.json", "{"), _tunings.PathOf("absent")]
        )
        {
            Assert.StartsWith(
                "camera.tuning_file",
                Assert.Throws<InputException>(() => Discover(options with { TuningFile = path })).Message,
                StringComparison.Ordinal
            );
        }

        // The stand-in's second camera is on a Pi 5, for which there is no tuning here.
        using CsiCamera camera = Open("rpicam", index: 1);
        camera.ReadAll(1);
        Assert.Equal("gamma curve and lens shading", camera.Lock());
    }

    public void Dispose() => _tunings.Dispose();

    private RpicamSetup Discover(CameraOptions options)
    {
        Directory.CreateDirectory(_tunings.PathOf("rpi/vc4"));
        _tunings.Write("rpi/vc4/imx219.json", Tuning);
        _tunings.Write("rpi/vc4/imx708_noir.json", Tuning);
        return RpicamSetup.Discover(options, CameraKit.StandIn("rpicam-vid"), [_tunings.Path]);
    }

    private CsiCamera Open(string source, int index = 0)
    {
        var options = new CameraOptions
        {
            Source = source,
            Width = 128,
            Height = 96,
            Index = index,
        };
        var jetson = new JetsonSetup(CameraKit.StandIn("gst-launch-1.0"), CameraKit.StandIn("jetson-python"));
        RpicamSetup? pi = source == "rpicam" ? Discover(options) : null;
        return new CsiCamera(options, exposure =>
        {
            _starts.Add(exposure);
            return pi is null
                ? JetsonProgram.Start(options, exposure, jetson)
                : new RpicamProgram(options, exposure, pi);
        });
    }
}
