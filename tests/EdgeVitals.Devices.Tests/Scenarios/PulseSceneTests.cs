using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Simulation;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>Right or silent, scene by scene. The seed also picks the skin tone, so six seeds are every tone.</summary>
public class PulseSceneTests(ITestOutputHelper output)
{
    private const double Event = Scenes.EventSeconds;

    private static readonly double[] Rates = [72, 96, 44, 131, 83, 170];

    [Fact]
    public void AtRest_AtAnyRate_IsRight()
    {
        double[] rates = [38, 42, 47, 55, 64, 76, 90, 110, 135, 160, 190, 220];
        Second[][] runs = [.. rates.Select((bpm, seed) => new Filmed(Filmed.Bed(seed, bpm), 36).Pulse())];
        Assert.All(runs, run => run.Meets(after: 12, coverage: 0.95, right: 0.98, tolerance: 3));
        Assert.All(runs, run => Assert.InRange(run.First(s => s.Vital.Bpm is not null).T, 1, 9));
        output.WriteLine(runs.SelectMany(run => run).ToArray().Meets(12, 0.95, 0.98, 3));
    }

    [Theory]
    [InlineData("monochrome", 0.9)]
    [InlineData("dark-skin", 0.9)]
    [InlineData("television", 0.8)]
    [InlineData("sway", 0.8)]
    public void Scene_ThatFoolsADeskDemo_GivesThePatientsRate(string name, double coverage)
    {
        Second[] seconds =
        [
            .. Rates.SelectMany((bpm, seed) => new Filmed(Scenes.Apply(name, Filmed.Bed(seed, bpm)), 45).Pulse()),
        ];
        output.WriteLine(seconds.Meets(after: 12, coverage, right: 0.95, tolerance: 3));
        seconds.NeverWrong(5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(5)]
    public void Lamp_SwitchedOn_GivesNoWrongNumberAndIsBackWithin12Seconds(int seed)
    {
        Second[] seconds = new Filmed(Scenes.Apply("lamp", Filmed.Bed(seed, Rates[seed])), 38).Pulse();
        seconds.Meets(after: (int)Event + 11, coverage: 1, right: 1, tolerance: 3);
    }

    [Theory]
    [InlineData("step-up", 120)]
    [InlineData("step-down", 40)]
    public void Rate_ThatSteps_IsFollowedWithin12SecondsWithoutAJump(string name, double newBpm)
    {
        foreach (int seed in new[] { 0, 2, 4, 5 })
        {
            Second[] seconds = new Filmed(Scenes.Apply(name, Filmed.Bed(seed)), 38).Pulse();
            Assert.All(seconds.Between(Event + 11), s => Assert.Equal(newBpm, s.Vital.Bpm ?? 0, 3.0));
            Assert.DoesNotContain(seconds.Zip(seconds.Skip(1), (a, b) => a.Vital.Bpm - b.Vital.Bpm), step =>
                step is < -12 or > 12
            );
            output.WriteLine($"new rate after {seconds.First(s => s.Vital.Bpm - newBpm is > -3 and < 3).T - Event} s");
        }
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(3, true)]
    [InlineData(5, false)]
    public void Rate_ThatFallsFrom68To30_RaisesPulseLowWithin35Seconds(int seed, bool monochrome)
    {
        Scene scene = Filmed.Bed(seed, change: person => person with { PulseBpm = t => t < Event ? 68 : 30 });
        var alarms = new BedAlarms(AlarmLimits.Of(Profile.Adult), new AlarmDelays());
        List<Alarm> changes = [];
        BedReading raised = new Filmed(
            monochrome ? Scenes.Apply("monochrome", scene) : scene,
            Event + 35
        ).Readings.Find(reading =>
        {
            alarms.Update(reading.Pulse, reading.Breathing, changes);
            return changes.Exists(alarm => alarm.Name == AlarmName.PulseLow);
        });
        Assert.Equal(30, raised.Pulse.Bpm ?? 0, 3.0);
        output.WriteLine($"pulse_low after {raised.Second - Event} s");
    }

    [Theory]
    [InlineData(70)]
    [InlineData(145)]
    public void Beats_WhoseIntervalsSpreadByAFifth_AreReadToATenth(double bpm)
    {
        Second[] seconds =
        [
            .. Enumerable
                .Range(0, 3)
                .SelectMany(seed =>
                {
                    var lengths = new Normal(60 / bpm, 0.2 * 60 / bpm, new Random(seed));
                    List<double> beats = [0];
                    while (beats[^1] < 70)
                    {
                        beats.Add(beats[^1] + Math.Max(lengths.Sample(), 0.4 * 60 / bpm));
                    }

                    Scene scene = Filmed.Bed(seed, change: person =>
                        person with
                        {
                            PulseBpm = RateAt,
                            BeatVariation = 0,
                        }
                    );
                    return new Filmed(scene with { FramesPerSecond = 20 }, 60).Pulse();

                    double RateAt(double t)
                    {
                        int beat = Math.Max(0, beats.FindLastIndex(time => time <= t));
                        return 60 / (beats[beat + 1] - beats[beat]);
                    }
                }),
        ];
        output.WriteLine(seconds.Meets(after: 12, coverage: 0.75, right: 0.9, tolerance: bpm / 10));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(4)]
    public void Pacemaker_WithNoVariation_Reads70(int seed) =>
        Assert.All(new Filmed(Scenes.Apply("pacemaker", Filmed.Bed(seed)), 40).Pulse().Between(12), s =>
            Assert.Equal(70, s.Vital.Bpm ?? 0, 0.5)
        );

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(5)]
    public void Patient_WhoLeaves_HasNoNumberAfter3Seconds(int seed)
    {
        var film = new Filmed(Filmed.Bed(seed, Rates[seed], person => person with { Present = t => t < 30 }), 40);
        Assert.NotNull(film.Readings[28].Pulse.Bpm);
        Assert.NotNull(film.Readings[28].Breathing.Bpm);
        film.Pulse().Between(32).Silent(VitalStatus.NoSubject);
        film.Breathing().Between(32).Silent(VitalStatus.Motion, VitalStatus.NoSubject);
    }

