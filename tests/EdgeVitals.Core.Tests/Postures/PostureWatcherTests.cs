using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Postures;

namespace EdgeVitals.Core.Tests.Postures;

public class PostureWatcherTests
{
    private static readonly Box BodyInBed = PaintedRoom.Around(Bodies.InBed);
    private static readonly Box BodyOnFloor = PaintedRoom.Around(Bodies.OnFloor);

    [Fact]
    public void Patient_WhoGetsUp_IsFollowedOutOfBed()
    {
        using var room = new PaintedRoom();

        Assert.Equal(new(Posture.Lying, PatientPlace.InBed, false), room.Show(15, Bodies.InBed)[^1]);
        Assert.Equal(new(Posture.Sitting, PatientPlace.InBed, false), room.Show(3, Bodies.Sitting)[^1]);
        Assert.Equal(new(Posture.OnEdge, PatientPlace.InBed, false), room.Show(3, Bodies.OnEdge)[^1]);
        Assert.Equal(new(Posture.Standing, PatientPlace.OutOfBed, false), room.Show(30, Bodies.Standing)[^1]);
        Assert.Equal(new(Posture.Unknown, PatientPlace.Unknown, false), room.Show(30)[^1]);
        Assert.Equal(new(Posture.Lying, PatientPlace.InBed, false), room.Show(3, Bodies.InBed)[^1]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Fall_IsOnTheFloorAfterSomeSeconds_UntilTheyStand(bool wasInBed)
    {
        using var room = new PaintedRoom();
        room.Show(15, wasInBed ? Bodies.InBed : Bodies.Standing);

        PostureSighting[] fallen = room.Show(120, Bodies.OnFloor);

        Assert.DoesNotContain(fallen[..6], second => second.IsSomeoneOnFloor);
        Assert.All(fallen[11..], second => Assert.Equal(new(Posture.OnFloor, PatientPlace.OutOfBed, true), second));
        Assert.False(room.Show(4, Bodies.Standing)[^1].IsSomeoneOnFloor);
    }

    [Fact]
    public void Someone_OnTheFloorFromTheStart_IsFound()
    {
        using var room = new PaintedRoom();

        Assert.True(room.Show(12, Bodies.OnFloor)[^1].IsSomeoneOnFloor);
    }

    [Fact]
    public void Someone_WhoIsDownForAMoment_IsNotOnTheFloor()
    {
        using var room = new PaintedRoom();
        PostureSighting[] all =
        [
            .. room.Show(10, Bodies.Standing),
            .. room.Show(4, Bodies.OnFloor),
            .. room.Show(30, Bodies.Standing),
        ];

        Assert.DoesNotContain(all, second => second.IsSomeoneOnFloor);
    }

    [Fact]
    public void Faint_ThatTheModelLoses_IsJudgedByTheHeap()
    {
        using var room = new PaintedRoom();
        room.Show(1);
        room.Show(10, Bodies.Standing);

        Assert.True(room.ShowUnfound(13, new Box(110, 170, 80, 60))[^1].IsSomeoneOnFloor);
    }

    [Fact]
    public void Fall_WithoutTheModel_IsSeenByItsMotion()
    {
        using var room = new PaintedRoom { IsAvailable = false };
        room.ShowUnfound(15, BodyInBed);

        Assert.All(room.ShowUnfound(120, BodyOnFloor)[18..], second => Assert.True(second.IsSomeoneOnFloor));
        Assert.Equal(0, room.Looks);
    }

    [Fact]
    public void Quilt_ThatFallsFromSomeoneWhoBreathes_IsNobody()
    {
        using var room = new PaintedRoom { IsBreathingInBed = true };
        room.ShowUnfound(15, BodyInBed);

        Assert.DoesNotContain(room.ShowUnfound(60, BodyOnFloor), second => second.IsSomeoneOnFloor);
    }

    [Fact]
    public void Quilt_ThatFallsFromSomeoneWhoIsThenSeen_IsNobody()
    {
        using var room = new PaintedRoom();
        room.ShowUnfound(15, BodyInBed);
        room.Things = [BodyOnFloor];
        room.Found = [Bodies.InBed];

        Assert.DoesNotContain(room.Pass(60), second => second.IsSomeoneOnFloor);
    }

    [Fact]
    public void Pillow_ThatFalls_IsNobody()
    {
        using var room = new PaintedRoom();
        room.ShowUnfound(15, new Box(60, 100, 60, 35));

        Assert.DoesNotContain(room.ShowUnfound(60, new Box(60, 180, 60, 35)), second => second.IsSomeoneOnFloor);
    }

    [Fact]
    public void Place_ThatSomethingHasLeft_IsNoHeap()
    {
        using var room = new PaintedRoom { IsAvailable = false };
        room.ShowUnfound(15, BodyOnFloor);

        Assert.DoesNotContain(room.ShowUnfound(60), second => second.IsSomeoneOnFloor);
    }

    [Fact]
    public void Visitor_WhoSitsOnTheBedAndGoes_IsNotThePatient()
    {
        using var room = new PaintedRoom { IsBreathingInBed = true };
        room.Show(15);
        PostureSighting[] visit =
        [
            .. room.Show(3, Bodies.Of("300,60 300,80 300,130 300,175 300,220")),
            .. room.Show(3, Bodies.Of("220,40 220,60 220,110 220,155 220,200")),
            .. room.Show(30, Bodies.OnEdge),
            .. room.Show(5, Bodies.Standing),
            .. room.Show(20),
        ];

        Assert.All(visit, second => Assert.Equal(default, second));
    }

    [Fact]
    public void Visitor_WhoFaints_IsOnTheFloorBesideAPatientInBed()
    {
        using var room = new PaintedRoom { IsBreathingInBed = true };
        room.Show(15, Bodies.InBed);
        room.Show(5, Bodies.InBed, Bodies.Standing);

        Assert.Equal(new(Posture.Lying, PatientPlace.InBed, true), room.Show(12, Bodies.InBed, Bodies.OnFloor)[^1]);
    }

    [Fact]
    public void StillRoom_CostsNoLookAndNoMemory_EvenWhenDimmed()
    {
        using var room = new PaintedRoom();
        room.Show(15, Bodies.InBed);
        int looks = room.Looks;
        room.Light = 0.8f;
        room.Pass(1);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int second = 0; second < 300; second++)
        {
            room.NextSecond();
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(looks, room.Looks);
    }

    [Fact]
    public void EndlessMovement_IsLookedAtWithinTheRation()
    {
        using var room = new PaintedRoom();
        for (int second = 0; second < 100; second++)
        {
            room.ShowUnfound(1, BodyInBed with { Y = 90 + (second % 2 * 20) });
        }

        Assert.InRange(room.Looks, 100, 140);
    }

    [Fact]
    public void Look_ThatIsNeverFinished_HoldsNothingUp()
    {
        using var room = new PaintedRoom { LeavesLooksUnfinished = true };
        room.ShowUnfound(15, BodyInBed);

        Assert.True(room.ShowUnfound(20, BodyOnFloor)[^1].IsSomeoneOnFloor);
        Assert.Equal(1, room.Looks);
    }
}
