using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Tests.Alarms;

/// <summary>Each row of the promise in docs/alarms.md, for an admitted patient who was well for 100 s.</summary>
public class PromiseTests
{
    private readonly WatchedBed _bed = new WatchedBed().Admit().See(100, Seen.Well);

    [Fact]
    public void Breathing_WithinItsLimits_IsQuietWithOrWithoutAPulse() =>
        Assert.Empty(_bed.See(3600, Seen.Well).See(3600, Seen.Rates(null, 15)).Sounded);

    [Fact]
    public void Chest_ThatHasStopped_IsRedAfter20SecondsOfStillness() =>
        Assert.Equal(["118 NoBreathing"], _bed.See(40, Seen.Stopped).Sounded);

    [Fact]
    public void Chest_ThatHasStoppedBehindGapsAndGlare_IsRedALittleLater() =>
        Assert.Equal(
            ["127 NoBreathing"],
            _bed.Alternate(2, (8, Seen.Stopped), (3, Seen.Lost)).See(9, Seen.Stopped).Sounded
        );

    [Fact]
    public void Glimpses_OfAStillChest_NeverAddUpToRed() =>
        Assert.Equal(["160 NoReading"], _bed.Alternate(50, (2, Seen.Stopped), (8, Seen.Repeated)).Sounded);

    [Fact]
    public void Gasps_AreRedOnce_AndNeverCountAsRecovery()
    {
        _bed.Alternate(2, (4, Seen.Gasping), (4, Seen.Stopped)).Acknowledge(AlarmName.BreathingLow);
        _bed.Alternate(4, (4, Seen.Gasping), (4, Seen.Stopped));

        Assert.Equal(["101 Gasping"], _bed.Sounded);
        Assert.Equal(AlarmCause.Gasping, _bed.Standing.Single().Alarm.Cause);
        Assert.Equal(
            ["101 Gasping", "162 NoBreathing"],
            _bed.See(14, Seen.Stopped with { Pulse = Seen.Well.Pulse }).Sounded
        );
    }

    [Theory]
    [InlineData(nameof(Seen.Hidden), "160 NoReading")]
    [InlineData(nameof(Seen.Repeated), "160 NoReading")]
    [InlineData(nameof(Seen.Dark), "160 NoReading")]
    [InlineData(nameof(Seen.Black), "127 NoReading")]
    [InlineData(nameof(Seen.Covered), "120 Covered")]
    [InlineData(nameof(Seen.Slow), "130 Slow")]
    [InlineData(nameof(Seen.Lost), "110 CameraLost")]
    [InlineData(nameof(Seen.PulseOnly), "210 BreathingUnseen")]
    [InlineData(nameof(Seen.Moving), "210 NoReading")]
    public void Patient_WhoCannotBeSeenToBreathe_IsAmberOnceAndAgain15MinutesAfterAnAnswer(string what, string expected)
    {
        var seen = (Observation)typeof(Seen).GetProperty(what)!.GetValue(null)!;
        Alarm alarm = _bed.See(400, seen).Standing.Single().Alarm;
        _bed.Acknowledge(alarm.Name).See(500, seen).Restart().See(500, seen);

        Assert.Equal([expected, "1400 Reminder"], _bed.Sounded);
        Assert.Equal((AlarmPriority.Medium, alarm.Cause), (alarm.Priority, _bed.Events[^1].Alarm.RemindsOf));
    }

    [Fact]
    public void Camera_ThatFailsForMomentsAtATime_RunsTheClock() =>
        Assert.Equal(["160 NoReading"], _bed.Alternate(20, (8, Seen.Lost), (4, Seen.Glare)).Sounded);

    [Fact]
    public void Patient_WhoIsPlainlyAwake_IsAnAdvisoryThatSoundsAfter10Minutes()
    {
        _bed.Alternate(70, (3, Seen.Moving), (7, Seen.Glare));

        Assert.Equal((160, true), (_bed.Events[0].T, _bed.Events[0].Alarm.IsAdvisory));
        Assert.Equal(["700 NoReading"], _bed.Sounded);
    }

    [Fact]
    public void Patient_WhoWasAwakeAndGoesStill_SoundsWithinAMinute() =>
        Assert.Equal(
            ["253 NoReading"],
            _bed.Alternate(11, (3, Seen.Moving), (7, Seen.Glare)).See(60, Seen.Glare).Sounded
        );

    [Fact]
    public void Patient_OutOfBed_IsAnAdvisoryThatSoundsAfter15MinutesAndEndsWithTheirReturn()
    {
        _bed.See(1, Seen.Passing(Passage.Left)).See(1000, Seen.Nothing).See(3, Seen.Well);

        Assert.Equal(["1006 NotReturned"], _bed.Sounded);
        Assert.Equal(
            (107, AlarmName.BedEmpty, true),
            (_bed.Events[0].T, _bed.Events[0].Alarm.Name, _bed.Events[0].Alarm.IsAdvisory)
        );
        Assert.Empty(_bed.Standing);
    }

    [Fact]
    public void Patient_WhoComesBackAndGivesNoVital_Sounds()
    {
        _bed.See(1, Seen.Passing(Passage.Left)).See(99, Seen.Nothing).See(1, Seen.Passing(Passage.LayDown));
        Assert.Equal(["260 NoReading"], _bed.See(100, Seen.Nothing).Sounded);
    }

    [Theory]
    [InlineData("a pause")]
    [InlineData("a restart")]
    public void Patient_WhoMayHaveComeBackUnseen_IsExpectedInTheBed(string blind)
    {
        _bed.See(1, Seen.Passing(Passage.Left)).See(49, Seen.Nothing);
        _ = blind == "a pause" ? _bed.See(50, Seen.Paused) : _bed.See(50, Seen.Nothing).Restart();
        Assert.Equal(["260 NoReading"], _bed.See(100, Seen.Nothing).Sounded);
    }

    [Fact]
    public void Chest_ThatWasHiddenBeforeARestart_IsNotRedAfterIt() =>
        Assert.Equal(
            ["220 BreathingUnseen"],
            _bed.See(10, Seen.PulseOnly).Restart().See(200, Seen.Stopped with { Pulse = Seen.Well.Pulse }).Sounded
        );

    [Fact]
    public void Pulse_ThatIsSlowInShortBursts_RaisesItsAlarm() =>
        Assert.Equal(
            ["344 PulseLow"],
            _bed.See(200, Seen.Rates(null, 15))
                .Alternate(4, (2, Seen.Rates(32, 15)), (40, Seen.Rates(null, 15)))
                .Sounded
        );

    [Fact]
    public void Rate_ThatHoversAtItsLimit_SoundsOnce() =>
        Assert.Equal(
            ["111 BreathingHigh"],
            _bed.Alternate(20, (30, Seen.Rates(70, 22)), (60, Seen.Rates(70, 19))).Sounded
        );
}
