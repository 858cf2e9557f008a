using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Simulation;
using Xunit.Abstractions;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>
/// What the nurse hears when the patient is at their worst. Each scene plays at several angles and skin tones, in
/// colour and in grey.
/// </summary>
public abstract class SickPatientTests(int[] seeds, ITestOutputHelper output)
{
    private const int Change = 40;

    [Theory]
    [InlineData("facing")]
    [InlineData("turned away")]
    [InlineData("never seen facing")]
    [InlineData("just after turning over")]
    public void Breathing_ThatStops_SoundsWithin30Seconds(string posture) => Delays(posture, seed =>
        {
            Person Story(Person person) =>
                posture switch
                {
                    "turned away" => person with { FaceTurnedAway = t => t > 20 },
                    "never seen facing" => person with { FaceTurnedAway = _ => true },
                    "just after turning over" => person.TurnsOver(Change - Stories.MoveSeconds),
                    _ => person,
                };
            double rate = 10 + (2 * (seed % 6));
            return new Night(
                Night.Ceiling(seed, person =>
                    Story(person with { BreathsPerMinute = _ => rate }).StopsBreathing(Change)
                ),
                Change + 32
            ).CheckNoBreathing(Change);
        });

    [Fact]
    public void Breathing_ThatSlowsTo4_SoundsWithin60Seconds() => Delays("slows to 4", seed =>
        {
            var night = new Night(
                Night.Ceiling(seed, person =>
                    person with
                    {
                        BreathsPerMinute = t => t < Change + seed ? 15 : 4,
                        FaceTurnedAway = _ => seed % 4 > 1,
                    }
                ),
                Change + 100
            );
            night.Check(
                night.Sounded
                    is [{ Alarm: { Name: AlarmName.BreathingLow, Priority: AlarmPriority.High, Value: > 3 and < 8 } }],
                "the alarm"
            );
            night.Check(night.Sounded[0].T - Change - seed is > 0 and <= 60, "the delay");
            night.Check(night.ShareRight(reading => reading.Breathing, after: Change + 60, 4, 1) > 0.9, "the rate");
            return night.Sounded[0].T - Change - seed;
        });

    [Theory]
    [InlineData(13)]
    [InlineData(32)]
    public void Patient_WithNeverAFace_IsInBedAndHasARate(double rate) => Delays($"never a face at {rate}", seed =>
        {
            var night = new Night(
                Night.Ceiling(seed, person => person with { FaceTurnedAway = _ => true, BreathsPerMinute = _ => rate }),
                80
            );
            night.Check(night.After(30).All(reading => reading.Presence == Presence.InBed), "in bed");
            night.Check(night.ShareRight(reading => reading.Breathing, after: 40, rate, 2) >= 0.9, "the rate");
            night.Check(night.Readings.All(reading => reading.Pulse.Bpm is null), "a pulse without skin");
            night.Check(
                rate < 25
                    ? night.Sounded is []
                    : night.Sounded is [{ Alarm: { Name: AlarmName.BreathingHigh, Priority: AlarmPriority.High } }],
                "alarms"
            );
            return rate < 25
                ? night.Readings.First(reading => reading.Breathing.Bpm is not null).Second
                : night.Sounded[0].T;
        });

    [Theory]
    [InlineData(4, 70)]
    [InlineData(6, 50)]
    [InlineData(55, 20)]
    [InlineData(90, 20)]
    public void Breathing_AtTheEndsOfTheRange_IsReadWithoutAFace(double rate, int after) => Assert.All(seeds, seed =>
        {
            var night = new Night(
                Night.Ceiling(seed, person => person with { FaceTurnedAway = _ => true, BreathsPerMinute = _ => rate }),
                after + 40
            );
            night.Check(
                night.ShareRight(reading => reading.Breathing, after, rate, Math.Max(1, 0.08 * rate)) >= 0.9,
                "the rate"
            );
            night.Check(night.Readings.All(reading => reading.Pulse.Bpm is null), "a pulse without skin");
        });

    [Fact]
    public void Gasps_WithoutARhythm_AreCountedAndSound()
    {
        double[] gasps = [44, 50, 66, 73, 89, 97, 113, 119, 134];
        double Chest(double t) =>
            t < Change
                ? Math.Pow(Math.Sin(Math.PI * t / 4), 2)
                : gasps.Sum(at => Math.Exp(-Math.Pow((t - at) / 0.8, 2)));
        var night = new Night(Night.Ceiling(0, person => person with { ChestPosition = Chest }), 140);
        night.Check(night.Sounded is [{ Alarm.Name: AlarmName.BreathingLow, T: < 120 }, ..], "the alarm");
    }

