using EdgeVitals.Faces.Examining;
using EdgeVitals.Faces.Patients;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Messages;
using static EdgeVitals.Tests.Faces.FaceKit;

namespace EdgeVitals.Tests.Faces;

public class RecognitionTests
{
    private static readonly EnrolledFace[] Two = [new("a", Print(0)), new("b", Print(1))];

    [Theory]
    [InlineData(2, 0.44f, "0")]
    [InlineData(2, 0.46f, null)]
    [InlineData(500, 0.40f, "0")]
    [InlineData(500, 0.42f, null)]
    public void Picture_IsNamedWithinALimit_ThatTightensAsTheGalleryGrows(int enrolled, float distance, string? name)
    {
        EnrolledFace[] gallery = [.. Enumerable.Range(0, enrolled).Select(i => new EnrolledFace($"{i}", Print(i)))];
        Assert.Equal(name, Recognition.OfPicture(Print(0, distance), gallery).Patient);
    }

    [Fact]
    public void Picture_NearlyAsLikeTheRunnerUp_GetsNoName()
    {
        EnrolledFace[] siblings = [new("a", Print(0)), new("b", Print(0, 0.6f))];
        Assert.Equal(Recognition.None(NoNameReason.Ambiguous), Recognition.OfPicture(Print(0, 0.28f), siblings));
        Assert.Equal("a", Recognition.OfPicture(Print(0, 0.25f), siblings).Patient);
    }

    /// <summary>A frame is a or b, ? for one that is a little too unlike a, or x for a stranger.</summary>
    [Theory]
    [InlineData("aaa", "a")]
    [InlineData("aa", null)]
    [InlineData("aaaaaa???", "a")]
    [InlineData("aaaaa????", null)]
    [InlineData("aaaaaaaaaaaaaab", null)]
    [InlineData("aaaaaaaaxx", null)]
    [InlineData("xxx", null)]
    public void Frames_GiveANameOnlyIfTheyAgree(string frames, string? name)
    {
        FacePrint[] prints =
        [
            .. frames.Select(frame =>
                frame switch
                {
                    'a' => Print(0, 0.3f),
                    'b' => Print(1),
                    '?' => Print(0, 0.5f),
                    _ => Print(2),
                }
            ),
        ];
        Recognition recognition = Recognition.OfFrames(prints, Two);
        Assert.Equal((name, name is null), (recognition.Patient, recognition.Reason is not null));
    }

    [Theory]
    [InlineData(Opening.Open, 0.35, 0.1, 0.35)]
    [InlineData(Opening.Closed, 0.1, 0.35, 0.1)]
    public void Eyes_OverSeveralFrames_AreAsInMost(Opening eyes, params double[] openings) =>
        Assert.Equal(
            eyes,
            Findings.Of([.. openings.Select(opening => new FaceLook(null) { EyeOpening = opening })]).Eyes
        );
}
