using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace EdgeVitals.Benchmarks;

/// <summary>A made-up ward, and the means to run the built station on it and to watch its page.</summary>
internal sealed class StationRig : IDisposable
{
    /// <summary>Keeps the log's new lines, and notes when a frame has been drawn with each alarm in it.</summary>
    public const string Watch = """
        () => {
          window.shown = []; window.logged = [];
          const seen = new WeakSet();
          new MutationObserver((changes) => changes.flatMap((change) => [...change.addedNodes]).forEach((node) => {
            if (node.parentNode?.id === "log") {
              window.logged.push([...node.children].map((part) => part.textContent).join(" "));
            }
            if (node.matches?.(".alarm.high") && !seen.has(node)) {
              seen.add(node);
              const bed = Number(node.querySelector("bdi").textContent);
              requestAnimationFrame(() => setTimeout(() => window.shown.push([bed, Date.now()])));
            }
          })).observe(document.body, { childList: true, subtree: true });
        }
        """;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("edgevitals-bench-");

    public StationRig(int beds) => Ward = new MadeUpWard(_folder.FullName, beds);

    public MadeUpWard Ward { get; }

    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri($"http://127.0.0.1:{MadeUpWard.FreePort()}/"),
        };

    public string Database => Path.Combine(_folder.FullName, "station.db");

    public static Task<IBrowser> LaunchAsync(IPlaywright driver) =>
        driver.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Environment
                    .GetEnvironmentVariable("PATH")!
                    .Split(':')
                    .Select(folder => Path.Combine(folder, "chromium"))
                    .First(File.Exists),
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                ],
            }
        );

    public static Task<IPage> WallScreenAsync(IBrowser browser) =>
        browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1920, Height = 1080 },
            }
        );

    public App Start(string step = "after_seconds: 3600, url: 'http://127.0.0.1:1/'") =>
        new(
            "station",
            "--set",
            $"mqtt.url=mqtt://127.0.0.1:{Ward.Port}",
            "--set",
            $"web.listen={Http.BaseAddress!.Authority}",
            "--set",
            $"state_dir={_folder.FullName}",
            "--set",
            "log_level=warning",
            "--set",
            $"escalation=[{{{step}}}]"
        );

    public async Task HealthAsync(Func<JsonNode, bool> isReady)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        for (; ; await Task.Delay(20, deadline.Token))
        {
            try
            {
                if (isReady(JsonNode.Parse(await Http.GetStringAsync("healthz", deadline.Token))!))
                {
                    return;
                }
            }
            catch (HttpRequestException)
            {
                // It does not listen yet, or has no broker.
            }
        }
    }

    /// <param name="seen">Pairs of a bed and the time at which an alarm of it was seen.</param>
    public double[] Delays(List<long> raisedAt, IEnumerable<double[]> seen)
    {
        ILookup<double, double> times = seen.ToLookup(pair => pair[0], pair => pair[1]);
        return
        [
            .. raisedAt.Select(
                (at, n) => times[Ward.BedOf(n)].Where(time => time >= at).Append(double.PositiveInfinity).Min() - at
            ),
        ];
    }

    public void Dispose()
    {
        Http.Dispose();
        Ward.Dispose();
        _folder.Delete(recursive: true);
    }
}
