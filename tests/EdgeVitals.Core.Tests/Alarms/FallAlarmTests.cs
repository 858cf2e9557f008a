using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Postures;

namespace EdgeVitals.Core.Tests.Alarms;

public class FallAlarmTests
{
    private static readonly Observation Lying = In(Seen.Well, Posture.Lying, PatientPlace.InBed);
    private static readonly Observation Sitting = In(Seen.Well, Posture.Sitting, PatientPlace.InBed);
    private static readonly Observation OnEdge = In(Seen.Well, Posture.OnEdge, PatientPlace.InBed);
    private static readonly Observation Standing = In(Seen.Nothing, Posture.Standing, PatientPlace.OutOfBed);
    private static readonly Observation Fallen = Seen.Nothing with
    {
        Person = new PostureSighting(Posture.OnFloor, PatientPlace.OutOfBed, IsSomeoneOnFloor: true),
    };

    [Fact]
    public void Fall_IsRed_EmptiesTheBed_AndLatchesUntilItIsOverAndAcknowledged()
    {
        WatchedBed bed = new WatchedBed().Admit().See(20, Lying).See(10, Fallen);
        Assert.Equal((Posture.OnFloor, Presence.Empty), (bed.Reading.Posture, bed.Reading.Presence));

        bed.See(60, Lying).See(60, Seen.Paused).Restart().See(60, Lying);
        Assert.Equal(["21 OnFloor"], bed.Sounded);
        Assert.Equal(AlarmPriority.High, Assert.Single(bed.Standing).Alarm.Priority);

        Assert.Empty(bed.Acknowledge(AlarmName.BedEmpty).See(1, Lying).Standing);
    }

    [Fact]
    public void Fall_ThatIsAcknowledgedAndGoesOn_RemindsThroughARestart()
    {
        WatchedBed bed = new WatchedBed().Admit().See(20, Lying).See(10, Fallen).Acknowledge(AlarmName.BedEmpty);

        bed.See(100, Fallen).Restart().See(10, Seen.Nothing).See(500, Fallen);

        Assert.Equal(["21 OnFloor", "630 Reminder"], bed.Sounded);
        Assert.Equal(AlarmCause.OnFloor, Assert.Single(bed.Standing).Alarm.RemindsOf);
    }

    [Fact]
    public void Fall_StillThereAfterAPause_SoundsAgain()
    {
        WatchedBed bed = new WatchedBed().Admit().See(10, Fallen).Acknowledge(AlarmName.BedEmpty);

        Assert.Equal(["1 OnFloor", "41 OnFloor"], bed.See(30, Seen.Paused).See(5, Fallen).Sounded);
    }

    [Fact]
    public void Visitor_OnTheFloor_SoundsWithoutAnAdmission_AndLeavesThePatientInBed()
    {
        Observation beside = Lying with { Person = Lying.Person with { IsSomeoneOnFloor = true } };
        WatchedBed bed = new WatchedBed().See(20, Lying).See(20, beside);

        Assert.Equal(["21 OnFloor"], bed.Sounded);
        Assert.Equal((Posture.Lying, Presence.InBed), (bed.Reading.Posture, bed.Reading.Presence));
    }

    [Fact]
    public void BedExit_WarnsFirst_AndThenGetsGraver()
    {
        WatchedBed bed = Watched().See(20, Lying).See(5, Sitting).See(5, OnEdge).See(10, Standing).See(5, Fallen);

        Assert.Equal(["21 GettingUp", "33 LeftBed", "41 OnFloor"], bed.Sounded);
        Assert.Equal(
            [AlarmPriority.Medium, AlarmPriority.High, AlarmPriority.High],
            bed.Events.Select(raised => raised.Alarm.Priority)
        );
    }

    [Fact]
    public void BedExit_TurnedOff_IsOnlyAnAdvisory()
    {
        WatchedBed bed = new WatchedBed().Admit().See(20, Lying).See(5, Sitting).See(5, OnEdge).See(30, Standing);

        Assert.Empty(bed.Sounded);
        Assert.True(Assert.Single(bed.Standing).Alarm.IsAdvisory);
    }

    [Fact]
    public void GettingUp_EndsWithLyingDown_AndSoundsAgainAtTheEdge()
    {
        WatchedBed bed = Watched().See(20, Lying).See(5, Sitting).See(5, Lying);
        Assert.Empty(bed.Standing);

        bed.See(5, Sitting).Acknowledge(AlarmName.BedEmpty).See(30, Sitting).See(5, OnEdge);
        Assert.Equal(["21 GettingUp", "31 GettingUp", "66 GettingUp"], bed.Sounded);
    }

    [Fact]
    public void LeftBed_Latches_AndEndsOnceAcknowledgedAndBack()
    {
        WatchedBed bed = Watched()
            .See(20, Lying)
            .See(10, Standing)
            .Acknowledge(AlarmName.BedEmpty)
            .See(60, Seen.Nothing);
        Assert.Equal(AlarmCause.LeftBed, Assert.Single(bed.Standing).Alarm.Cause);

        Assert.Empty(bed.See(10, Lying).Standing);
        Assert.Equal(AlarmState.Active, Assert.Single(bed.See(10, Standing).See(60, Lying).Standing).Alarm.State);
    }

    [Fact]
    public void LeftBed_WithoutAPosture_FollowsFromTheMotion()
    {
        WatchedBed bed = Watched().See(20, Seen.Well).See(1, Seen.Passing(Passage.Left)).See(10, Seen.Nothing);

        Assert.Equal(["27 LeftBed"], bed.Sounded);
    }

    [Fact]
    public void Patient_WhomANurseSatUpOrTookOutInAPause_RaisesNoExit()
    {
        WatchedBed bed = Watched().See(20, Lying).See(30, Seen.Paused).See(2, Seen.Nothing).See(120, Sitting);
        bed.See(30, Seen.Paused).See(120, Standing);

        Assert.Empty(bed.Sounded);
    }

    [Fact]
    public void Skeleton_BesideABedThatStillBreathes_IsNoDeparture()
    {
        WatchedBed bed = new WatchedBed().Admit().See(20, Lying).See(30, Seen.Well with { Person = Standing.Person });

        Assert.Equal(Presence.InBed, bed.Reading.Presence);
    }

    [Fact]
    public void Skeleton_BesideAChestThatHasStopped_DoesNotEndItsAlarm()
    {
        WatchedBed bed = new WatchedBed().Admit().See(20, Lying).See(15, Seen.Stopped);

        bed.See(15, Seen.Stopped with { Person = Standing.Person });

        Assert.Equal(AlarmCause.NoBreathing, Assert.Single(bed.Standing).Alarm.Cause);
    }

    [Fact]
    public void Posture_WhileNothingCanBeSeen_IsUnknown() =>
        Assert.Equal(
            Posture.Unknown,
            new WatchedBed().See(1, Seen.Black with { Person = Lying.Person }).Reading.Posture
        );

    private static WatchedBed Watched() => new WatchedBed { IsBedExitOn = true }.Admit();

    private static Observation In(Observation seen, Posture posture, PatientPlace place) =>
        seen with
        {
            Person = new PostureSighting(posture, place, IsSomeoneOnFloor: false),
        };
}
