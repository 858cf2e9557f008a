using System.Diagnostics;
using EdgeVitals.Core.Alarms;
using Microsoft.Playwright;

namespace EdgeVitals.Benchmarks;

/// <summary>The station comes back to a day of trends and events, while new alarms are raised.</summary>
internal static class BacklogBenchmark
{
    private const int Beds = 100;
    private const int NewAlarms = 10;

    public static void Run(Report report)
    {
        Report.Heading($"The station after a day away: {Beds} beds");
        using var rig = new StationRig(Beds);
        RunAsync(rig, report).GetAwaiter().GetResult();
    }

    private static async Task RunAsync(StationRig rig, Report report)
    {
        using IPlaywright driver = await Playwright.CreateAsync();
        await using IBrowser browser = await StationRig.LaunchAsync(driver);
        IPage page = await StationRig.WallScreenAsync(browser);
        using (App first = rig.Start())
        {
            await rig.HealthAsync(health => (bool)health["ok"]!);
            await rig.Ward.IntroduceAsync();
            await rig.HealthAsync(health => (int)health["beds"]! == Beds);

            // The screen stays open all day.
            await page.GotoAsync($"{rig.Http.BaseAddress}");
            await page.EvaluateAsync(StationRig.Watch);
            await Task.Delay(TimeSpan.FromSeconds(2));
        }

        int events = await rig.Ward.PublishADayAsync() + NewAlarms;
        Report.Figure("One save of the broker, at the day's end", $"{await rig.Ward.SaveAsync():F0} MB");
        double writtenBefore = rig.Ward.BrokerWrittenMegabytes;
        long started = Stopwatch.GetTimestamp();
        int arrived = 0;
        using App station = rig.Start();
        await rig.HealthAsync(health => (arrived = (int)health["events"]!) > 0);
        Report.Figure("Events still queued at the first new alarm", $"{events - NewAlarms - arrived}");

        List<long> raisedAt = [];
        for (int alarm = 0; alarm < NewAlarms; alarm++, await Task.Delay(TimeSpan.FromSeconds(0.5)))
        {
            raisedAt.Add(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
            await rig.Ward.TransitionAsync(alarm, AlarmState.Active);
        }

        await rig.HealthAsync(health => (arrived = (int)health["events"]!) + (int)health["events_lost"]! >= events);
        Report.Figure(
            "From the start until the backlog is stored",
            $"{Stopwatch.GetElapsedTime(started).TotalSeconds:F0} s"
        );
        report.Goal("Events that arrived", $"{arrived}", $"all {events}", arrived == events);

        await Task.Delay(TimeSpan.FromSeconds(2));
        int minutes = 0;
        for (int bed = 0; bed < Beds; bed++)
        {
            byte[] history = await rig.Http.GetByteArrayAsync($"api/v1/beds/{MadeUpWard.SensorOf(bed)}/{bed}/history");
            minutes += history.AsSpan().Count("\"seconds\":"u8);
        }

        // Each bed sent one minute before the day began.
        const int AllMinutes = Beds * ((24 * 60) + 1);
        report.Goal("Minutes in the histories", $"{minutes}", $"all {AllMinutes}", minutes == AllMinutes);
        double slowest = rig.Delays(raisedAt, await page.EvaluateAsync<double[][]>("window.shown")).Max();
        report.Goal(
            $"The slowest of {NewAlarms} new alarms on the page",
            $"{slowest:F0} ms",
            "goal 5000",
            slowest <= 5000
        );
        Report.Figure(
            "The broker wrote, since the station's start",
            $"{rig.Ward.BrokerWrittenMegabytes - writtenBefore:F0} MB"
        );
        Report.Figure("The station's peak resident memory", $"{station.PeakMegabytes:F0} MB");
        Report.Figure("The broker's peak resident memory", $"{rig.Ward.BrokerPeakMegabytes:F0} MB");
    }
}
