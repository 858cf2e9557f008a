using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Sensor.Page;

public sealed partial class HealthRoutesTests : IDisposable
{
    private static readonly string Prometheus = Path.Combine(Repository.Root, "deploy/prometheus");

    private readonly TempFolder _state = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    [Fact]
    public async Task Health_ThroughALostCameraAndAHangingLoop_TellsEach_AndTheWatchdogGoesHungry()
    {
        await using SimulatedDaemon daemon = await StartAsync();
        daemon.Feed.Unplugged = t => t is > 3 and < 8;
        await daemon.RunToAsync(2);
        await AssertHealthAsync(HttpStatusCode.OK, "\"problems\":[]");
        await daemon.RunToAsync(6);
        await AssertHealthAsync(HttpStatusCode.ServiceUnavailable, "\"problems\":[\"no_camera\"]");
        await daemon.RunToAsync(9);
        Assert.Equal(9, daemon.WatchdogFeeds);

        using var hang = new SemaphoreSlim(0);
        var hanging = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        daemon.Feed.Ticked = _ => _ = hanging.TrySetResult() && hang.Wait(Wait.Deadline) ? 0 : 1;
        daemon.Feed.AllowedSeconds = 10;
        await hanging.Task;
        daemon.Clock.Seconds += 60;
        await AssertHealthAsync(HttpStatusCode.ServiceUnavailable, "\"problems\":[\"analysis_stalled\"]");
        Assert.Equal(9, daemon.WatchdogFeeds);
        hang.Release();
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Metrics_PassPromtool_AndHaveAllThatTheAlertRulesUse()
    {
        await using SimulatedDaemon daemon = await StartAsync("beds.0.id=a\"b\\c");
        await daemon.RunToAsync(15);
        string metrics = await _http.GetStringAsync("metrics");

        Assert.Contains("""edgevitals_reading_ok{bed="a\"b\\c",vital="pulse"} 1""", metrics, StringComparison.Ordinal);
        await PromtoolAsync(["check", "metrics"], metrics);
        await PromtoolAsync(["check", "rules", "alerts.yml"]);
        await PromtoolAsync(["test", "rules", "alerts.test.yml"]);
        await PromtoolAsync(["check", "config", "--syntax-only", "prometheus.yml"]);

        // Not every machine has a thermometer.
        IEnumerable<string> used = MetricName()
            .Matches(await File.ReadAllTextAsync(Path.Combine(Prometheus, "alerts.yml")))
            .Select(match => match.Value);
        Assert.All(used.Except(["edgevitals_cpu_celsius"]), name =>
            Assert.Contains($"# TYPE {name} ", metrics, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Request_WithoutTheTokenOrForAnUnknownHost_IsRefused()
    {
        await using SimulatedDaemon daemon = await StartAsync(
            $"web.token_file={_state.Write("token", "sesame\n")}",
            "web.hosts=[bed.example.org]"
        );
        async Task<HttpStatusCode> StatusAsync(string? token, string? host = null)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, "metrics")
            {
                Headers = { Host = host, Authorization = token is null ? null : new("Bearer", token) },
            };
            using HttpResponseMessage response = await _http.SendAsync(request);
            return response.StatusCode;
        }

        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(null));
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync("sesam"));
        Assert.Equal(HttpStatusCode.BadRequest, await StatusAsync("sesame", "other.example.org"));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync("sesame", "bed.example.org"));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync("sesame"));
    }

    [Fact]
    public async Task Port_Taken_IsReported_AndMonitoringGoesOn()
    {
        using var taken = new TcpListener(IPAddress.Loopback, TestPorts.Next());
        taken.Start();
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            _state,
            [$"web.listen={taken.LocalEndpoint}"]
        );
        await daemon.Log.UntilAsync("Error: web.listen: cannot listen");
        await daemon.RunToAsync(2);
        Assert.Equal(2, daemon.Readings.Count);
    }

    public void Dispose()
    {
        _http.Dispose();
        _state.Dispose();
    }

    private static async Task PromtoolAsync(string[] args, string input = "")
    {
        string unpacked = Path.Combine(Repository.Root, "artifacts/tools/promtool");
        ProcessStartInfo start = App.StartInfo(args);
        start.FileName = File.Exists(unpacked) ? unpacked : "promtool";
        start.WorkingDirectory = Prometheus;
        AppResult result = await App.RunAsync(start, new MemoryStream(Encoding.UTF8.GetBytes(input)));
        Assert.True(result.ExitCode == 0, result.Output + result.Errors);
    }

    [GeneratedRegex(@"edgevitals_\w+")]
    private static partial Regex MetricName();

    private async Task<SimulatedDaemon> StartAsync(params string[] settings)
    {
        SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(SimulatedDaemon.Room(), _state, settings, finger: _ =>
            72
        );
        _http.BaseAddress = await daemon.Get<WebServer>().Address.WaitAsync(Wait.Deadline);
        await daemon.ConnectedAsync();
        return daemon;
    }

    private async Task AssertHealthAsync(HttpStatusCode status, string part)
    {
        using HttpResponseMessage response = await _http.GetAsync("healthz");
        string body = await response.Content.ReadAsStringAsync();
        Assert.Contains(part, body, StringComparison.Ordinal);
        Assert.Equal(status, response.StatusCode);
        Assert.True(Schemas.Allows("health", body));
    }
}