    [Fact]
    public void Heartbeat_ThatShakesAChestThatHasStopped_IsNoBreath() =>
        Assert.All(seeds, seed =>
            new Night(
                Night.Ceiling(seed, person =>
                    person.StopsBreathing(Change) with
                    {
                        ChestMotionPixels = 1.2,
                        HeartbeatMotionPixels = 0.25,
                        FaceTurnedAway = _ => seed % 4 > 1,
                    }
                ),
                Change + 32
            ).CheckNoBreathing(Change)
        );

    [Fact]
    public void Arm_OfAPatientWhoLiesFaceDown_GivesThePulse() => Delays("an arm's first pulse", seed =>
        {
            double bpm = 58 + (9 * seed);
            var night = new Night(
                Night.Ceiling(seed, person =>
                    person with
                    {
                        FaceTurnedAway = _ => true,
                        HasBareArm = true,
                        PulseBpm = _ => bpm,
                    }
                ),
                70
            );
            night.CheckNeverWrong(reading => reading.Pulse, bpm, 5);
            night.Check(night.ShareRight(reading => reading.Pulse, after: 40, bpm, 5) >= 0.85, "the pulse");
            return night.Readings.First(reading => reading.Pulse.Bpm is not null).Second;
        });

    [Theory]
    [InlineData("dark")]
    [InlineData("covered")]
    [InlineData("out of view")]
    public void AdmittedPatient_WithNoVital_SoundsAmberWhichNoPasserByClears(string hidden) => Assert.All(seeds, seed =>
        {
            Scene scene = Night.Ceiling(seed);
            scene = scene with
            {
                People = [scene.People[0] with { Present = _ => hidden != "out of view" }, Rooms.PasserBy(at: 70)],
            };
            scene = hidden switch
            {
                "dark" => scene with { Light = _ => new Rgb(0.004f, 0.004f, 0.004f) },
                "covered" => scene with { Props = [new Prop(PropKind.Cover, Zone.Whole) { Motion = _ => 1 }] },
                _ => scene,
            };
            var night = new Night(scene, 110, (ward, t) => (t == 1 ? ward : null)?.Admit(BedPlan.DefaultId));
            night.Check(
                night.Events is [{ T: <= 62, Alarm: { IsAdvisory: false } alarm }] && IsAlarmFor(hidden, alarm),
                "one alarm that stands"
            );
        });

    [Theory]
    [InlineData("dark")]
    [InlineData("covered")]
    public void Patient_WhoIsHidden_SoundsAmberAndNeverRed_UntilAVitalReturns(string hidden) =>
        Assert.All(seeds, seed =>
        {
            static bool IsHidden(double t) => t is > Change and < Change + 70;
            Scene scene =
                hidden == "dark"
                    ? Night.Ceiling(seed) with
                    {
                        Light = t => new Rgb(1, 1, 1) * (IsHidden(t) ? 0.004f : 1),
                    }
                    : Night.Ceiling(seed) with
                    {
                        Props = [new Prop(PropKind.Cover, Zone.Whole) { Motion = t => IsHidden(t) ? 1 : 0 }],
                    };
            var night = new Night(scene, Change + 110);
            night.Check(
                night.Sounded is [{ T: <= Change + 30 } raised] && IsAlarmFor(hidden, raised.Alarm),
                "the alarm"
            );
            night.Check(night.Events[^1] is { Alarm.State: AlarmState.Cleared, T: > Change + 70 }, "its end");
        });

    [Fact]
    public void Pulse_ThatCannotBeReadWhileBreathingIs_IsAdvisory() => Assert.All(seeds, seed =>
        {
            var night = new Night(Night.Ceiling(seed, person => person.TurnsOver(Change)), Change + 70);
            night.Check(night.Events is [{ Alarm: { Name: AlarmName.NoReading, IsAdvisory: true } }], "one advisory");
        });

