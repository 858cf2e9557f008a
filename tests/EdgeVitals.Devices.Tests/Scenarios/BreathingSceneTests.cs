using System.Globalization;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Simulation;
using Xunit.Abstractions;

namespace EdgeVitals.Devices.Tests.Scenarios;

public class BreathingSceneTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(Site.Face)]
    [InlineData(Site.Body)]
    public void Chest_MovingHalfAPixelAtAnyRateAndAngle_GivesTheRate(Site site)
    {
        double[] rates = [8, 10, 13, 17, 23, 32, 45, 60];
        Second[][] runs = [.. rates.Select((rate, i) => Film(Breathing(i, 47 * i, _ => rate), 70, site).Breathing())];
        Assert.All(runs, run => run.Meets(after: 30, coverage: 0.9, right: 0.95, tolerance: 2));
        Assert.All(runs, run => Assert.InRange(run.First(s => s.Vital.Bpm is not null).T, 1, 30));
        output.WriteLine(runs.SelectMany(run => run).ToArray().Meets(30, 0.9, 0.95, 2));
    }

    [Theory]
    [InlineData(6.2)]
    [InlineData(68)]
    public void Rate_AtTheEdgeOfTheRange_IsRight(double rate) =>
        Film(Scenes.Everyone(Breathing(1, 0, _ => rate), person => person with { PulseBpm = _ => 140 }), 70)
            .Breathing()
            .Meets(after: 40, coverage: 0.8, right: 0.95, tolerance: 2);

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(40)]
    public void Breathing_ThatStops_LosesItsNumberWithin20Seconds(double rate)
    {
        Second[] seconds = Film(Breathing(2, 0, t => t < 40 ? rate : 0), 85).Breathing();
        Assert.NotNull(seconds[38].Vital.Bpm);
        seconds.Between(59).Silent(VitalStatus.WeakSignal);
        output.WriteLine($"last number {seconds.Last(s => s.Vital.Bpm is not null).T - 40} s after");
    }

    [Theory]
    [InlineData(15, 7)]
    [InlineData(14, 28)]
    public void Rate_ThatHalvesOrDoubles_IsFollowedAndNotTakenForAHarmonic(double before, double after) =>
        Assert.All(Film(Breathing(1, 0, t => t < 40 ? before : after), 90).Breathing().Between(72), second =>
            Assert.Equal(after, second.Vital.Bpm ?? 0, 2.0)
        );

    [Fact]
    public void Chest_WithNoStillBedBesideItInView_IsKnownByItsStillHead()
    {
        Scene narrow = Filmed.Bed(1, change: person => person with { FaceWidthPixels = 64, Y = 0.25 }) with
        {
            Width = 150,
        };
        Film(narrow, 60).Breathing().Meets(after: 30, coverage: 0.95, right: 1, tolerance: 2);
    }

    [Fact]
    public void Face_TurnedAway_EndsThePulseAndNotTheBreathing()
    {
        Filmed film = Film(Scenes.Apply("turned-away", Breathing(1, 120, _ => 18)), 100);
        film.Pulse().Between(23).Silent(VitalStatus.NoSubject);
        film.Breathing().Meets(after: 30, coverage: 0.9, right: 1, tolerance: 2);
    }

    [Fact]
    public void Body_TurningOver_SaysMotionAndThenGoesOn()
    {
        Scene scene = Scenes.Everyone(Breathing(1, 0, _ => 14), person =>
            person with
            {
                BodyOffset = t => (15 * Math.Clamp(t - 35, 0, 2), 10 * Math.Sin(Math.PI * Math.Clamp(t - 35, 0, 2))),
                FaceTurnedAway = t => t > 36,
            }
        );
        Second[] seconds = Film(scene, 75).Breathing();
        seconds.Between(35, 40).Silent(VitalStatus.Motion);
        seconds.Meets(after: 66, coverage: 1, right: 1, tolerance: 2);
    }

    [Theory]
    [InlineData(Site.Face)]
    [InlineData(Site.Body)]
    public void Nothing_ThatBreathes_GivesNoNumber(Site site)
    {
        Scene still = Scenes.Apply("photograph", Filmed.Bed(1));
        Scene[] scenes =
        [
            still,
            Scenes.Apply("empty", still),
            still with
            {
                Light = Scenes.Flicker(new Rgb(0.1f, 0.2f, 0.15f), 18),
            },
            Scenes.Apply("shaking-camera", still),
            still with
            {
                CameraShake = t => (0.2 * Math.Sin(2 * t), 0.3 * Math.Sin(2 * t)),
            },
            Scenes.Apply("empty", still) with
            {
                CameraShake = t => (4 * Math.Sin(1.3 * t), 3 * Math.Cos(1.3 * t)),
            },
            Scenes.Everyone(still, person => person with { BodyOffset = t => (0, Math.Sin(1.6 * t)) }),
        ];
        Assert.All(scenes, scene => Film(scene, 50, site).Breathing().Silent());
    }

    [RecordingFact]
    public void Chest_DrivenByRealBreathing_AgreesWithTheBedsideMonitor()
    {
        var all = new List<Second>();
        foreach ((int seed, string name) in new[] { "icu-01", "icu-21", "icu-45" }.Index())
        {
            double[][] rows = Rows($"contact/{name}.csv"),
                monitor = Rows($"contact/{name}.ref.csv");
            double[] sorted = [.. rows.Select(row => row[2]).Order()];
            double low = sorted[sorted.Length / 20],
                high = sorted[^(sorted.Length / 20)];
            Scene scene = Scenes.Everyone(Breathing(seed, 90 * seed, _ => 0), person =>
                person with
                {
                    PulseBpm = _ => 90,
                    ChestPosition = t => (rows[(int)(t * 125)][2] - low) / (high - low),
                }
            );
            Second[] seconds =
            [
                .. Film(scene, 235)
                    .Breathing()
                    .Select(s => s with { Truth = monitor.MinBy(row => Math.Abs(row[0] - (s.T - 5)))![2] }),
            ];
            output.WriteLine($"{name}: {seconds.Meets(30, 0, 0, 3)}");
            all.AddRange(seconds);
        }

        output.WriteLine(all.ToArray().Meets(after: 30, coverage: 0.8, right: 0.9, tolerance: 3));

        static double[][] Rows(string file) =>
            [
                .. File.ReadLines(Repository.Recording(file))
                    .Skip(1)
                    .Select(line =>
                        line.Split(',')
                            .Select(cell =>
                                double.TryParse(cell, CultureInfo.InvariantCulture, out double value)
                                    ? value
                                    : double.NaN
                            )
                            .ToArray()
                    ),
            ];
    }

    private static Scene Breathing(int seed, double degrees, Func<double, double> rate) =>
        Filmed.TurnedBed(seed, degrees, person => person with { BreathsPerMinute = rate, ChestMotionPixels = 0.5 });

    /// <summary>Breathing is read from ten frames a second, so no more are drawn.</summary>
    private static Filmed Film(Scene scene, double seconds, Site site = Site.Face) =>
        new(scene with { FramesPerSecond = 10 }, seconds, Filmed.At(site));
}
