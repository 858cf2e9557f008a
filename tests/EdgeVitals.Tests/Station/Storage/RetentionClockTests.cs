using EdgeVitals.Station.Storage;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Station.Storage;

public class RetentionClockTests
{
    private const double Hour = 3600;

    [Fact]
    public void Leap_Forward_CountsOnlyOnceItHasLastedADay()
    {
        var clock = new SimulatedClock();
        var retention = new RetentionClock(clock);
        clock.WallStep = TimeSpan.FromDays(365);

        clock.Seconds = 23 * Hour;
        Assert.Equal(SimulatedClock.Start.AddHours(23), retention.Now());

        clock.Seconds = 25 * Hour;
        Assert.Equal(clock.GetUtcNow(), retention.Now());
    }

    [Theory]
    [InlineData(-48)]
    [InlineData(0.5)]
    public void Step_BackOrSmall_CountsAtOnce(double hours)
    {
        var clock = new SimulatedClock();
        var retention = new RetentionClock(clock);
        clock.WallStep = TimeSpan.FromHours(hours);
        Assert.Equal(clock.GetUtcNow(), retention.Now());
    }
}
