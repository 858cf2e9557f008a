using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Tests.Alarms;

public class BedAlarmsTests
{
    private readonly List<string> _log = [];
    private readonly List<Alarm> _changes = [];
    private BedAlarms _alarms = new(AlarmLimits.Of(Profile.Adult), new AlarmDelays());
    private int _second;

    [Theory]
    [InlineData(131, 15, "11 PulseHigh High Active")]
    [InlineData(130.9, 15, "11 PulseHigh Medium Active")]
    [InlineData(111, 15, "11 PulseHigh Medium Active")]
    [InlineData(40, 15, "11 PulseLow High Active")]
    [InlineData(70, 25, "11 BreathingHigh High Active")]
    [InlineData(70, 21, "11 BreathingHigh Medium Active")]
    [InlineData(70, 8, "11 BreathingLow High Active")]
    [InlineData(110.9, 20.9, null)]
    [InlineData(40.1, 8.1, null)]
    public void Adult_AtTheNews2Bands_AlarmsOnceAfterTenSeconds(double pulse, double breathing, string? expected)
    {
        Pass(100, Vital.Measured(pulse, 1), Vital.Measured(breathing, 1));
        Assert.Equal(expected, _log.SingleOrDefault());
    }

    [Fact]
    public void Excursion_ShorterThanTheDelay_RaisesNothing()
    {
        Pulse((10, 150), (11, 100), (10, 150));
        Assert.Empty(_log);
    }

    [Theory]
    [InlineData(9, 1, "12 PulseHigh High Active")]
    [InlineData(3, 2, "17 PulseHigh High Active")]
    [InlineData(8, 5, "16 PulseHigh High Active")]
    [InlineData(2, 3, "11 PulseHigh Medium Active")]
    public void Pulse_WaveringAroundALimit_AlarmsIfItIsPastItMostOfTheTime(
        int secondsPast,
        int secondsInside,
        string expected
    )
    {
        Pulse([
            .. Enumerable.Range(0, 40).Select(run => run % 2 == 0 ? (secondsPast, 134) : (secondsInside, (double?)127)),
        ]);
        Assert.Equal(expected, _log[^1]);
    }

    [Fact]
    public void Silence_WithinTheDelay_NeitherCountsNorRestartsIt()
    {
        Pulse((6, 150), (20, null), (5, 150));
        Assert.Equal(["31 PulseHigh High Active"], _log);
    }

    [Fact]
    public void Silence_OfSeveralMinutes_SeparatesTwoExcursions()
    {
        Pulse((10, 150), (200, null), (10, 150));
        Assert.DoesNotContain(_changes, alarm => alarm.Kind == AlarmKind.Physiological);
    }

    [Fact]
    public void Medium_HoveringAtItsLimit_StandsUntilWellInside()
    {
        Pulse((11, 112), (60, 109), (60, 112), (100, 107), (5, 100));
        Assert.Equal(["11 PulseHigh Medium Active", "236 PulseHigh Medium Cleared"], _log);
    }

    [Fact]
    public void Medium_JustInsideItsLimit_EndsAfterTwoMinutes()
    {
        Pulse((11, 112), (130, 107));
        Assert.Equal(["11 PulseHigh Medium Active", "131 PulseHigh Medium Cleared"], _log);
    }

    [Fact]
    public void High_AfterRecovery_LatchesUntilAcknowledged()
    {
        Pulse((11, 150), (100, 70));
        Assert.True(Acknowledge(AlarmName.PulseHigh));
        Assert.Equal(
            ["11 PulseHigh High Active", "111 PulseHigh High Acknowledged", "111 PulseHigh High Cleared"],
            _log
        );
        Assert.False(Acknowledge(AlarmName.PulseHigh));
    }

    [Fact]
    public void Acknowledged_WhileItLasts_EscalatesStepsDownAndClears()
    {
        Pulse((11, 120));
        Acknowledge(AlarmName.PulseHigh);
        Pulse((11, 150));
        Acknowledge(AlarmName.PulseHigh);
        Acknowledge(AlarmName.PulseHigh);
        Pulse((5, 120), (5, 80));
        string[] expected =
        [
            "11 Medium Active",
            "11 Medium Acknowledged",
            "22 High Active",
            "22 High Acknowledged",
            "27 Medium Acknowledged",
            "32 Medium Cleared",
        ];
        Assert.Equal(expected, _log.Select(line => line.Replace(" PulseHigh", "", StringComparison.Ordinal)));
    }

    [Fact]
    public void Restored_WithoutNumbers_StandsEvenWhenAcknowledged()
    {
        _alarms.Restore(new Alarm(AlarmName.PulseLow, AlarmPriority.High, AlarmState.Active, 38, 40));
        Acknowledge(AlarmName.PulseLow);
        Pulse((50, null), (5, 60));
        Assert.Equal(["0 PulseLow High Acknowledged", "55 PulseLow High Cleared"], _log);
    }

    [Fact]
    public void Silence_OfAnyKindAtAnyMoment_NeverMovesAPhysiologicalAlarm()
    {
        var random = new Random(6);
        int raised = 0;
        for (int run = 0; run < 3000; run++)
        {
            Pass(random.Next(1, 20), Vital.Measured(random.Next(36, 180), 1), Vital.Measured(random.Next(6, 40), 1));
            Acknowledge((AlarmName)random.Next(4));
            raised += _log.Count;
            _log.Clear();
            _changes.Clear();
            Silent(random.Next(70), (VitalStatus)random.Next(1, 9));
            Assert.DoesNotContain(_changes, alarm =>
                alarm is { Kind: AlarmKind.Physiological, Cause: not AlarmCause.Reminder }
            );
        }

        Assert.True(raised > 1000);
    }

