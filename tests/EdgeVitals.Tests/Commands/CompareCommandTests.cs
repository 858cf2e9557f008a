using System.Text.Json;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Tests.Tools.Measuring;

namespace EdgeVitals.Tests.Commands;

[Trait("Category", "Process")]
public sealed class CompareCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task Trace_UnderNoise_RanksEveryMethodAndDrawsEach()
    {
        string trace = _folder.Write("trace.csv", Samples.Trace(84, 14)),
            report = _folder.PathOf("report.html");
        JsonElement[] methods =
        [
            .. (await Samples.JsonOf("compare", trace, "--reference", "84", "--noise", "--report", report))[0]
                .At("methods")
                .EnumerateArray(),
        ];

        Assert.Equal(PulseMethods.Names.Order(), methods.Select(method => method.At("method").GetString()).Order());
        Assert.Equal(methods.OrderByDescending(method => method.Number("score")), methods);
        Assert.All(methods, method =>
            Assert.True(method.Number("within_5") == 1 && method.Number("cpu_ms_per_second") > 0, method.ToString())
        );
        Assert.True(
            methods.Sum(method => method.Number("under_noise.3.score")) < methods.Sum(method => method.Number("score"))
        );
        Assert.Equal(2 + (3 * methods.Length), (await File.ReadAllTextAsync(report)).AsSpan().Count("<svg"));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Video_OnStandardInputWithoutAReference_IsReadOnceAndSaysWhatItIsComparedWith()
    {
        using FileStream video = File.OpenRead(
            await Samples.SimulateAsync(
                _folder,
                "v.y4m",
                "--seconds",
                "11",
                "--pulse",
                "75",
                "--size",
                "320x240",
                "--fps",
                "15"
            )
        );
        AppResult result = await App.RunAsync(App.StartInfo("compare", "-"), video);
        Assert.Contains("agreement, not accuracy", result.Output, StringComparison.Ordinal);
        Assert.Matches(@"(?m)^auto .* 100\.0% .* 7[3-6]\.\d +\d+\.\d\d$", result.Output);
    }

    [RecordingFact]
    [Trait("Category", "Slow")]
    public async Task RealFace_ByEveryMethod_IsWithin5Of53() =>
        Assert.All(
            (await Samples.JsonOf("compare", Repository.Recording("video/face.mp4"), "--reference", "53"))[0]
                .At("methods")
                .EnumerateArray(),
            method => Assert.True(method.Number("within_5") == 1, method.ToString())
        );

    public void Dispose() => _folder.Dispose();
}
