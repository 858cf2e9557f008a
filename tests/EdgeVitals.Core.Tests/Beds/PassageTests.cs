using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Tests.Beds;

/// <summary>A patch of other cloth lies in the middle of an outline, and goes off to the right at 3 s.</summary>
public class PassageTests
{
    [Theory]
    [InlineData(40, 50, 25, 400, Passage.Left)]
    [InlineData(40, 50, 25, 105, Passage.MayHaveLeft)]
    [InlineData(40, 50, 25, 25, Passage.Stirred)]
    [InlineData(150, 120, 100, 400, Passage.Uncovered)]
    [InlineData(150, 120, 22, 400, Passage.MayHaveLeft)]
    public void Thing_ThatLeavesTheBed_IsJudgedByItsSizeAndHowFarItGoes(
        int width,
        int height,
        double speed,
        double distance,
        Passage expected
    )
    {
        double Middle(double t) => 100 + Math.Clamp(speed * (t - 3), 0, distance);
        var bed = new DrawnBed
        {
            Chest = _ => 0,
            Outline = [new(0.08, 0.15), new(0.7, 0.15), new(0.7, 0.85), new(0.08, 0.85)],
            Light = (t, x, y, level) =>
                Math.Abs(x - Middle(t)) < width / 2 && Math.Abs(y - 96) < height / 2
                    ? DrawnBed.Cloth(x - Middle(t) + 100, y)
                    : level,
        };

        Assert.Equal(expected, bed.Watch(18).Max(second => second.Passage));
    }

    [Fact]
    public void Visitor_WhoCrossesTheBed_IsNeitherActivityNorADeparture()
    {
        var bed = new DrawnBed
        {
            Light = (t, x, y, level) =>
                Math.Abs(x + 30 - (50 * (t - 18))) < 20 && Math.Abs(y - 96) < 40
                    ? DrawnBed.Cloth(x - (50 * (t - 18)) + 100, y)
                    : level,
        };
        Assert.All(bed.Watch(30), second => Assert.Equal((0, Passage.None), (second.Activity, second.Passage)));
    }
}
