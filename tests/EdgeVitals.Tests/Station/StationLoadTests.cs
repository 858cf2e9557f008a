using System.Net.Http.Json;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using EdgeVitals.Tests.Rig;
using Microsoft.Playwright;
using MQTTnet;
using MQTTnet.Protocol;
using Xunit.Abstractions;

namespace EdgeVitals.Tests.Station;

/// <summary>The built program, Mosquitto and Chromium under a hospital's load. docs/pages.md gives its figures.</summary>
[Collection(nameof(Chromium))]
[Trait("Category", "Slow")]
public class StationLoadTests(Chromium chromium, ITestOutputHelper output)
{
    private const int Beds = 1000, BedsPerSensor = 4, Seconds = 300, TicksPerSecond = 5, AlarmTicks = 25;

    /// <summary>Counts the log's lines, and notes when a frame has been drawn with each alarm in it.</summary>
    private const string Watch = """
        window.shown = []; window.logged = 0;
        const seen = new WeakSet();
        new MutationObserver((changes) => changes.flatMap((change) => [...change.addedNodes]).forEach((node) => {
          window.logged += node.parentNode?.id === "log" ? 1 : 0;
          if (node.classList?.contains("alarm") && !seen.has(node)) {
            seen.add(node);
            const bed = Number(node.closest(".tile").querySelector("h2").textContent);
            requestAnimationFrame(() => setTimeout(() => window.shown.push([bed, Date.now()])));
          }
        })).observe(document.querySelector(".ward"), { childList: true, subtree: true });
        """;

    private readonly List<IMqttClient> _sensors = [];

    [Fact]
    public async Task ThousandBeds_ForFiveMinutes_LoseNoEvent_KeepMemoryLevel_AndShowAlarmsWithinASecond()
    {
        using var broker = new Mosquitto();
        string[] kept = ["persistence ", "autosave", "max_queued", "queue_qos0", "set_tcp"];
        await broker.StartAsync(
            ["allow_anonymous true", .. broker.ShippedLines.Where(line => kept.Any(key => line.StartsWith(key, StringComparison.Ordinal)))]);
        using var station = new Running(App.StartInfo("station", "--set", $"mqtt.url={broker.Url}", "--set", "web.listen=127.0.0.1:0"));
        var address = new Uri((await station.LineAsync("Serving")).Split(' ')[^1]);
        await station.LineAsync("Connected");
        for (int i = 0; i < Beds / BedsPerSensor; i++)
        {
            _sensors.Add(new MqttClientFactory().CreateMqttClient());
            await _sensors[i].ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", broker.Port).Build());
        }

        await Task.WhenAll(Enumerable.Range(0, Beds).Select(bed => SendAsync(bed, "vitals", SamplePayloads.Vitals(70))));
        IPage page = await chromium.OpenAsync(address, still: false);
        await Assertions.Expect(page.Locator(".tile")).ToHaveCountAsync(Beds);
        await page.EvaluateAsync($"() => {{ {Watch} }}");

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        List<double> megabytes = [];
        async Task<StationHealth> HealthAsync() => (await http.GetFromJsonAsync<StationHealth>("healthz", Json.Options))!;
        Task<List<long>> ward = PublishAsync();
        while (await Task.WhenAny(ward, Task.Delay(TimeSpan.FromSeconds(5))) != ward)
        {
            megabytes.Add((await HealthAsync()).MemoryBytes / 1e6);
        }

        List<long> raisedAt = await ward;
        await Assertions.Expect(page.Locator(".alarm")).ToHaveCountAsync(0);
        await Task.Delay(TimeSpan.FromSeconds(2));
        ILookup<double, double> shown = (await page.EvaluateAsync<double[][]>("window.shown")).ToLookup(pair => pair[0], pair => pair[1]);
        double[] delaysMs =
            [.. raisedAt.Select((at, n) => shown[BedOf(n)].Where(time => time >= at).Append(double.PositiveInfinity).Min() - at).Order()];
        double[] peaks = [.. megabytes.Chunk((megabytes.Count + 4) / 5).Select(minute => Math.Round(minute.Max()))];
        (StationHealth health, int logged) = (await HealthAsync(), await page.EvaluateAsync<int>("window.logged"));
        double slowest99 = delaysMs[(int)Math.Ceiling(0.99 * delaysMs.Length) - 1];
        output.WriteLine($"{raisedAt.Count} alarms: median {delaysMs[delaysMs.Length / 2]} ms, 99% {slowest99} ms, worst {delaysMs[^1]} ms");
        output.WriteLine($"{health}; {logged} on the page; peak MB a minute {string.Join(' ', peaks)}; load {File.ReadAllText("/proc/loadavg")}");
        await page.Context.CloseAsync();
        _sensors.ForEach(sensor => sensor.Dispose());

        Assert.Equal((2L * raisedAt.Count, 2 * raisedAt.Count, 0L), (health.Events, logged, health.Skipped));
        Assert.InRange(peaks[^1], 0, 1.1 * peaks[1]);
        Assert.InRange(slowest99, 0, 1000);
        chromium.AssertNoFault();
    }

    private static int BedOf(int alarm) => alarm * 37 % Beds;

    /// <summary>Five alarms a second, each cleared after five; every tenth event is sent twice. Gives the time at which each was raised.</summary>
    private async Task<List<long>> PublishAsync()
    {
        const int Ticks = Seconds * TicksPerSecond;
        List<long> raisedAt = [];
        List<Task> alarms = [];
        DateTimeOffset start = DateTimeOffset.UtcNow;
        for (int tick = 0; tick < Ticks; tick++)
        {
            await Task.Delay(TimeSpan.FromSeconds(Math.Max(0, ((double)tick / TicksPerSecond) - (DateTimeOffset.UtcNow - start).TotalSeconds)));
            for (int bed = tick % TicksPerSecond; bed < Beds; bed += TicksPerSecond)
            {
                await SendAsync(bed, "vitals", SamplePayloads.Vitals(60 + ((bed + (tick / TicksPerSecond)) % 40)));
                alarms.AddRange((bed + (tick / TicksPerSecond)) % 60 == 0 ? [SendAsync(bed, "trend", SamplePayloads.Trend(DateTimeOffset.UtcNow))] : []);
            }

            if (tick < Ticks - AlarmTicks)
            {
                raisedAt.Add(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
                alarms.Add(TransitionAsync(tick, SamplePayloads.Alarm()));
            }

            alarms.AddRange(tick >= AlarmTicks ? [TransitionAsync(tick - AlarmTicks, SamplePayloads.Alarm(state: AlarmState.Cleared))] : []);
        }

        await Task.WhenAll(alarms);
        return raisedAt;
    }

    private Task TransitionAsync(int alarm, EventPayload happened) => Task.WhenAll(
    [
        SendAsync(BedOf(alarm), "alarms", happened.State == AlarmState.Active ? SamplePayloads.Standing(happened) : SamplePayloads.Standing()),
        .. Enumerable.Range(0, alarm % 10 == 0 ? 2 : 1).Select(_ => SendAsync(BedOf(alarm), "events", Json.Serialize(happened))),
    ]);

    private async Task SendAsync(int bed, string leaf, string payload) => await _sensors[bed / BedsPerSensor].PublishStringAsync(
        SamplePayloads.Topic($"{bed}", leaf, $"sensor-{bed / BedsPerSensor}"), payload,
        leaf == "vitals" ? MqttQualityOfServiceLevel.AtMostOnce : MqttQualityOfServiceLevel.AtLeastOnce, retain: leaf == "alarms");
}
