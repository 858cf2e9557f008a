using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;

namespace EdgeVitals.Core.Tests.Alarms;

/// <summary>An acknowledgement, an advisory and a pause never quiet a bed for good.</summary>
public class SoundingAgainTests
{
    private static readonly Vital Faceless = Vital.Silent(VitalStatus.NoSubject),
        Weak = Vital.Silent(VitalStatus.WeakSignal);
    private static readonly BedReading Well = new("b", 0, Vital.Measured(70, 1), Vital.Measured(15, 1))
    {
        Presence = Presence.InBed,
        IsPatientExpected = true,
    };
    private static readonly BedReading Paused = new(
        "b",
        0,
        Vital.Silent(VitalStatus.Paused),
        Vital.Silent(VitalStatus.Paused)
    )
    {
        IsPatientExpected = true,
    };

    private readonly List<Alarm> _changes = [];
    private BedAlarms _alarms = new(AlarmLimits.Of(Profile.Adult), new AlarmDelays());

    [Theory]
    [InlineData(135, 190, true)]
    [InlineData(135, 156, true)]
    [InlineData(135, 150, false)]
    [InlineData(39, 31, true)]
    [InlineData(39, 36, false)]
    public void Pulse_AfterItsAlarmWasAcknowledged_SoundsAgainIfMarkedlyWorse(double seen, double later, bool sounds)
    {
        AlarmName name = Assert.Single(Pass(15, WithPulse(seen))).Name;
        _alarms.Acknowledge(name, _changes);
        Assert.Equal(
            sounds ? [(AlarmState.Active, AlarmCause.Worse, later)] : [],
            Pass(60, WithPulse(later)).Select(alarm => (alarm.State, alarm.Cause!.Value, alarm.Value!.Value))
        );
    }

    [Fact]
    public void Pulse_ThatWorsensOverARestart_SoundsAgain()
    {
        _alarms.Restore(new Alarm(AlarmName.PulseHigh, AlarmPriority.High, AlarmState.Acknowledged, 135, 131));
        Assert.Equal(AlarmCause.Worse, Assert.Single(Pass(15, WithPulse(190))).Cause);
    }

    [Theory]
    [InlineData(140, true)]
    [InlineData(115, false)]
    public void Acknowledged_ThatStillStandsAfterTenMinutes_SoundsAgainAtHighPriority(double bpm, bool sounds)
    {
        Pass(15, WithPulse(bpm));
        _alarms.Acknowledge(AlarmName.PulseHigh, _changes);
        Assert.Empty(Pass(599, WithPulse(bpm)));
        Assert.Equal(sounds ? [AlarmCause.Reminder] : [], Pass(1, WithPulse(bpm)).Select(alarm => alarm.Cause!.Value));
    }

    [Fact]
    public void Reminder_ThatFallsInAPause_SoundsAtItsEnd()
    {
        Pass(15, WithPulse(140));
        _alarms.Acknowledge(AlarmName.PulseHigh, _changes);
        Assert.Empty(Pass(900, Paused));
        Assert.Equal(AlarmCause.Reminder, Assert.Single(Pass(1, Well with { Pulse = Weak })).Cause);
    }

    [Fact]
    public void Breathing_ThatStopsAfterItsAlarmWasAcknowledged_SoundsEachTime()
    {
        Pass(15, Well with { Breathing = Vital.Measured(7, 1) });
        for (int stop = 0; stop < 2; stop++)
        {
            _alarms.Acknowledge(AlarmName.BreathingLow, _changes);
            Assert.Empty(Pass(3, Well with { Breathing = Weak, SecondsWithoutBreath = 19 }));
            Assert.Equal(
                new Alarm(AlarmName.BreathingLow, AlarmPriority.High, AlarmState.Active, 0, 8)
                {
                    Cause = AlarmCause.NoBreathing,
                },
                Assert.Single(Pass(30, Well with { Breathing = Weak, SecondsWithoutBreath = 20 }))
            );
        }

        _alarms.Acknowledge(AlarmName.BreathingLow, _changes);
        Assert.Equal(AlarmState.Cleared, Assert.Single(Pass(5, Well)).State);
    }

    [Fact]
    public void NoBreathing_WithALongerTimeSet_WaitsForIt()
    {
        _alarms = new BedAlarms(AlarmLimits.Of(Profile.Adult), new AlarmDelays { NoBreathingSeconds = 45 });
        Assert.Empty(Pass(1, Well with { Breathing = Weak, SecondsWithoutBreath = 44 }));
        Assert.Single(Pass(1, Well with { Breathing = Weak, SecondsWithoutBreath = 45 }));
    }

    [Fact]
    public void Advisory_EvenIfAcknowledged_SoundsOnceBreathingIsLostToo()
    {
        Assert.True(Assert.Single(Pass(100, Well with { Pulse = Faceless })).IsAdvisory);
        _alarms.Acknowledge(AlarmName.NoReading, _changes);
        Assert.Empty(Pass(59, Well with { Pulse = Faceless, Breathing = Weak }));
        Assert.True(
            Pass(1, Well with { Pulse = Faceless, Breathing = Weak })
                is [{ State: AlarmState.Active, IsAdvisory: false }]
        );
        Assert.True(Pass(3, Well with { Pulse = Faceless }) is [{ State: AlarmState.Cleared }]);
    }

    [Fact]
    public void VanishedPulse_OverARestart_IsNotClearedByBreathing()
    {
        Pass(30, Well);
        Alarm raised = Assert.Single(Pass(60, Well with { Pulse = Weak }));
        _alarms = new BedAlarms(AlarmLimits.Of(Profile.Adult), new AlarmDelays());
        _alarms.Restore(raised);
        Assert.Equal((false, AlarmCause.PulseVanished), (raised.IsAdvisory, raised.Cause));
        Assert.Empty(Pass(200, Well with { Pulse = Weak }));
    }

    [Fact]
    public void NoReading_OfAPatientWhoIsExpected_OutlastsAnyStillness()
    {
        BedReading unseen = Well with { Pulse = Faceless, Breathing = Faceless, Presence = Presence.Unknown };
        Assert.True(Pass(3600, unseen) is [{ Name: AlarmName.NoReading, IsAdvisory: false }]);
        Assert.True(
            Pass(1, unseen with { Presence = Presence.Empty, IsPatientExpected = false })
                is [{ State: AlarmState.Cleared }]
        );
    }

    [Fact]
    public void Camera_ThatDiesDuringAPause_IsReported() =>
        Assert.Equal(AlarmName.CameraLost, Assert.Single(Pass(100, Paused with { IsCameraLost = true })).Name);

    [Fact]
    public void Reset_ForANewPatient_RestartsEveryCount()
    {
        BedReading nearlyThere = Well with { Pulse = Weak, Breathing = Weak };
        Pass(10, WithPulse(150));
        Pass(25, nearlyThere);
        _alarms.Reset(_changes);
        Assert.Empty(Pass(59, nearlyThere));
        _alarms.Reset(_changes);
        Assert.Empty(Pass(10, WithPulse(150)));
    }

    private static BedReading WithPulse(double bpm) => Well with { Pulse = Vital.Measured(bpm, 1) };

    private Alarm[] Pass(int seconds, BedReading reading)
    {
        _changes.Clear();
        for (int i = 0; i < seconds; i++)
        {
            _alarms.Update(reading, _changes);
        }

        return [.. _changes];
    }
}
