using System.Text.Json.Nodes;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Endurance;

/// <summary>The built program, on a box whose link, disk and clock can be made to fail.</summary>
internal sealed class FaultyBox(Mosquitto broker, string command, params string[] settings) : IDisposable
{
    private readonly int _webPort = TestPorts.Next();
    private readonly HttpClient _web = new();
    private Running? _process;

    public TempFolder State { get; } = new();

    public HangingLink Link { get; } = new(broker.Port);

    public string Log => _process!.Everything;

    private string ClockFile => State.PathOf("clock");

    /// <summary>Kills it first, if it runs.</summary>
    public async Task RestartAsync()
    {
        _process?.Dispose();
        File.AppendAllText(ClockFile, File.Exists(ClockFile) ? "" : "+0d");
        string[] all =
        [
            .. settings,
            $"state_dir={State.Path}",
            $"mqtt.url=mqtt://127.0.0.1:{Link.Port}",
            $"web.listen=127.0.0.1:{_webPort}",
        ];
        string[] arguments =
        [
            command,
            "--config",
            "/dev/null",
            .. all.SelectMany(setting => (string[])["--set", setting]),
        ];
        _process = new Running(App.StartInfoWithFileSizeLimit("unlimited", arguments).WithClockFrom(ClockFile));
        await _process.LineAsync("Connected to");
    }

    /// <summary>
    /// While it is not, a kill would lose what the program holds in memory alone, as the manual says.
    /// </summary>
    public async Task<bool> IsStoringAsync()
    {
        try
        {
            using HttpResponseMessage answer = await _web.GetAsync(new Uri($"http://127.0.0.1:{_webPort}/healthz"));
            JsonNode health = JsonNode.Parse(await answer.Content.ReadAsStringAsync())!;
            return health["storage_fault"] is null
                && !$"{health["problems"]}".Contains("storage_failing", StringComparison.Ordinal);
        }
        catch (HttpRequestException)
        {
            // It has only just started, and does not listen yet.
            return false;
        }
    }

    public async Task SetDiskFullAsync(bool isFull)
    {
        using var limit = new Running(
            "prlimit",
            "--pid",
            $"{_process!.Id}",
            isFull ? "--fsize=0:" : "--fsize=unlimited:"
        );
        Assert.True(await limit.ExitAsync() == 0, $"{limit.Everything}\n{_process.Everything}");
    }

    public void StepClock(int days) =>
        File.Move(State.Write("next-clock", $"{days:+0;-0}d"), ClockFile, overwrite: true);

    public async Task StopAsync() => Assert.True(await _process!.TerminateAsync() == 0, _process.Everything);

    public void Dispose()
    {
        _process?.Dispose();
        _web.Dispose();
        Link.Dispose();
        State.Dispose();
    }
}
