using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Playwright;
using MQTTnet;

namespace EdgeVitals.Benchmarks;

/// <summary>
/// The built station, Mosquitto and Chromium under a hospital's load, with a week stored. The baseline is a plain
/// subscriber.
/// </summary>
internal sealed class StationBenchmark(StationRig rig)
{
    private const int Beds = 1000;
    private const int Seconds = 120;

    public static void Run(Report report)
    {
        Report.Heading($"The station: {Beds} beds, 7 days stored, {Seconds} s");
        using var rig = new StationRig(Beds);
        new StationBenchmark(rig).RunAsync(report).GetAwaiter().GetResult();
    }

    private static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(int)Math.Ceiling(share * sorted.Length) - 1];
    }

    private async Task RunAsync(Report report)
    {
        using (App first = rig.Start())
        {
            await rig.HealthAsync(health => (bool)health["ok"]!);
            await rig.Ward.IntroduceAsync();
            await rig.HealthAsync(health => (int)health["beds"]! == Beds);
            await Task.Delay(TimeSpan.FromSeconds(2));
        }

        MadeUpWard.StoreAWeek(rig.Database);
        Report.Figure("On the disk", $"{new FileInfo(rig.Database).Length / 1e6:F0} MB");
        long asked = Stopwatch.GetTimestamp();
        using App station = rig.Start();
        await rig.HealthAsync(health => (bool)health["ok"]! && (int)health["beds"]! == Beds);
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
        await using IBrowser browser = await StationRig.LaunchAsync(driver);
        IPage page = await StationRig.WallScreenAsync(browser);
        await page.GotoAsync($"{rig.Http.BaseAddress}");
        await Assertions.Expect(page.Locator(".tile")).ToHaveCountAsync(Beds, new() { Timeout = 60_000 });

        // Until now every bed was silent, and listed as a fault.
        await rig.Ward.PublishAsync(seconds: 5, withAlarms: false);
        await page.EvaluateAsync(StationRig.Watch);
        ConcurrentQueue<double[]> plain = await SubscribeAsync();

        Task<List<long>> publishing = rig.Ward.PublishAsync(Seconds);
        List<double> weekMs = [];
        for (int bed = 0; await Task.WhenAny(publishing, Task.Delay(TimeSpan.FromSeconds(5))) != publishing; bed += 41)
        {
            weekMs.Add(await TimeAWeekAsync(bed % Beds));
        }

        List<long> raisedAt = await publishing;
        await Task.Delay(TimeSpan.FromSeconds(2));
        double[] onPage = rig.Delays(raisedAt, await page.EvaluateAsync<double[][]>("window.shown"));
        string[] logged = await page.EvaluateAsync<string[]>("window.logged");
        Report.Figure(
            "Baseline: 99% of alarms at a plain subscriber",
            $"{Quantile(rig.Delays(raisedAt, plain), 0.99):F0} ms"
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
        byte[] week = await rig.Http.GetByteArrayAsync($"api/v1/beds/{MadeUpWard.SensorOf(bed)}/{bed}/history");
        double milliseconds = Stopwatch.GetElapsedTime(asked).TotalMilliseconds;
        return week.AsSpan().Count("\"seconds\":"u8) > 10_000
            ? milliseconds
            : throw new InvalidDataException("The history is not a week's.");
    }

    private async Task<ConcurrentQueue<double[]>> SubscribeAsync()
    {
        ConcurrentQueue<double[]> seen = [];
        IMqttClient subscriber = await rig.Ward.ConnectAsync();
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
}
