using System.Text.Json;
using EdgeVitals.Tests.Rig;
using EdgeVitals.Tests.Tools.Measuring;

namespace EdgeVitals.Tests.Commands;

[Trait("Category", "Process")]
public sealed class MeasureEventsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Video_InWhichBreathingStops_GivesItsEventWithItsSecond()
    {
        string video = await Samples.SimulateAsync(
            _folder,
            "a.y4m",
            "--scene",
            "breathing-stops",
            "--seconds",
            "72",
            "--size",
            "320x240",
            "--fps",
            "10"
        );

        string line = Assert.Single((await App.RunAsync("measure", video, "--events")).OutputLines);

        var raised = JsonElement.Parse(line);
        Assert.True(Schemas.Allows("events", line), line);
        Assert.Equal(
            ("breathing_low", "high", "no_breathing"),
            ($"{raised.At("alarm")}", $"{raised.At("priority")}", $"{raised.At("cause")}")
        );
        Assert.InRange(raised.Number("t")!.Value, 55, 70);
        Assert.Empty(
            (await App.RunAsync("measure", video, "--events", "--set", "beds.0.no_breathing_seconds=45")).Output
        );
    }

    [Fact]
    public async Task Trace_OfAFastPulse_GivesItsEvent() =>
        Assert.Contains(
            "\"alarm\":\"pulse_high\"",
            Assert.Single(
                (
                    await App.RunAsync("measure", _folder.Write("a.csv", Samples.Trace(150, 30)), "--events", "--json")
                ).OutputLines
            ),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task SavedReadings_WhichHoldTooLittleForTheAlarms_AreRefused() =>
        (
            await App.RunAsync("measure", _folder.Write("a.jsonl", Samples.Readings(30, _ => 150)), "--events")
        ).AssertRefused("--events needs a video");

    public void Dispose() => _folder.Dispose();
}
