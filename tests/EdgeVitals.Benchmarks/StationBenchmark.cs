using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using MQTTnet;

namespace EdgeVitals.Benchmarks;

/// <summary>
/// The built station, Mosquitto and Chromium under a hospital's load, with a week stored. The baseline is a plain
/// subscriber.
/// </summary>
internal sealed class StationBenchmark : IDisposable
{
    private const int Seconds = 120;

    /// <summary>Keeps the log's new lines, and notes when a frame has been drawn with each alarm in it.</summary>
    private const string Watch = """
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
    private readonly MadeUpWard _ward;
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri($"http://127.0.0.1:{MadeUpWard.FreePort()}/"),
    };

    private StationBenchmark() => _ward = new MadeUpWard(_folder.FullName);

    private string Database => Path.Combine(_folder.FullName, "station.db");

    public static void Run(Report report)
    {
        Report.Heading($"The station: {MadeUpWard.Beds} beds, 7 days stored, {Seconds} s");
        using var benchmark = new StationBenchmark();
        benchmark.RunAsync(report).GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        _http.Dispose();
        _ward.Dispose();
        _folder.Delete(recursive: true);
    }

    private static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(int)Math.Ceiling(share * sorted.Length) - 1];
    }

    /// <param name="seen">Pairs of a bed and the time at which an alarm of it was seen.</param>
    private static double[] Delays(List<long> raisedAt, IEnumerable<double[]> seen)
    {
        ILookup<double, double> times = seen.ToLookup(pair => pair[0], pair => pair[1]);
        return
        [
            .. raisedAt.Select(
                (at, n) =>
                    times[MadeUpWard.BedOf(n)].Where(time => time >= at).Append(double.PositiveInfinity).Min() - at
            ),
        ];
    }

    private async Task RunAsync(Report report)
    {
        using (App first = Start())
        {
            await HealthAsync(health => (bool)health["ok"]!);
            await _ward.IntroduceAsync();
            await HealthAsync(health => (int)health["beds"]! == MadeUpWard.Beds);
            await Task.Delay(TimeSpan.FromSeconds(2));
        }

        MadeUpWard.StoreAWeek(Database);
        Report.Figure("On the disk", $"{new FileInfo(Database).Length / 1e6:F0} MB");
        long asked = Stopwatch.GetTimestamp();
        using App station = Start();
        await HealthAsync(health => (bool)health["ok"]! && (int)health["beds"]! == MadeUpWard.Beds);
        double startSeconds = Stopwatch.GetElapsedTime(asked).TotalSeconds;
        report.Goal(
            "Start, until it serves every bed and has its broker",
            $"{startSeconds:F1} s",
            "goal 5",
            startSeconds <= 5
        );

        await MeasureUnderLoadAsync(report);
        report.Goal("Peak resident memory", $"{station.PeakMegabytes:F0} MB", "goal 150", station.PeakMegabytes <= 150);
    }

    private async Task MeasureUnderLoadAsync(Report report)
    {
        using IPlaywright driver = await Playwright.CreateAsync();
        await using IBrowser browser = await driver.Chromium.LaunchAsync(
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
        IPage page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1920, Height = 1080 },
            }
        );
        await page.GotoAsync($"{_http.BaseAddress}");
        await Assertions.Expect(page.Locator(".tile")).ToHaveCountAsync(MadeUpWard.Beds, new() { Timeout = 60_000 });

        // Until now every bed was silent, and listed as a fault.
        await _ward.PublishAsync(seconds: 5, withAlarms: false);
        await page.EvaluateAsync(Watch);
        ConcurrentQueue<double[]> plain = await SubscribeAsync();

        Task<List<long>> publishing = _ward.PublishAsync(Seconds);
        List<double> weekMs = [];
        for (int bed = 0; await Task.WhenAny(publishing, Task.Delay(TimeSpan.FromSeconds(5))) != publishing; bed += 41)
        {
            weekMs.Add(await TimeAWeekAsync(bed % MadeUpWard.Beds));
        }

        List<long> raisedAt = await publishing;
        await Task.Delay(TimeSpan.FromSeconds(2));
        double[] onPage = Delays(raisedAt, await page.EvaluateAsync<double[][]>("window.shown"));
        string[] logged = await page.EvaluateAsync<string[]>("window.logged");
        Report.Figure(
            "Baseline: 99% of alarms at a plain subscriber",
            $"{Quantile(Delays(raisedAt, plain), 0.99):F0} ms"
        );
        Report.Figure($"Half of {raisedAt.Count} alarms on the page", $"{Quantile(onPage, 0.5):F0} ms");
        report.Goal("99% of them", $"{Quantile(onPage, 0.99):F0} ms", "goal 500", Quantile(onPage, 0.99) <= 500);
        report.Goal(
            "Events in the page's log",
            $"{logged.Length}",
            $"each of {2 * raisedAt.Count} once",
            logged.Length == 2 * raisedAt.Count
        );
        foreach (
            (int index, string line) in logged
                .Index()
                .Where(entry => !entry.Item.Contains("pulse", StringComparison.OrdinalIgnoreCase))
        )
        {
            Report.Figure($"Line {index + 1} is no alarm", line);
        }

        Report.Figure($"A bed's week, median of {weekMs.Count}", $"{Quantile(weekMs, 0.5):F0} ms");
        report.Goal("The slowest of them", $"{weekMs.Max():F0} ms", "goal 300", weekMs.Max() <= 300);
    }

    private async Task<double> TimeAWeekAsync(int bed)
    {
        long asked = Stopwatch.GetTimestamp();
        byte[] week = await _http.GetByteArrayAsync($"api/v1/beds/{MadeUpWard.SensorOf(bed)}/{bed}/history");
        double milliseconds = Stopwatch.GetElapsedTime(asked).TotalMilliseconds;
        return week.AsSpan().Count("\"seconds\":"u8) > 10_000
            ? milliseconds
            : throw new InvalidDataException("The history is not a week's.");
    }

    private async Task<ConcurrentQueue<double[]>> SubscribeAsync()
    {
        ConcurrentQueue<double[]> seen = [];
        IMqttClient subscriber = await _ward.ConnectAsync();
        subscriber.ApplicationMessageReceivedAsync += received =>
        {
            seen.Enqueue([
                int.Parse(received.ApplicationMessage.Topic.Split('/')[3], provider: null),
                DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(),
            ]);
            return Task.CompletedTask;
        };
        await subscriber.SubscribeAsync("edgevitals/+/beds/+/alarms");
        return seen;
    }

    private App Start() =>
        new(
            "station",
            "--set",
            $"mqtt.url=mqtt://127.0.0.1:{_ward.Port}",
            "--set",
            $"web.listen={_http.BaseAddress!.Authority}",
            "--set",
            $"state_dir={_folder.FullName}",
            "--set",
            "log_level=warning",
            "--set",
            "escalation=[{after_seconds: 3600, url: 'http://127.0.0.1:1/'}]"
        );

    private async Task HealthAsync(Func<JsonNode, bool> isReady)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        for (; ; await Task.Delay(20, deadline.Token))
        {
            try
            {
                if (isReady(JsonNode.Parse(await _http.GetStringAsync("healthz", deadline.Token))!))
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
}