    [Theory]
    [InlineData("photograph", VitalStatus.WeakSignal)]
    [InlineData("photograph-swaying", VitalStatus.Motion)]
    [InlineData("photograph-flicker", VitalStatus.WeakSignal)]
    [InlineData("empty", VitalStatus.NoSubject)]
    [InlineData("darkness", VitalStatus.LowLight)]
    public void Nobody_ToMeasure_GivesNoNumberAndTheReason(string name, VitalStatus reason)
    {
        foreach (
            (int seed, string method, bool monochrome) in new[]
            {
                (0, "auto", false),
                (3, "auto", true),
                (5, "auto", false),
                (2, "evm-green", false),
            }
        )
        {
            var film = new Filmed(
                Scenes.Apply(name, Filmed.Bed(seed) with { Monochrome = monochrome }),
                40,
                new WardOptions { Method = method }
            );
            film.Pulse().Concat(film.Breathing()).Silent();
            film.Pulse().Between(20).Silent(reason);
        }
    }

    [Theory]
    [InlineData(10, 0.2, 0.05)]
    [InlineData(15, 0.4, 0.2)]
    [InlineData(25, 0.3, 0.3)]
    [InlineData(120, 0.3, 0.1)]
    public void Frames_AtAnyRateUnevenAndDropped_GiveTheRate(double framesPerSecond, double jitter, double dropped)
    {
        foreach (int seed in new[] { 1, 3 })
        {
            Scene scene = Filmed.Bed(seed, Rates[seed]) with
            {
                FramesPerSecond = framesPerSecond,
                TimingJitter = jitter,
                DroppedShare = dropped,
            };
            new Filmed(scene, 24).Pulse().Meets(after: 12, coverage: 0.95, right: 0.98, tolerance: 3);
        }
    }

    [Fact]
    public void Light_ThatWandersInColourAtRandom_IsCancelled()
    {
        Scene scene = Filmed.Bed(2) with { Light = Filmed.Restless(1, new Rgb(0.01f, 0.03f, 0.02f)) };
        new Filmed(scene, 40).Pulse().Meets(after: 12, coverage: 0.8, right: 0.95, tolerance: 3);
    }

    [Theory]
    [InlineData(Site.Skin)]
    [InlineData(Site.Finger)]
    public void Patch_OfSkinWithoutAFace_GivesTheRate(Site site) =>
        new Filmed(Filmed.Bed(1, 88), 24, Filmed.At(site, new Zone(0.43, 0.26, 0.14, 0.1)))
            .Pulse()
            .Meets(after: 12, coverage: 0.95, right: 0.98, tolerance: 3);

    [Theory]
    [InlineData(FaceRegion.Forehead, true)]
    [InlineData(FaceRegion.Cheeks, false)]
    [InlineData(FaceRegion.Chin, false)]
    public void Region_OfASidewaysFaceCoveredBelowTheEyes_HasAPulseOnlyOnTheForehead(FaceRegion region, bool hasPulse)
    {
        Scene scene = Filmed.TurnedBed(1, 90, person => person with { CoveredShare = 0.7, FaceWidthPixels = 80 });
        Assert.Equal(
            hasPulse ? 1 : 0,
            new Filmed(scene, 20, new WardOptions { Region = region }).Pulse().Coverage(after: 14)
        );
    }
}
