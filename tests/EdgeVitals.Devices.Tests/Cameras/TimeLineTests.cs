using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Devices.Tests.Cameras;

public sealed class TimeLineTests : IDisposable
{
    private const double Interval = 1.0 / 30;

    private readonly LeapingTime _time = new();
    private readonly TimeLine _line;

    public TimeLineTests() => _line = new TimeLine(_time);

    [Fact]
    public void Recording_ReadAtOnce_IsHeldToRealTime()
    {
        Assert.Equal(299 * Interval, Play(Timing.Recorded, 300, _ => 0)[^1], 1e-6);
        Assert.Equal(299 * Interval, _line.ElapsedSeconds, 1e-4);
    }

    [Fact]
    public void Recording_OnABoxTooSlowForIt_KeepsItsSpacingAndThePresentFollowsIt()
    {
        List<double> times = Play(Timing.Recorded, 900, _ => 2 * Interval);
        Assert.All(Gaps(times), gap => Assert.Equal(Interval, gap, 1e-6));
        Assert.InRange(_line.NowSeconds - times[^1], 0, 0.1);
    }

    [Fact]
    public void Recording_ThatStalls_ShowsTheGap() =>
        Assert.InRange(Gaps(Play(Timing.Recorded, 20, n => n == 10 ? 5 : 0)).Max(), 4.9, 5.1);

    [Fact]
    public void LiveY4m_WhoseHeaderClaimsTwiceItsRate_IsTimedByArrival() =>
        Assert.All(Gaps(Play(Timing.Nominal, 100, _ => 2 * Interval)).Skip(20), gap =>
            Assert.Equal(2 * Interval, gap, 1e-6)
        );

    [Theory]
    [InlineData(200e-6)]
    [InlineData(-200e-6)]
    public void Camera_WithJitterAndDriftForHours_KeepsItsSpacingAndStaysNearThePresent(double drift)
    {
        var random = new Random(1);
        const int count = 2 * 3600 * 30;
        List<double> times = Play(Timing.Stamped, count, n =>
            Math.Max(0, (n * Interval * (1 + drift)) + (0.03 * random.NextDouble()) - _line.ElapsedSeconds)
        );
        Assert.InRange(times.Count, count - 10, count);
        Assert.All(Gaps(times).Skip(100), gap => Assert.InRange(gap, Interval - 0.0021, Interval + 0.0021));
        Assert.InRange(_line.NowSeconds - times[^1], 0, 0.06);
    }

    [Fact]
    public void Camera_ThatStartsWithABurst_LosesTheBurstAndNotItsSpacing()
    {
        List<double> times = Play(Timing.Stamped, 150, n => n < 60 ? 0.001 : Interval);
        Assert.InRange(times.Count, 88, 92);
        Assert.All(Gaps(times).Skip(1), gap => Assert.Equal(Interval, gap, 0.0021));
    }

    [Theory]
    [InlineData(-1e8)]
    [InlineData(1e8)]
    public void Camera_WhoseClockStepsByYears_CarriesOn(double step)
    {
        List<double> times = Play(Timing.Stamped, 200, _ => Interval, n => n >= 100 ? step : 0);
        Assert.InRange(times.Count, 199, 200);
        Assert.All(Gaps(times), gap => Assert.InRange(gap, 0.02, 0.08));
    }

    [Fact]
    public void Camera_WhoseClockRunsAtHalfSpeed_IsRefusedBeforeAFirstReading()
    {
        Assert.InRange(Play(Timing.Stamped, 900, _ => 2 * Interval)[^1], 0, 8.5);
        Assert.True(_line.IsCameraClockWrong);
    }

    public void Dispose() => _line.Dispose();

    private static IEnumerable<double> Gaps(List<double> times) => times.Zip(times.Skip(1), (a, b) => b - a);

    private List<double> Play(Timing timing, int count, Func<int, double> delay, Func<int, double>? clockStep = null)
    {
        List<double> times = [];
        for (int n = 0; n < count; n++)
        {
            _time.Advance(delay(n));
            if (_line.Place(1000 + (n * Interval) + (clockStep?.Invoke(n) ?? 0), timing, default) is { } seconds)
            {
                Assert.True(seconds <= _line.NowSeconds + 1e-5, "a frame came from the future");
                times.Add(seconds);
            }
        }

        return times;
    }
}