    [Fact]
    public void Patient_WithoutANumberForAMinute_RaisesNoReadingUntilNumbersReturn()
    {
        Silent(30, VitalStatus.Motion);
        Silent(5, VitalStatus.NoSubject);
        Silent(30, VitalStatus.LowLight);
        Pass(1, Vital.Measured(70, 1), Vital.Silent(VitalStatus.WeakSignal));
        Silent(1, VitalStatus.WeakSignal);
        Pass(3, Vital.Measured(70, 1), Vital.Silent(VitalStatus.WeakSignal));
        Assert.Equal(["60 NoReading Medium Active", "70 NoReading Medium Cleared"], _log);
    }

    [Fact]
    public void CoveredFace_OverABreathingChest_IsAPatientWithoutAReading()
    {
        _alarms = new BedAlarms(AlarmLimits.Of(Profile.Adult), new AlarmDelays(BedEmptySeconds: 20));
        Pass(100, Vital.Silent(VitalStatus.NoSubject), Vital.Measured(15, 1));
        Assert.Equal(["60 NoReading Medium Active"], _log);
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData(20, "20 BedEmpty Medium Active")]
    public void EmptyBed_ByDayAndInTheDark_AlarmsOnlyIfAskedTo(int? seconds, string? expected)
    {
        _alarms = new BedAlarms(AlarmLimits.Of(Profile.Adult), new AlarmDelays(BedEmptySeconds: seconds));
        BedReading empty = BedReading.OfNobody("main", 0);
        Vital dark = Vital.Silent(VitalStatus.LowLight);
        Pass(200, empty);
        Pass(200, empty with { Pulse = dark, Breathing = dark });
        Assert.Equal(expected, _log.SingleOrDefault());
    }

    [Fact]
    public void Camera_Lost_RaisesItsOwnAlarmOnly()
    {
        Silent(200, VitalStatus.NoCamera);
        _alarms.Reset([]);
        Silent(3, VitalStatus.Acquiring);
        Assert.Equal(["10 CameraLost Medium Active", "203 CameraLost Medium Cleared"], _log);
    }

    [Fact]
    public void Pause_ClearsNoReading_AndRaisesNothing()
    {
        Silent(60, VitalStatus.Motion);
        Silent(500, VitalStatus.Paused);
        Assert.Equal(["60 NoReading Medium Active", "61 NoReading Medium Cleared"], _log);
    }

    [Fact]
    public void SiteBody_WithBreathingAndNoPulse_HasAReading()
    {
        _alarms = new BedAlarms(AlarmLimits.Of(Profile.Adult), new AlarmDelays(), Site.Body);
        Pulse((200, null));
        Assert.Empty(_log);
    }

    [Theory]
    [InlineData(Profile.Newborn, 70, 190)]
    [InlineData(Profile.Infant, 80, 160)]
    [InlineData(Profile.Child, 60, 130)]
    [InlineData(Profile.Adult, 60, 100)]
    public void Profile_OverItsUsualRestingPulse_IsQuiet(Profile profile, double slowest, double fastest)
    {
        _alarms = new BedAlarms(AlarmLimits.Of(profile), new AlarmDelays { BreathingUnseenSeconds = null });
        Pass(60, Vital.Measured(slowest, 1), Vital.Silent(VitalStatus.Acquiring));
        Pass(60, Vital.Measured(fastest, 1), Vital.Silent(VitalStatus.Acquiring));
        Assert.Empty(_log);
    }

    private static BedReading InBed(Vital pulse, Vital breathing) =>
        new("main", 0, pulse, breathing) { Presence = Presence.InBed, IsPatientExpected = true };

    private void Pulse(params (int Seconds, double? Bpm)[] runs) =>
        Array.ForEach(runs, run =>
            Pass(
                run.Seconds,
                run.Bpm is { } bpm ? Vital.Measured(bpm, 1) : Vital.Silent(VitalStatus.WeakSignal),
                Vital.Measured(15, 1)
            )
        );

    /// <summary>As <see cref="Ward"/> reports it: a pause hides the presence, and a lost camera is flagged.</summary>
    private void Silent(int seconds, VitalStatus reason) =>
        Pass(
            seconds,
            InBed(Vital.Silent(reason), Vital.Silent(reason)) with
            {
                Presence = reason == VitalStatus.Paused ? Presence.Unknown : Presence.InBed,
                IsCameraLost = reason == VitalStatus.NoCamera,
            }
        );

    private void Pass(int seconds, Vital pulse, Vital breathing) => Pass(seconds, InBed(pulse, breathing));

    private void Pass(int seconds, BedReading reading)
    {
        for (int i = 0; i < seconds; i++)
        {
            List<Alarm> changes = [];
            _second++;
            _alarms.Update(reading with { Second = _second }, changes);
            Note(changes);
        }
    }

    private bool Acknowledge(AlarmName name)
    {
        List<Alarm> changes = [];
        bool stood = _alarms.Acknowledge(name, changes);
        Note(changes);
        return stood;
    }

    private void Note(List<Alarm> changes)
    {
        _changes.AddRange(changes);
        _log.AddRange(changes.Select(alarm => $"{_second} {alarm.Name} {alarm.Priority} {alarm.State}"));
    }
}
