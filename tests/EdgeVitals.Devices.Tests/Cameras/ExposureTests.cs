using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Tests.Cameras;

public class ExposureTests
{
    private static readonly CameraOptions Options = new() { Source = "/dev/video0" };

    private readonly Webcam _webcam = new();
    private readonly List<CameraNotice> _notices = [];
    private readonly ExposureGovernor _governor;
    private double _seconds;

    public ExposureTests() => _governor = new ExposureGovernor(new UsbExposure(_webcam, Options), _notices.Add);

    [Theory]
    [InlineData(50, 30, 58_300, 30_000)]
    [InlineData(60, 30, 58_300, 25_000)]
    [InlineData(50, 60, 58_300, 10_000)]
    [InlineData(50, 30, 19_000, 10_000)]
    [InlineData(50, 30, 2_000, 2_000)]
    public void Shutter_WhereTheLightAllows_IsAWholeNumberOfFlickers(
        int mainsHz,
        double rate,
        double amount,
        int shutter
    )
    {
        FixedExposure exposure = default(FixedExposure).WithAmount(
            amount,
            Options with
            {
                MainsHz = mainsHz,
                FramesPerSecond = rate,
            }
        );
        Assert.Equal(shutter, exposure.ShutterMicroseconds);
        Assert.Equal(amount, exposure.Amount, 3.0);
    }

    [Fact]
    public void Webcam_FromDayToNight_LocksTwiceAtTheBrightnessThatItHadChosen()
    {
        foreach (double light in new[] { 4, 0.2 })
        {
            Assert.InRange(Run(light, seconds: 20), 90, 155);
            Assert.Equal(new ExposureStatus(ExposureState.Locked), _governor.Status);
            Assert.Equal(
                (1, 0, 0),
                (
                    _webcam.Get(V4l2Control.AutoExposure),
                    _webcam.Get(V4l2Control.AutoWhiteBalance),
                    _webcam.Get(V4l2Control.DynamicFrameRate)
                )
            );
        }

        Assert.Equal(300, _webcam.Get(V4l2Control.ExposureTime));
        Assert.Equal(3, _notices.Count);
    }

    [Fact]
    public void Webcam_UnderPassingShadowsAndSmallChanges_StaysLocked()
    {
        foreach ((double light, double seconds) in new[] { (1, 10), (0.1, 8), (1, 1), (0.1, 8), (0.6, 60.0) })
        {
            Run(light, seconds);
        }

        Assert.Single(_notices);
    }

    [Fact]
    public void Webcam_InTheDark_DoesNotKeepSettling()
    {
        Run(0.0001, seconds: 120);
        Assert.Single(_notices);
    }

    [Fact]
    public void Webcam_ThatIgnoresAControl_IsReported()
    {
        _webcam.Ignored = V4l2Control.AutoWhiteBalance;
        Run(1, seconds: 10);
        Assert.Equal("white balance", _governor.Status.Refused);
        Assert.True(Assert.Single(_notices).IsProblem);
    }

    private double Run(double light, double seconds)
    {
        for (double end = _seconds + seconds; _seconds < end; _seconds += 1.0 / 30)
        {
            _governor.Observe(CameraKit.Grey(_seconds, _webcam.Level(light)));
        }

        return _webcam.Level(light);
    }

    /// <summary>
    /// As many UVC cameras: no fully automatic mode, and an exposure control that does not follow what the automatic
    /// one chose.
    /// </summary>
    private sealed class Webcam : IV4l2Controls
    {
        private readonly Dictionary<V4l2Control, int> _values = new()
        {
            [V4l2Control.AutoExposure] = 1,
            [V4l2Control.ExposureTime] = 156,
            [V4l2Control.Gain] = 0,
            [V4l2Control.AutoWhiteBalance] = 1,
            [V4l2Control.DynamicFrameRate] = 1,
        };

        public V4l2Control Ignored { get; set; }

        public double Level(double light) =>
            120
            * Math.Pow(
                _values[V4l2Control.AutoExposure] == 3
                    ? Math.Min(1, 20 * light)
                    : light * _values[V4l2Control.ExposureTime] / 200 * (1 + (_values[V4l2Control.Gain] / 30.0)),
                1 / 2.2
            );

        public (int Min, int Max, int Default)? Range(V4l2Control control) =>
            control == V4l2Control.Gain ? (0, 255, 0) : (3, 2047, 156);

        public int? Get(V4l2Control control) => _values.TryGetValue(control, out int value) ? value : null;

        public bool Set(V4l2Control control, int value)
        {
            if (_values.ContainsKey(control) && control != Ignored && (control, value) != (V4l2Control.AutoExposure, 0))
            {
                _values[control] = value;
            }

            return Get(control) == value;
        }
    }
}
