using System.Text.Json;
using EdgeVitals.Tests.Tools.Measuring;

namespace EdgeVitals.Tests.Commands;

[Trait("Category", "Process")]
public sealed class MeasureCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Trace_AsJson_GivesAReadingASecondWithItsRate()
    {
        JsonElement[] readings = await Samples.JsonOf(
            "measure",
            _folder.Write("trace.dat", Samples.Trace(84, 15)),
            "--set",
            "sensor_id=s1",
            "--site",
            "SKIN"
        );
        Assert.Equal(Enumerable.Range(1, 15), readings.Select(reading => (int)reading.Number("t")!));
        Assert.Equal(
            ("s1", "acquiring", null),
            (
                readings[0].At("sensor").GetString(),
                readings[0].At("pulse.status").GetString(),
                readings[0].Number("pulse.bpm")
            )
        );
        Assert.Equal(84, readings[^1].Number("pulse.bpm")!.Value, 1.0);
    }

    [Fact]
    public async Task Trace_WithABadRow_GivesATableASummaryAndAWarning()
    {
        AppResult result = await App.RunAsync("measure", _folder.Write("trace.csv", Samples.Trace(84, 15) + "15.0,18"));
        Assert.Equal(0, result.ExitCode);
        Assert.Matches(@"(?m)^ +15  main  8[34]\.\d bpm +[01]\.\d\d", result.Output);
        Assert.Matches(@"main pulse: median 8[34]\.\d bpm, .* of 15 s \(acquiring \d s\)", result.Output);
        Assert.Contains("line 452", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task OximeterLog_FillsTheOximetersPartAndNotTheCameras()
    {
        string rows = string.Concat(
            Enumerable
                .Range(0, 25 * 15)
                .Select(i =>
                    Math.Sin(Math.Tau * 1.5 * i / 25) is var beat
                        ? $"{i * 40},{80_000 * (1 + (0.005 * beat)):0},{110_000 * (1 + (0.01 * beat)):0}\n"
                        : ""
                )
        );
        JsonElement last = (await Samples.JsonOf("measure", _folder.Write("clip.csv", $"t_ms,red,ir\n{rows}")))[^1];
        Assert.Equal(90, last.Number("oximeter.bpm")!.Value, 1.0);
        Assert.Equal(98.8, last.Number("oximeter.spo2")!.Value, 0.2);
        Assert.Equal((null, false), (last.Number("pulse.bpm"), last.At("oximeter.spo2_calibrated").GetBoolean()));
    }

    [Fact]
    public async Task Y4m_CutShortOnStandardInput_GivesItsReadingsAndAWarning()
    {
        byte[] video = await File.ReadAllBytesAsync(
            await Samples.SimulateAsync(
                _folder,
                "v.y4m",
                "--seconds",
                "12",
                "--pulse",
                "66",
                "--size",
                "320x240",
                "--fps",
                "15"
            )
        );
        AppResult result = await App.RunAsync(
            App.StartInfo("measure", "-", "--json", "--all-faces"),
            new MemoryStream(video[..^1000])
        );
        var last = JsonElement.Parse(result.OutputLines[^1]);
        Assert.Equal((0, "face-1"), (result.ExitCode, last.At("bed").GetString()));
        Assert.Equal(66, last.Number("pulse.bpm")!.Value, 3.0);
        Assert.Contains("warning", result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(null, "no such file")]
    [InlineData("", "empty")]
    [InlineData("Dear reader,\nthis is a letter.\n", "not a video")]
    [InlineData("t,r,g,b\n0,1,1,1\n", "not one of auto", "--method", "magic")]
    [InlineData("t,r,g,b\n0,1,1,1\n", "needs a video", "--region", "chin")]
    [InlineData("t,r,g,b\n0,1,1,1\n", "cannot be combined", "--all-faces", "--site", "skin")]
    public async Task BadInput_IsRefusedInOneLine(string? contents, string cause, params string[] options) =>
        (
            await App.RunAsync([
                "measure",
                contents is null ? _folder.PathOf("in.mp4") : _folder.Write("in.mp4", contents),
                .. options,
            ])
        ).AssertRefused(cause);

    [RecordingTheory]
    [InlineData("noted-109.csv", 111)]
    [InlineData("noted-124.csv", 127)]
    [InlineData("clean.csv", 60)]
    public async Task RealOximeterLog_HasItsMedianWithin4(string file, double bpm)
    {
        double[] numbers =
        [
            .. (await Samples.JsonOf("measure", Repository.Recording($"oximeter/{file}")))
                .Select(r => r.Number("oximeter.bpm"))
                .OfType<double>()
                .Order(),
        ];
        Assert.Equal(bpm, numbers[numbers.Length / 2], 4.0);
    }

    public void Dispose() => _folder.Dispose();
}
