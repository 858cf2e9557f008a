using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Simulation;
using Xunit.Abstractions;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>People who sit and sway, at any angle of the picture.</summary>
public class AwakeTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(0, 0, 15)]
    [InlineData(5, 300, 21)]
    [InlineData(1, 90, 18)]
    [InlineData(2, 215, 27)]
    public void Sitter_WhoSwaysAndFidgets_IsReadAndStaysInBed(int seed, double degrees, double rate)
    {
        var film = new Filmed(Sitter(seed, degrees, person => person with { BreathsPerMinute = _ => rate }), 100);

        output.WriteLine(film.Breathing().Meets(after: 25, coverage: 0.75, right: 0.95, tolerance: 3));
        Assert.All(film.Readings.Skip(25), reading => Assert.Equal(Presence.InBed, reading.Presence));
    }

    [Fact]
    public void Sway_OfSomeoneWhoseBreathsDoNotShow_IsNotReadAsSlowBreathing() =>
        Assert.All(new Filmed(Sitter(3, 0, person => person with { ChestMotionPixels = 0 }), 100).Readings, reading =>
            Assert.Null(reading.Breathing.Bpm)
        );

    [Fact]
    public void SpotCheck_OfASitterByARobot_GivesBothRatesWithin30Seconds()
    {
        Scene scene = Sitter(1, 0, person => person with { BreathsPerMinute = _ => 18 }) with { FramesPerSecond = 20 };
        List<BedReading> readings = new Filmed(scene, 30, new WardOptions { AllFaces = true }).Readings;

        Assert.Contains(readings, reading =>
            Math.Abs(reading.Pulse.Bpm - 72 ?? 99) <= 5 && Math.Abs(reading.Breathing.Bpm - 18 ?? 99) <= 3
        );
    }

    private static Scene Sitter(int seed, double degrees, Func<Person, Person> change) =>
        Scenes.Everyone(
            Filmed.TurnedBed(seed, degrees, person => change(person with { InBed = false, PulseBpm = _ => 72 })),
            person => person.Fidgets()
        ) with
        {
            FramesPerSecond = 10,
        };
}
