using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Simulation;
using Xunit.Abstractions;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>How often the nurse is woken when all is well.</summary>
public abstract class QuietNightTests(int[] seeds, ITestOutputHelper output)
{
    [Fact]
    public void Patient_WhoGetsUpAndLeavesTheBlanket_EmptiesTheBedWithin20Seconds()
    {
        List<long> delays = [];
        Assert.All(seeds, seed =>
        {
            var night = new Night(
                Night.Ceiling(seed, person => person.GetsUp(40) with { FaceTurnedAway = _ => seed % 4 > 1 }),
                110
            );
            night.Check(
                night.Readings[38].Presence == Presence.InBed
                    && night.After(59).All(reading => reading.Presence == Presence.Empty),
                "presence"
            );
            night.Check(night.After(43).All(reading => reading is { Pulse.Bpm: null, Breathing.Bpm: null }), "a vital");
            night.Check(night.Events is [], "an alarm");
            night.Check(night.Readings[35].Activity == 0 && night.Readings[40].Activity > 0.2, "activity");
            delays.Add(night.Readings.First(reading => reading.Presence == Presence.Empty).Second - 40);
        });
        output.WriteLine($"empty after {delays.Min()} to {delays.Max()} s");
    }

    [Fact]
    public void Patient_WhoComesBackAndLiesStill_IsInBedAgain() => Assert.All(seeds, seed =>
        {
            var night = new Night(
                Night.Ceiling(seed, person =>
                    person.GetsUp(40, backAt: 80).StopsBreathing(60) with
                    {
                        FaceTurnedAway = _ => true,
                    }
                ),
                160
            );
            night.Check(
                night.Readings[65].Presence == Presence.Empty
                    && night.After(95).All(reading => reading.Presence == Presence.InBed),
                "presence"
            );
            night.Check(night.Sounded is [{ Alarm.Name: AlarmName.NoReading }], "the alarm");
        });

    [Fact]
    public void AdmittedPatient_WithNoVitalWhoIsSeenToLeave_ClearsNoReadingAndIsShownAsAway()
    {
        Scene scene = Night.Ceiling(1, person =>
            person.GetsUp(70) with
            {
                FaceTurnedAway = _ => true,
                ChestMotionPixels = 0,
                HeartbeatMotionPixels = 0,
            }
        );
        var night = new Night(scene, 95, (ward, t) => (t == 1 ? ward : null)?.Admit(BedPlan.DefaultId));
        night.Check(
            night.Events
                is [
                    { Alarm.State: AlarmState.Active },
                    { Alarm: { Name: AlarmName.BedEmpty, IsAdvisory: true } },
                    { Alarm.State: AlarmState.Cleared, T: > 70 },
                ],
            "the alarm and its end"
        );
    }

    [Theory]
    [InlineData("a poster")]
    [InlineData("a clock")]
    [InlineData("a curtain")]
    [InlineData("a curtain in gusts")]
    [InlineData("a fan")]
    [InlineData("an air mattress")]
    [InlineData("people walking by")]
    public void EmptyBed_WithThingsThatMove_HasNoPatientNoVitalAndNoAlarm(string thing) => Assert.All(seeds, seed =>
        {
            Scene room = Rooms.Wide(seed, person => person with { Present = _ => false });
            var poster = new Person
            {
                InBed = false,
                X = 0.3 + (0.4 * (seed % 2)),
                FaceWidthPixels = 52,
                PulseSize = 0,
                ChestMotionPixels = 0,
            };
            var middle = new Zone(0.55, 0.3, 0.18, 0.24);
            room = thing switch
            {
                "a poster" => room with { People = [.. room.People, poster] },
                "a clock" => room with { Props = [new Prop(PropKind.Clock, middle)] },
                "a curtain" => room with { Props = [Rooms.Curtain(t => (1 + (5 * (seed % 2))) * Math.Sin(1.5 * t))] },
                "a curtain in gusts" => room with
                {
                    Props = [Rooms.Curtain(t => 14 * Math.Pow(Math.Sin(t / 9), 6) * Math.Sin((2 * t) + Math.Sin(t)))],
                },
                "a fan" => room with
                {
                    Props = [new Prop(PropKind.Fan, middle) { Motion = t => 12 * (seed % 2) * Math.Sin(0.6 * t) }],
                },

                // Its cells change over in 20 s, every two minutes, and its pump hums.
                "an air mattress" => room with
                {
                    Props =
                    [
                        new Prop(PropKind.AirMattress, new Zone(0.34, 0.35, 0.32, 0.6))
                        {
                            Motion = t => (3 * Math.Tanh(4 * Math.Sin(t / 38))) + (0.05 * Math.Sin(19 * t)),
                        },
                    ],
                },
                _ => room with
                {
                    People =
                    [
                        .. room.People,
                        .. Enumerable.Range(0, 8).Select(i => Rooms.PasserBy(5 + (17 * i), 0.1 + (0.08 * i))),
                    ],
                },
            };
            var night = new Night(room, 150);
            night.Check(night.Readings.Count(reading => reading.Presence == Presence.InBed) <= 35, "in bed for long");
            night.Check(night.Readings.All(reading => reading is { Pulse.Bpm: null, Breathing.Bpm: null }), "a vital");
            night.Check(night.Events is [], "an alarm");
        });

    public class InColourAndInGrey(ITestOutputHelper output) : QuietNightTests([0, 3], output);

    [Trait("Category", "Slow")]
    public class AtTwelveAnglesInEveryTone(ITestOutputHelper output)
        : QuietNightTests([.. Enumerable.Range(0, 12)], output);
}
