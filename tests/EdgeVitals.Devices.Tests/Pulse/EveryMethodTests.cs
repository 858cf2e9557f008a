using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Devices.Simulation;

namespace EdgeVitals.Devices.Tests.Pulse;

/// <summary>Every method on simulated faces, from pixels to readings.</summary>
public class EveryMethodTests
{
    [Theory]
    [InlineData(50, 15)]
    [InlineData(50, 30)]
    [InlineData(75, 15)]
    [InlineData(75, 30)]
    [InlineData(130, 15)]
    [InlineData(130, 30)]
    public void CleanPulse_IsFoundWithin3Bpm(double bpm, double fps) =>
        Assert.All(Measure(Face(bpm, fps), 11), method =>
            Assert.True(
                method.Rates[^1] is not null && method.Rates.All(rate => !(Math.Abs(rate - bpm ?? 0) > 3)),
                $"{method.Name}: {string.Join(' ', method.Rates)}"
            )
        );

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(FaceRegion.Forehead)]
    [InlineData(FaceRegion.Chin)]
    public void CleanPulse_InOneRegion_GivesNoWrongNumber(FaceRegion region) =>
        Assert.All(Measure(Face(75, 15), 12, region), method =>
            Assert.True(
                method.Rates.Any(rate => rate is not null) && method.Rates.All(rate => !(Math.Abs(rate - 75 ?? 0) > 5)),
                $"{method.Name}: {string.Join(' ', method.Rates)}"
            )
        );

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("photograph-swaying")]
    [InlineData("photograph-flicker")]
    public void Photograph_GivesNoNumber(string scene) =>
        Assert.All(Measure(Scenes.Apply(scene, Face(72, 15)), 20), method =>
            Assert.True(method.Rates.All(rate => rate is null), $"{method.Name}: {string.Join(' ', method.Rates)}")
        );

    private static Scene Face(double bpm, double fps) =>
        new()
        {
            Width = 320,
            Height = 240,
            FramesPerSecond = fps,
            Noise = 1,
            People =
            [
                new Person
                {
                    Y = 0.4,
                    FaceWidthPixels = 100,
                    PulseBpm = _ => bpm,
                },
            ],
        };

    private static (string Name, double?[] Rates)[] Measure(
        Scene scene,
        int seconds,
        FaceRegion region = FaceRegion.Face
    )
    {
        using var detector = new BlazeFaceDetector();
        using var camera = new SimulatedCamera(scene, seconds + 0.1);
        (string Name, Ward Ward, List<BedReading> Readings)[] methods =
        [
            .. PulseMethods.Names.Select(name =>
                (name, new Ward(new WardOptions { Method = name, Region = region }, detector), new List<BedReading>())
            ),
        ];
        while (camera.Read(CancellationToken.None) is { } frame)
        {
            Array.ForEach(methods, method => method.Ward.Push(frame, method.Readings));
            frame.Dispose();
        }

        return
        [
            .. methods.Select(method => (method.Name, method.Readings.Select(reading => reading.Pulse.Bpm).ToArray())),
        ];
    }
}
