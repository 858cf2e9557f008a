using System.Diagnostics;
using System.Text.Json;
using EdgeVitals.Tests.Tools.Measuring;
using EdgeVitals.Tools.Evaluating;

namespace EdgeVitals.Tests.Commands;

/// <summary>The flags that settle an input, and the folders of public datasets.</summary>
public sealed class InputKindsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    [Trait("Category", "Process")]
    public async Task FrameNumbers_WithoutAUnit_AreRefusedUntilTheFlagSettlesThem()
    {
        string trace = _folder.Write("face.csv", Samples.Trace(72, 14));
        _folder.Write(
            "face.ref.csv",
            "t,Pulse 1,Pulse 2\n"
                + string.Concat(Enumerable.Range(0, 420).Select(frame => $"{frame},50,{(frame < 30 ? 99 : 72)}\n"))
        );
        (await App.RunAsync("evaluate", trace, "--column", "Pulse 2")).AssertRefused("--time-unit frames");
        JsonElement found = Assert.Single(
            await Samples.JsonOf("evaluate", trace, "--column", "Pulse 2", "--time-unit", "frames")
        );
        Assert.Equal(1, found.Number("within_5"));
    }

    [Fact]
    public void Datasets_AreFoundInEachLayout()
    {
        string[] files =
        [
            "pure/01-01/01-01/Image1.png",
            "pure/01-01/01-01/Image2.png",
            "pure/01-01/01-01.json",
            "flat/01-02/Image1.png",
            "flat/01-02/Image2.png",
            "flat/01-02/01-02.json",
            "flat/01-03.json",
            "ubfc/5-gt/vid.avi",
            "ubfc/5-gt/gtdump.xmp",
            "ubfc/6-gt/gtdump.xmp",
            "id1/alex/alex_gym/cv_camera_sensor_stream_handler.avi",
            "id1/alex/alex_gym/cms50_stream_handler.xml",
            "own.v2/1.jpg",
            "own.v2/2.jpg",
            "own.v2.ref.csv",
        ];
        foreach (string file in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(_folder.PathOf(file))!);
            _folder.Write(file, "");
        }

        List<string> warnings = [];
        Assert.Equal(
            [
                "own.v2 own.v2.ref.csv",
                "flat/01-02 01-02.json",
                "pure/01-01/01-01 01-01.json",
                "ubfc/5-gt gtdump.xmp",
                "id1/alex/alex_gym cms50_stream_handler.xml",
            ],
            ScoredInput
                .Find([_folder.Path], null, warnings.Add)
                .Select(subject => $"{subject.Name} {Path.GetFileName(subject.Reference)}")
        );
        Assert.Collection(
            warnings,
            warning => Assert.Contains("01-03.json has no folder of pictures", warning, StringComparison.Ordinal),
            warning => Assert.Contains("gtdump.xmp has no vid.avi", warning, StringComparison.Ordinal)
        );
        Assert.EndsWith(
            "01-01.json",
            Assert.Single(ScoredInput.Find([_folder.PathOf("pure/01-01/01-01/")], null, warnings.Add)).Reference,
            StringComparison.Ordinal
        );
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task PureFolder_IsTimedByItsNames_AndScoredOnTheirClock()
    {
        const long start = 1392643993642815000,
            step = 1_000_000_000 / 15;
        string video = await Samples.SimulateAsync(
            _folder,
            "in.y4m",
            "--seconds",
            "11",
            "--pulse",
            "84",
            "--size",
            "320x240",
            "--fps",
            "15"
        );
        string pictures = Directory.CreateDirectory(_folder.PathOf("PURE/01-01/01-01")).FullName;
        using (
            var ffmpeg = Process.Start(
                "ffmpeg",
                ["-v", "error", "-nostdin", "-i", video, "-compression_level", "0", $"{pictures}/%d.png"]
            )
        )
        {
            await ffmpeg.WaitForExitAsync();
        }

        for (int i = 0; i < 165; i++)
        {
            File.Move($"{pictures}/{i + 1}.png", $"{pictures}/Image{start + (i * step)}.png");
        }

        var packets = Enumerable
            .Range(-20, 32)
            .Select(t => new { Timestamp = start + (t * 1_000_000_000L), Value = new { pulseRate = t < 0 ? 50 : 84 } });
        _folder.Write(
            "PURE/01-01/01-01.json",
            JsonSerializer.Serialize(new Dictionary<string, object> { ["/FullPackage"] = packets })
        );
        Assert.Equal(1, Assert.Single(await Samples.JsonOf("evaluate", _folder.PathOf("PURE"))).Number("within_5"));
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Magnify_TakesTheTrueRate_AndKeepsTheAspect()
    {
        string input = _folder.Write("in.y4m", "YUV4MPEG2 W2 H2 F0:0 A2:1 Cmono\nFRAME\nabcdFRAME\nabcd"),
            output = _folder.PathOf("out.y4m");
        Assert.Equal(0, (await App.RunAsync("magnify", input, output, "--fps", "40")).ExitCode);
        Assert.StartsWith(
            "YUV4MPEG2 W2 H2 F40:1 Ip A2:1 ",
            await File.ReadAllTextAsync(output),
            StringComparison.Ordinal
        );
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Measure_OfAnEdf_SaysThatItIsAReference() =>
        (await App.RunAsync("measure", _folder.Write("night.edf", "0".PadRight(2000)))).AssertRefused(
            "give it as --reference"
        );

    public void Dispose() => _folder.Dispose();
}
