using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Commands;

/// <summary>A file that may grow no further fails with another exception than a full disk does.</summary>
[Trait("Category", "Process")]
public sealed class FileSizeLimitTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("run")]
    [InlineData("station")]
    public async Task Service_ThatCanWriteNothing_SaysSo_AndRunsUntilItIsStopped(string command)
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        string[] settings =
        [
            "sensor_id=ward3-a",
            "camera.source=simulated",
            $"state_dir={_folder.Path}",
            $"mqtt.url={broker.Url}",
            "web.listen=127.0.0.1:0",
        ];
        string[] arguments =
        [
            command,
            "--config",
            "/dev/null",
            .. settings.SelectMany(setting => (string[])["--set", setting]),
        ];
        using var service = new Running(App.StartInfoWithFileSizeLimit("0", arguments));

        await service.LineAsync("Cannot store in");
        await service.LineAsync("Connected to");
        await service.LineAsync("Serving");
        Assert.True(await service.TerminateAsync() == 0, service.Everything);
    }

    [Fact]
    public async Task Video_ThatOutgrowsTheLimit_FailsInOneLine_AndLeavesNoFile()
    {
        AppResult result = await App.RunAsync(
            App.StartInfoWithFileSizeLimit("2000", "simulate", _folder.PathOf("ward.y4m"), "--seconds", "2")
        );

        Assert.Equal(1, result.ExitCode);
        Assert.StartsWith(
            "edgevitals: the video is larger than a file may be here",
            result.Errors,
            StringComparison.Ordinal
        );
        Assert.Empty(Directory.GetFiles(_folder.Path));
    }

    public void Dispose() => _folder.Dispose();
}
