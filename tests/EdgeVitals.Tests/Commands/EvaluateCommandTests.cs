using System.Text.Json;
using EdgeVitals.Tests.Tools.Measuring;

namespace EdgeVitals.Tests.Commands;

[Trait("Category", "Process")]
public sealed class EvaluateCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task SavedReadings_AgainstOneRate_GiveEveryFigureAndConfidenceBand()
    {
        string readings = _folder.Write(
            "r.jsonl",
            Samples.Readings(
                10,
                t =>
                    t <= 2 ? null
                    : t <= 8 ? 71
                    : 80,
                confidence: t => t <= 7 ? 1 : 0.75
            )
        );
        JsonElement found = Assert.Single(await Samples.JsonOf("evaluate", readings, "--reference", "70"));
        Assert.Equal(
            [8, 0.8, 0.75, 3.25, 5.074, 3.25, -4.916, 11.416, null, 3, 0.3333, 5, 1],
            (
                "n coverage within_5 mae rmse bias loa_low loa_high pearson "
                + "confidence.1.n confidence.1.within_5 confidence.5.n confidence.5.within_5"
            )
                .Split(' ')
                .Select(key => found.Number(key))
        );
    }

    [Theory]
    [InlineData(5)]
    [InlineData(0, "--lag", "0")]
    [InlineData(-3, "--lag", "0", "--offset", "-3")]
    public async Task Alignment_OnARampOfOneBpmASecond_ShowsAsBias(double bias, params string[] options)
    {
        string readings = _folder.Write("r.jsonl", Samples.Readings(30, t => t < 10 ? null : 60 + t));
        _folder.Write("r.ref.csv", "t,bpm\n" + string.Concat(Enumerable.Range(0, 40).Select(t => $"{t},{60 + t}\n")));
        JsonElement found = Assert.Single(await Samples.JsonOf(["evaluate", readings, "--settle", "10", .. options]));
        Assert.Equal((bias, 1, 1), (found.Number("bias"), found.Number("pearson"), found.Number("coverage")));
    }

    [Fact]
    public async Task Report_OfAFileNamedWithHtml_IsSelfContainedAndKeepsTheNameText()
    {
        string readings = _folder.Write("<script>.jsonl", Samples.Readings(20, t => 74 + (t % 3)));
        string intervals = _folder.Write("rr.txt", string.Concat(Enumerable.Repeat("790\n810\n", 15)));
        AppResult result = await App.RunAsync(
            "evaluate",
            readings,
            "--reference",
            intervals,
            "--report",
            _folder.PathOf("report.html")
        );
        string page = await File.ReadAllTextAsync(_folder.PathOf("report.html"));

        Assert.Matches(@"RMSSD \(ms\) +20\.0", result.Output);
        Assert.Equal(2, page.AsSpan().Count("<svg"));
        Assert.Contains("&lt;script&gt;", page, StringComparison.Ordinal);
        Assert.DoesNotMatch("<script|src=|href=|NaN", page);
    }

    [Fact]
    public async Task UbfcFolder_IsScoredInOneCall_WithoutItsBrokenSubject()
    {
        foreach ((string subject, int bpm) in new[] { ("subject10", 96), ("subject2", 60), ("subject3", 0) })
        {
            Directory.CreateDirectory(_folder.PathOf(subject));
            _folder.Write($"{subject}/ground_truth.txt", $"0 1 0 1 0\n{bpm} {bpm} {bpm} {bpm} {bpm}\n0 3 6 9 12\n");
            _ =
                bpm == 0
                    ? _folder.Write($"{subject}/vid.avi", "")
                    : await Samples.SimulateAsync(
                        _folder,
                        $"{subject}/vid.avi",
                        "--seconds",
                        "11",
                        "--pulse",
                        $"{bpm}",
                        "--size",
                        "320x240",
                        "--fps",
                        "15"
                    );
            File.Delete(_folder.PathOf($"{subject}/vid.ref.csv"));
        }

        AppResult result = await App.RunAsync("evaluate", _folder.Path, "--json");
        var found = JsonElement.Parse(result.Output);
        Assert.Equal(
            ["subject2", "subject10"],
            found.At("subjects").EnumerateArray().Select(subject => subject.At("name").GetString())
        );
        Assert.Equal(1, found.Number("within_5"));
        Assert.InRange(found.Number("pearson")!.Value, 0.99, 1);
        Assert.Contains("subject3 is left out", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task SimulatedWard_WithItsOwnBedsAndRates_AgreesInEachBed()
    {
        string video = await Samples.SimulateAsync(
            _folder,
            "ward.mp4",
            "--beds",
            "2",
            "--pulse",
            "58,104",
            "--seconds",
            "12",
            "--fps",
            "15"
        );
        JsonElement found = Assert.Single(
            await Samples.JsonOf("evaluate", video, "--config", _folder.PathOf("ward.beds.yaml"))
        );
        Assert.Equal(
            [("bed-1", 1), ("bed-2", 1)],
            found.At("subjects").EnumerateArray().Select(bed => (bed.At("bed").GetString(), bed.Number("within_5")))
        );
    }

    [Theory]
    [InlineData("needs a reference")]
    [InlineData("not a possible rate", "--reference", "7000")]
    [InlineData("say with --bed", "--reference", "70")]
    [InlineData("only of a, b", "--reference", "70", "--bed", "c")]
    [InlineData("--offset shifts", "--reference", "late.csv", "--bed", "a")]
    [InlineData("is also an input", "--reference", "late.csv", "--report", "./late.csv")]
    [InlineData("--refrence", "--refrence", "70")]
    public async Task BadInput_IsRefusedInOneLine(string cause, params string[] options)
    {
        _folder.Write("late.csv", "t,bpm\n100,70\n101,70\n");
        System.Diagnostics.ProcessStartInfo start = App.StartInfo([
            "evaluate",
            _folder.Write("r.jsonl", Samples.Readings(9, _ => 70, "a") + Samples.Readings(9, _ => 70, "b")),
            .. options,
        ]);
        start.WorkingDirectory = _folder.Path;
        (await App.RunAsync(start)).AssertRefused(cause);
    }

    public void Dispose() => _folder.Dispose();
}
