using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using EdgeVitals.Core.Alarms;

namespace EdgeVitals.Benchmarks;

/// <summary>Red alarms are raised while the notices of silent sensors wait for a slow pager.</summary>
internal static class PagingBenchmark
{
    /// <summary>So that over 30 notices still wait at the last alarm.</summary>
    private const int Sensors = 40;
    private const int Alarms = 5;

    private static readonly TimeSpan PagerTime = TimeSpan.FromSeconds(2);

    public static void Run(Report report)
    {
        Report.Heading(
            $"Paging: {Sensors} silent sensors, and a pager that takes {PagerTime.TotalSeconds} s for each message"
        );
        using var rig = new StationRig(4 * Sensors);
        RunAsync(rig, report).GetAwaiter().GetResult();
    }

    private static async Task RunAsync(StationRig rig, Report report)
    {
        string url = $"http://127.0.0.1:{MadeUpWard.FreePort()}/";
        using var pager = new HttpListener { Prefixes = { url } };
        pager.Start();
        var arrivals = Channel.CreateUnbounded<string>();
        _ = ServeAsync(pager, arrivals.Writer);
        using App station = rig.Start($"after_seconds: 0, url: '{url}'");
        await rig.HealthAsync(health => (bool)health["ok"]!);
        await rig.Ward.IntroduceAsync();

        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        await arrivals.Reader.ReadAsync(deadline.Token);
        int notices = 1;
        List<double> delaysMs = [];
        for (int alarm = 0; alarm < Alarms; alarm++)
        {
            await Task.Delay(TimeSpan.FromSeconds(1.3));
            long raised = Stopwatch.GetTimestamp();
            await rig.Ward.TransitionAsync(alarm, AlarmState.Active);
            while (await arrivals.Reader.ReadAsync(deadline.Token) != "alarm")
            {
                notices++;
            }

            delaysMs.Add(Stopwatch.GetElapsedTime(raised).TotalMilliseconds);
        }

        report.Goal(
            "Notices still waiting at the last alarm",
            $"{Sensors - notices}",
            "at least 30",
            Sensors - notices >= 30
        );
        report.Goal(
            $"The slowest of {Alarms} red pages reached the pager",
            $"{delaysMs.Max():F0} ms",
            "goal 2000",
            delaysMs.Max() <= 2000
        );
    }

    /// <summary>Tells the kind of each message as it comes.</summary>
    private static async Task ServeAsync(HttpListener pager, ChannelWriter<string> arrivals)
    {
        while (pager.IsListening)
        {
            HttpListenerContext context = await pager.GetContextAsync();
            await arrivals.WriteAsync($"{(await JsonNode.ParseAsync(context.Request.InputStream))!["kind"]}");
            _ = Task.Delay(PagerTime).ContinueWith(_ => context.Response.Close(), TaskScheduler.Default);
        }
    }
}