    [Fact]
    public void Pulse_ThatVanishesFromSkinInPlainView_Sounds() => Delays("the pulse vanishes", seed =>
        {
            // The pulse must be clear first. At its usual size, finding it on an arm of the darkest tone can take over
            // a minute.
            Person Story(Person person) =>
                person with
                {
                    PulseStrength = t => t < 50 ? 1.5 : 0,
                    HeartbeatMotionPixels = 0,
                    FaceTurnedAway = _ => seed % 4 > 1,
                    HasBareArm = true,
                };
            var night = new Night(Night.Ceiling(seed, Story), 125);
            night.Check(
                night.Sounded is [{ Alarm: { Name: AlarmName.NoReading, Cause: AlarmCause.PulseVanished } }],
                "the alarm"
            );
            return night.Sounded[0].T - 50;
        });

    [Theory]
    [InlineData("a nurse at the bedside")]
    [InlineData("a visitor from the start")]
    [InlineData("the next bed")]
    [InlineData("a curtain")]
    public void Neighbour_OfAPatientWhoStopsBreathing_LendsNoVital(string neighbour) => Assert.All(seeds, seed =>
        {
            const int Stop = 90;
            Scene room = Rooms.Wide(seed, person => person.StopsBreathing(Stop) with { FaceTurnedAway = _ => true });
            Person patient = room.People[0],
                other =
                    patient with
                    {
                        FaceTurnedAway = _ => false,
                        BreathsPerMinute = _ => 23,
                        PulseBpm = _ => 105,
                        ChestMotionPixels = 1.2,
                    };
            room = neighbour switch
            {
                "a nurse at the bedside" => room with
                {
                    People =
                    [
                        patient,
                        other with
                        {
                            InBed = false,
                            X = 0.74,
                            BodyOffset = t => (Math.Max(0, 60 * (34 - t)), 0),
                        },
                    ],
                },
                "a visitor from the start" => room with
                {
                    People =
                    [
                        patient,
                        other with
                        {
                            InBed = false,
                            X = 0.8,
                            FaceTurnedAway = _ => true,
                            HasBareArm = true,
                        },
                    ],
                },
                "the next bed" => room with
                {
                    People = [other with { X = 0.97, HasBareArm = true, FaceTurnedAway = _ => true }, patient],
                },
                _ => room with { Props = [Rooms.Curtain(t => 2 * Math.Sin(2.4 * t))] },
            };
            var night = new Night(room, Stop + 32);
            night.CheckNoBreathing(Stop);
            night.CheckNeverWrong(reading => reading.Breathing, 15, 2.5);
            night.Check(night.Readings.All(reading => reading.Pulse.Bpm is null), "a pulse");
        });

    [Fact]
    public void Visitor_WhoLeavesWhileThePatientIsNotBreathing_DoesNotEmptyTheBed() => Assert.All(seeds, seed =>
        {
            Scene scene = Night.Ceiling(seed, person => person.StopsBreathing(60) with { FaceTurnedAway = _ => true });
            var night = new Night(scene with { People = [scene.People[0], scene.People[0].Visitor(at: 30)] }, 130);
            night.Check(
                night.Sounded.Any(raised => raised is { Alarm.Cause: AlarmCause.NoBreathing, T: > 60 and <= 95 }),
                "the alarm"
            );
            night.Check(night.After(30).All(reading => reading.Presence == Presence.InBed), "in bed");
        });

    [Fact]
    public void Patient_WhoStopsBreathingDuringAPause_SoundsOnceTheirPulseShowsThemThere()
    {
        var night = new Night(Night.Ceiling(0, person => person.StopsBreathing(45)), 90, (ward, t) =>
        {
            (t == 40 ? ward : null)?.Pause(BedPlan.DefaultId);
            (t == 50 ? ward : null)?.Resume(BedPlan.DefaultId);
        });
        night.Check(night.Sounded is [{ Alarm.Cause: AlarmCause.NoBreathing }], "the alarm");
    }

    private static bool IsAlarmFor(string hidden, Alarm alarm) =>
        hidden == "covered"
            ? alarm is { Name: AlarmName.CameraLost, Cause: AlarmCause.Covered }
            : alarm.Name == AlarmName.NoReading;

    private void Delays(string scene, Func<int, long> play)
    {
        List<long> delays = [];
        Assert.All(seeds, seed => delays.Add(play(seed)));
        output.WriteLine($"{scene}: {delays.Min()} to {delays.Max()} s");
    }

    public class InColourAndInGrey(ITestOutputHelper output) : SickPatientTests([0, 3], output);

    [Trait("Category", "Slow")]
    public class AtTwelveAnglesInEveryTone(ITestOutputHelper output)
        : SickPatientTests([.. Enumerable.Range(0, 12)], output);
}
