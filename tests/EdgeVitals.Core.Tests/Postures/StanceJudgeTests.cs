using System.Numerics;
using EdgeVitals.Core.Postures;

namespace EdgeVitals.Core.Tests.Postures;

public class StanceJudgeTests
{
    private static readonly Vector2 Middle = new(160, 120);
    private static readonly Mattress FromSide = new(Bodies.SideOutline, Middle);
    private static readonly Mattress FromAbove = new(new([(60, 70), (260, 70), (260, 160), (60, 160)]), Middle);
    private static readonly Mattress FromFoot = new(new([(135, 50), (185, 50), (220, 200), (100, 200)]), Middle);

    [Fact]
    public void Mattress_TellsFromWhereItIsSeen() =>
        Assert.Equal(
            [Viewpoint.Side, Viewpoint.Above, Viewpoint.Slant],
            [FromSide.Viewpoint, FromAbove.Viewpoint, FromFoot.Viewpoint]
        );

    [Theory]
    [InlineData("75,115 95,118 145,120 190,118 235,120", "LyingInBed")]
    [InlineData("75,88 95,90 145,92 190,90 235,92", "LyingInBed")] // Above an outline that is drawn tightly.
    [InlineData("75,115 95,118 145,120 160,80 165,40", "LyingInBed")] // Legs in the air.
    [InlineData("140,50 142,70 145,120 190,118 235,120", "SittingInBed")]
    [InlineData("145,55 145,72 145,122 130,140 132,182", "OnEdge")]
    [InlineData("150,40 150,60 150,110 150,155 150,200", "Standing")]
    [InlineData("215,115 200,110 150,110 155,155 150,200", "Standing")] // Bent over the bed.
    [InlineData("150,125 150,142 150,190 160,180 152,205", "Crouching")]
    [InlineData("215,160 200,160 152,162 150,200 110,202", "Crouching")] // On all fours.
    [InlineData("70,195 90,198 140,200 185,198 230,200", "Down")]
    [InlineData("150,235 150,222 148,185 146,165 -", "Down")] // Head towards the camera.
    [InlineData("215,50 200,52 150,55 - -", "Unclear")] // Leaning over from behind the bed.
    [InlineData("70,195 90,198 - - -", "Unclear")]
    public void Body_SeenFromTheSide(string joints, string stance) =>
        Assert.Equal(stance, $"{StanceJudge.Of(Bodies.Of(joints), FromSide)}");

    [Theory]
    [InlineData("75,115 95,118 145,120 190,118 235,120", "LyingInBed")]
    [InlineData("135,118 138,118 150,120 190,118 235,120", "SittingInBed")]
    [InlineData("75,130 95,135 145,150 160,190 165,225", "OnEdge")]
    [InlineData("70,195 90,198 140,200 185,198 230,200", "Down")]
    [InlineData("140,200 142,198 150,195 - -", "Crouching")] // Short and round.
    [InlineData("-20,120 -5,120 25,120 45,120 58,120", "Standing")] // Leaning away from the middle.
    public void Body_SeenFromAbove(string joints, string stance) =>
        Assert.Equal(stance, $"{StanceJudge.Of(Bodies.Of(joints), FromAbove)}");

    [Fact]
    public void Sleeper_SeenFromTheFootOfTheBed_IsNotStanding() =>
        Assert.Equal(Stance.LyingInBed, StanceJudge.Of(Bodies.Of("160,58 160,72 160,118 160,160 160,205"), FromFoot));

    [Fact]
    public void HeadAndShoulders_AreABodyOnlyWhenTheyLieInTheBed()
    {
        Assert.NotNull(StanceJudge.UnderBlanket(Bodies.Of("75,115 95,116 - - -"), FromAbove));
        Assert.Null(StanceJudge.UnderBlanket(Bodies.Of("75,195 95,196 - - -"), FromAbove));
        Assert.Null(StanceJudge.UnderBlanket(Bodies.Of("75,115 95,116 - - -", score: 0.2f), FromAbove));
    }
}
