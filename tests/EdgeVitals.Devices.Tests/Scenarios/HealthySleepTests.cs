using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Simulation;
using Xunit.Abstractions;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>Turns, half the time facing away, sighs, pauses of 10 s, two visits and one trip out.</summary>
public class HealthySleepTests(ITestOutputHelper output)
{
    [Fact]
    public void Sleep_OfAQuarterHourWithAllThatANightHas_SoundsNothing() =>
        Sleep(seed: 0, seconds: 900, turnEverySeconds: 200, mostAlarms: 0, leastCoverage: 0.7);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [Trait("Category", "Slow")]
    public void Sleep_OfEightHours_SoundsAtMostOnce(int seed) =>
        Sleep(seed, seconds: 8 * 3600, turnEverySeconds: 1200, mostAlarms: 1, leastCoverage: 0.85);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [Trait("Category", "Slow")]
    public void Sleep_OfEightHoursWithTheLampSwitchedAndTheBlanketMoved_SoundsAtMostOnce(int seed) =>
        Sleep(seed, seconds: 8 * 3600, turnEverySeconds: 1200, mostAlarms: 1, leastCoverage: 0.85, isUntidy: true);

    [Theory]
    [InlineData(0, 900, 200, 0, 0.7)]
    [InlineData(1, 900, 200, 0, 0.7)]
    [InlineData(4, 900, 200, 0, 0.7)]
    [InlineData(2, 8 * 3600, 1200, 1, 0.85)]
    [InlineData(3, 8 * 3600, 1200, 1, 0.85)]
    [Trait("Category", "Slow")]
    public void Sleep_WithAnOutline_RaisesNoFall(
        int seed,
        int seconds,
        int turnEverySeconds,
        int mostAlarms,
        double leastCoverage
    ) => Sleep(seed, seconds, turnEverySeconds, mostAlarms, leastCoverage, hasOutline: true);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Sighs_WithOneShallowBreathBetweenThem_DoNotHalveTheRate(int seed)
    {
        (double Length, double Depth)[] usual = [.. Enumerable.Repeat((3.6, 1.0), 16)];
        List<(double Start, double Length, double Depth)> breaths = [];
        foreach ((double length, double depth) in usual.Concat([(5.1, 2.5), (3.8, 0.8), (6, 2.5)]).Concat(usual))
        {
            breaths.Add((breaths.Sum(breath => breath.Length), length, depth));
        }

        var night = new Night(
            Night.Ceiling(seed, person => person with { ChestPosition = ChestOf(breaths) }),
            seconds: 100
        );

        night.CheckNeverWrong(reading => reading.Breathing, 14.5, 4);
        night.Check(night.ShareRight(reading => reading.Breathing, after: 40, 14.5, 4) > 0.8, "coverage");
    }

    /// <summary>About 14 breaths a minute, with a sigh every 4 minutes and a pause of 10 s every 6.</summary>
    private static Func<double, double> SleepingChest(int seed, int seconds, out double[] breathStarts)
    {
        var random = new Random(seed);
        List<(double Start, double Length, double Depth)> breaths = [];
        for (double t = 0; t < seconds + 20; t += breaths[^1].Length + (random.Next(85) == 0 ? 10 : 0))
        {
            bool isSigh = random.Next(56) == 0;
            double length = (4.3 + (0.6 * Math.Sin(t / 500))) * (0.88 + (0.24 * random.NextDouble()));
            breaths.Add((t, isSigh ? 1.5 * length : length, isSigh ? 2.5 : 0.8 + (0.4 * random.NextDouble())));
        }

        breathStarts = [.. breaths.Select(breath => breath.Start)];
        return ChestOf(breaths);
    }

    private static Func<double, double> ChestOf(List<(double Start, double Length, double Depth)> breaths)
    {
        double[] starts = [.. breaths.Select(breath => breath.Start)];
        return t =>
        {
            int found = Array.BinarySearch(starts, t);
            (double start, double length, double depth) = breaths[found >= 0 ? found : ~found - 1];
            return depth * Math.Pow(Math.Abs(Math.Sin(Math.PI * Math.Min(1, (t - start) / length))), 2.6);
        };
    }

    /// <summary>
    /// The true rates over 2 to 5 breaths that ended in the last 20 s. Pauses and sighs in a row make these really
    /// slow.
    /// </summary>
    private static IEnumerable<double> LatestRates(double[] starts, long second) =>
        from last in Enumerable.Range(5, starts.Length - 5)
        where starts[last] <= second && starts[last] > second - 20
        from breaths in Enumerable.Range(2, 4)
        select 60 * breaths / (starts[last] - starts[last - breaths]);

    private void Sleep(
        int seed,
        int seconds,
        int turnEverySeconds,
        int mostAlarms,
        double leastCoverage,
        bool hasOutline = false,
        bool isUntidy = false
    )
    {
        double up = 0.72 * seconds,
            back = up + Math.Max(60, seconds / 80.0);
        double[] turns =
        [
            .. Enumerable.Range(1, (seconds - 1) / turnEverySeconds).Select(turn => (double)turn * turnEverySeconds),
        ];
        Func<double, double> chest = SleepingChest(seed, seconds, out double[] starts);
        Scene scene = Night.Ceiling(seed, person =>
            person.TurnsOver(turns).GetsUp(up, back) with
            {
                ChestPosition = chest,
                Act = isUntidy ? new Act(QuiltAt: 0.53 * seconds, QuiltTo: new(0.5f, 1.2f), Moves: []) : null,
            }
        );
        Person patient = scene.People[0];
        scene = scene with
        {
            Light = t =>
                isUntidy && t % (1.7 * turnEverySeconds) > turnEverySeconds
                    ? new Rgb(0.5f, 0.42f, 0.35f)
                    : new Rgb(1, 1, 1),
            People =
            [
                patient,
                patient.Visitor(0.09 * seconds, standSeconds: 40),
                patient.Visitor(0.3 * seconds, standSeconds: 40),
            ],
        };

        var night = new Night(
            scene,
            seconds,
            falls: hasOutline ? new FallWatching { Outline = Scenes.Outline(scene, patient) } : null
        );

        BedReading[] inBed = [.. night.Readings.Where(reading => patient.IsInBedAt(reading.Second))];
        double coverage = inBed.Average(reading => reading.Breathing.Bpm is null ? 0 : 1.0);
        output.WriteLine(
            $"seed {seed}: {night.Sounded.Length} sounded, {night.Events.Count(e => e.Alarm is { IsAdvisory: true, State: AlarmState.Active })} advisory; "
                + $"breathing in {coverage:P1}, pulse in {inBed.Average(reading => reading.Pulse.Bpm is null ? 0 : 1.0):P1} of the seconds in bed"
        );
        night.Check(night.Sounded.Length <= mostAlarms, "alarms");
        night.Check(night.Readings.All(reading => !reading.IsSomeoneOnFloor), "a fall");
        night.Check(coverage >= leastCoverage, "coverage");

        // The figure whose blanket can move is drawn without the trip.
        night.Check(
            night.Readings[(int)back - 15].Presence == (isUntidy ? Presence.InBed : Presence.Empty),
            "the trip"
        );
        night.CheckNeverWrong(reading => reading.Pulse, 72, 5);
        Assert.All(night.Readings.Where(reading => Math.Abs(reading.Breathing.Bpm - 14 ?? 0) > 5), reading =>
            Assert.Contains(LatestRates(starts, reading.Second), rate =>
                Math.Abs(rate - reading.Breathing.Bpm!.Value) <= 1
            )
        );
    }
}
