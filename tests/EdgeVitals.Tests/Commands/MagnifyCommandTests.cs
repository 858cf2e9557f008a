using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Tests.Tools.Measuring;
using EdgeVitals.Tools.Magnifying;

namespace EdgeVitals.Tests.Commands;

public sealed class MagnifyCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("gdown-iir-fast")]
    [InlineData("gdown-ideal")]
    [Trait("Category", "Process")]
    public async Task AlphaZero_GivesBackTheSameFile(string variant)
    {
        string input = await Samples.SimulateAsync(_folder, "in.y4m", "--seconds", "5", "--size", "96x64");
        AppResult result = await App.RunAsync(
            "magnify",
            input,
            _folder.PathOf("out.y4m"),
            "--alpha",
            "0",
            "--variant",
            variant
        );
        Assert.Equal((0, ""), (result.ExitCode, result.Errors));
        Assert.Equal(await File.ReadAllBytesAsync(input), await File.ReadAllBytesAsync(_folder.PathOf("out.y4m")));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Faces_SideBySide_ShowThePulseOnTheRightFaceAlone()
    {
        string input = await Samples.SimulateAsync(
            _folder,
            "in.y4m",
            "--seconds",
            "4",
            "--size",
            "320x240",
            "--fps",
            "15"
        );
        string output = _folder.PathOf("out.mkv");
        Assert.Equal(
            0,
            (
                await App.RunAsync(
                    "magnify",
                    input,
                    output,
                    "--faces",
                    "--side-by-side",
                    "--level",
                    "3",
                    "--alpha",
                    "50"
                )
            ).ExitCode
        );

        var changes = new List<(int Face, int Corner)>();
        using IFrameSource video = VideoInput.Open(output);
        while (video.Read(CancellationToken.None) is { } frame)
        {
            Plane green = frame.Brightness;
            changes.Add((green.Row(67)[480] - green.Row(67)[160], green.Row(220)[340] - green.Row(220)[20]));
            frame.Dispose();
        }

        Assert.Equal(60, changes.Count);
        Assert.InRange(changes.Max(change => change.Face) - changes.Min(change => change.Face), 30, 150);
        Assert.All(changes, change => Assert.Equal(0, change.Corner));
    }

    [Theory]
    [InlineData("in.y4m", "is also an input")]
    [InlineData("out.gif", "must end in")]
    [InlineData("nowhere/out.mp4", "folder does not exist")]
    [InlineData("old.y4m", "lower rate to a higher", "--band", "60-50")]
    [InlineData("old.y4m", "must end by 900", "--band", "60-1000")]
    [InlineData("old.y4m", "only to --variant lpyr-iir", "--chroma", "1")]
    [Trait("Category", "Process")]
    public async Task BadInput_IsRefusedAndDestroysNothing(string output, string cause, params string[] options)
    {
        string input = _folder.Write("in.y4m", "YUV4MPEG2 W2 H2 F30:1 Cmono\nFRAME\nabcdFRAME\nabcd"),
            old = _folder.Write("old.y4m", "kept");
        (await App.RunAsync(["magnify", input, _folder.PathOf(output), .. options])).AssertRefused(cause);
        Assert.Equal(("kept", 2), (await File.ReadAllTextAsync(old), Directory.GetFiles(_folder.Path).Length));
    }

    [Theory]
    [InlineData(30, 3)]
    [InlineData(30 / 1.001, 6)]
    [InlineData(12.5, 3)]
    public void FrameRate_OfRoundedTimesWithAGap_IsTheOneMeant(double fps, int decimals) =>
        Assert.Equal(
            fps,
            FrameRate.Of([.. Enumerable.Range(0, 17).Where(i => i != 7).Select(i => Math.Round(i / fps, decimals))]),
            1e-6
        );

    public void Dispose() => _folder.Dispose();
}
