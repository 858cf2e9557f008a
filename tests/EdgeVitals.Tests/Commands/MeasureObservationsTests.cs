using System.Text;
using System.Text.Json;
using EdgeVitals.Tests.Rig;
using EdgeVitals.Tests.Tools.Measuring;

namespace EdgeVitals.Tests.Commands;

[Trait("Category", "Process")]
public sealed class MeasureObservationsTests : IDisposable
{
    private const string Silent = """{"finding":"unobservable","bpm":null,"confidence":0,"status":"no_subject"}""";

    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Observations_OfAVideo_FitTheirSchemaAndGiveTheSameReadingsAgain()
    {
        string video = await Samples.SimulateAsync(
            _folder,
            "a.y4m",
            "--scene",
            "leaves",
            "--seconds",
            "35",
            "--size",
            "320x240",
            "--fps",
            "10"
        );

        string[] lines = [.. (await App.RunAsync("measure", video, "--admitted", "--observations")).OutputLines];
        string saved = _folder.PathOf("a.jsonl");
        await File.WriteAllLinesAsync(saved, ["", .. lines, ""], Encoding.Unicode);

        Assert.Equal(35, lines.Length);
        Assert.All(lines, line => Assert.True(Schemas.Allows("commands/observation", line), line));
        Assert.Equal(await PresencesAsync(video), await PresencesAsync(saved));
        var raised = JsonElement.Parse(
            Assert.Single((await App.RunAsync("measure", saved, "--admitted", "--events")).OutputLines)
        );
        Assert.Equal(("bed_empty", true), ($"{raised.At("alarm")}", raised.At("advisory").GetBoolean()));
    }

    [Fact]
    public async Task Bed_ThatShowsNobody_SoundsOnlyForAnAdmittedPatient()
    {
        string saved = Save(Enumerable.Range(1, 70));

        Assert.Empty((await App.RunAsync("measure", saved, "--events")).Output);
        var raised = JsonElement.Parse(
            Assert.Single((await App.RunAsync("measure", saved, "--admitted", "--events")).OutputLines)
        );
        Assert.Equal(("no_reading", 60.0), ($"{raised.At("alarm")}", raised.Number("t")));
    }

    [Theory]
    [InlineData("line 2 has t = 5 where 2 is due", "--events")]
    [InlineData("give the settings that have it", "--events", "--set", "beds.0.id=other")]
    [InlineData("either --events or --observations", "--events", "--observations")]
    [InlineData("nobody can be admitted", "--admitted", "--all-faces")]
    [InlineData("3 to 12 corners", "--set", "beds.0.outline=[[0,0],[1,1]]")]
    [InlineData("crosses itself", "--set", "beds.0.outline=[[0,0],[1,1],[1,0],[0,1]]")]
    [InlineData("from 0 to 1", "--set", "beds.0.outline=[[0,0],[640,0],[640,480]]")]
    [InlineData(
        "inside the bed's zone",
        "--set",
        "beds.0.zone=[0,0,0.5,1]",
        "--set",
        "beds.0.outline=[[0,0],[1,0],[1,1]]"
    )]
    public async Task Call_ThatCannotBeMeant_IsRefusedWithItsCause(string cause, params string[] flags) =>
        (await App.RunAsync(["measure", Save([1, 5]), .. flags])).AssertRefused(cause);

    public void Dispose() => _folder.Dispose();

    private static async Task<string[]> PresencesAsync(string input) =>
        [
            .. (await App.RunAsync("measure", input, "--admitted", "--json"))
                .OutputLines.Select(line => JsonElement.Parse(line))
                .Select(reading =>
                    $"{reading.At("presence")} {reading.At("pulse").At("bpm")} {reading.At("breathing").At("status")}"
                ),
        ];

    private string Save(IEnumerable<int> seconds) =>
        _folder.Write(
            "saved.jsonl",
            string.Concat(
                seconds.Select(t =>
                    $$"""{"bed":"main","t":{{t}},"view":"clear","chest":"not_found","pulse":{{Silent}},"breathing":{{Silent}}}"""
                    + "\n"
                )
            )
        );
}
