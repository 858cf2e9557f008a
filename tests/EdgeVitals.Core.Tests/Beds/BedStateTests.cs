using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Tests.Alarms;

namespace EdgeVitals.Core.Tests.Beds;

public class BedStateTests
{
    [Theory]
    [InlineData(Presence.Unknown, false)]
    [InlineData(Presence.InBed, true, Passage.Stirred)]
    [InlineData(Presence.Unknown, false, Passage.Stirred, Passage.MoverGone)]
    [InlineData(Presence.Empty, false, Passage.Left)]
    public void NewBed_FollowsItsMovements(Presence presence, bool isExpected, params Passage[] passages) =>
        Assert.Equal((presence, isExpected), After(new WatchedBed(), passages));

    [Theory]
    [InlineData(Presence.InBed, true)]
    [InlineData(Presence.InBed, true, Passage.Uncovered)]
    [InlineData(Presence.InBed, true, Passage.MoverGone)]
    [InlineData(Presence.Unknown, true, Passage.MayHaveLeft)]
    [InlineData(Presence.InBed, true, Passage.MayHaveLeft, Passage.Stirred)]
    [InlineData(Presence.Empty, false, Passage.Left)]
    [InlineData(Presence.InBed, true, Passage.Left, Passage.LayDown)]
    [InlineData(Presence.Empty, false, Passage.Left, Passage.LayDown, Passage.MoverGone)]
    public void Patient_WhoGaveAVital_IsGoneOnlyAfterAPlainDeparture(
        Presence presence,
        bool isExpected,
        params Passage[] passages
    ) => Assert.Equal((presence, isExpected), After(new WatchedBed().See(5, Seen.Well), passages));

    [Fact]
    public void Departure_AfterWhichAVitalOrAFaceIsFoundInTheBed_WasSomeoneElses() =>
        Assert.All([Seen.Well, Seen.Nothing with { IsFaceInBed = true }], found =>
        {
            WatchedBed bed = new WatchedBed().See(5, Seen.Well).See(1, Seen.Passing(Passage.Left)).See(7, found);
            Assert.Equal((Presence.InBed, true), After(bed, []));
        });

    [Fact]
    public void Patient_WhoHasNotBreathedFor15Seconds_IsNotTheOneWhoLeaves()
    {
        WatchedBed bed = new WatchedBed().See(5, Seen.Well).See(13, Seen.Stopped).See(3, Seen.Moving);
        Assert.Equal((Presence.Unknown, true), After(bed, [Passage.Left]));
    }

    [Theory]
    [InlineData(5, Presence.InBed)]
    [InlineData(6, Presence.Unknown)]
    public void Camera_ThatWasLostForLongEnoughToLeave_MakesPresenceUnknown(int seconds, Presence presence) =>
        Assert.Equal((presence, true), After(new WatchedBed().See(5, Seen.Well).See(seconds, Seen.Lost), []));

    [Fact]
    public void Chest_ThatWasNeverSeenToBreathe_HasNoTimeWithoutBreath() =>
        Assert.Equal(0, new WatchedBed().Admit().See(60, Seen.Stopped).Reading.SecondsWithoutBreath);

    private static (Presence, bool) After(WatchedBed bed, Passage[] passages)
    {
        foreach (Passage passage in passages)
        {
            bed.See(1, Seen.Passing(passage)).See(30, Seen.Nothing);
        }

        BedReading reading = bed.See(600, Seen.Nothing).Reading;
        return (reading.Presence, reading.IsPatientExpected);
    }
}
