using System.Text;
using System.Text.Json.Nodes;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Station;

/// <summary>
/// The built program as a station, which can be killed and started again on the same port and folder.
/// </summary>
internal sealed class StationProcess(Mosquitto broker, params string[] settings) : IDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly StringBuilder _earlierLogs = new();
    private Running? _process;

    public TempFolder State { get; } = new();

    public Uri Address { get; } = new($"http://127.0.0.1:{TestPorts.Next()}/");

    /// <summary>Of every run.</summary>
    public string Log => $"{_earlierLogs}{_process?.Everything}";

    private IEnumerable<string> Flags =>
        settings
            .Concat([$"state_dir={State.Path}", $"mqtt.url={broker.Url}", $"web.listen={Address.Authority}"])
            .SelectMany(one => (string[])["--set", one]);

    public async Task StartAsync(bool withBroker = true)
    {
        _process = new Running(App.StartInfo(["station", .. Flags]));
        await _process.LineAsync("Serving");
        await _process.LineAsync(withBroker ? "Connected" : "has no broker");
    }

    public void Kill()
    {
        _earlierLogs.AppendLine(_process?.Everything);
        _process?.Dispose();
        _process = null;
    }

    public Task<AppResult> UserAsync(string verb, string name, string password = "") =>
        App.RunAsync(
            App.StartInfo(["user", verb, name, "--config", "/dev/null", .. Flags]),
            new MemoryStream(Encoding.UTF8.GetBytes($"{password}\r\n"))
        );

    public Task<string> GetAsync(string path) => _http.GetStringAsync(new Uri(Address, path));

    public async Task<JsonNode> HistoryAsync(string bed) =>
        Schemas.AssertHttp("station-history", await GetAsync($"api/v1/beds/ward3-a/{bed}/history"));

    public void Dispose()
    {
        Kill();
        _http.Dispose();
        State.Dispose();
    }
}
