using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using MQTTnet;

namespace EdgeVitals.Benchmarks;

/// <summary>
/// The real daemon with one bed, its own broker and its web server, playing Y4M in real time, which needs no OpenCV.
/// </summary>
internal static class DaemonBenchmark
{
    private const int StartSeconds = 10,
        Readings = 200;

    public static void Run(Report report)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("edgevitals-bench-");
        try
        {
            string video = Path.Combine(folder.FullName, "bed.y4m");
            using (var footage = new Footage(Footage.Beds(1)))
            using (FileStream file = File.Create(video))
            {
                footage.CopyTo(file, seconds: 20);
            }

            int port = FreePort();
            string[] settings =
            [
                $"camera.source={video}",
                "camera.loop=true",
                $"state_dir={folder}",
                $"mqtt.listen=127.0.0.1:{port}",
                "web.listen=127.0.0.1:0",
            ];
            using var daemon = new App(["run", .. settings.SelectMany(setting => new[] { "--set", setting })]);
            Thread.Sleep(TimeSpan.FromSeconds(StartSeconds));
            double[] delays = [.. DelaysAsync(port).GetAwaiter().GetResult().Order()];
            double late = delays[(delays.Length * 99 / 100) - 1];
            Report.Heading($"The daemon, over {Readings} readings");
            report.Goal(
                "Peak resident memory",
                $"{daemon.PeakMegabytes:F0} MB",
                "goal 160",
                daemon.PeakMegabytes <= 160
            );
            Report.Figure("From capture to the subscriber, median", $"{delays[delays.Length / 2]:F0} ms");
            report.Goal("From capture to the subscriber, 99% within", $"{late:F0} ms", "goal under 100", late < 100);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static async Task<IEnumerable<double>> DelaysAsync(int port)
    {
        var delays = new ConcurrentQueue<double>();
        using IMqttClient client = new MqttClientFactory().CreateMqttClient();
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(2 * Readings));
        client.ApplicationMessageReceivedAsync += received =>
        {
            DateTimeOffset now = DateTimeOffset.UtcNow;
            using var reading = JsonDocument.Parse(received.ApplicationMessage.Payload);
            delays.Enqueue((now - reading.RootElement.GetProperty("time").GetDateTimeOffset()).TotalMilliseconds);
            return Task.CompletedTask;
        };
        await client.ConnectAsync(
            new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).Build(),
            deadline.Token
        );
        await client.SubscribeAsync("edgevitals/+/beds/+/vitals", cancellationToken: deadline.Token);
        while (delays.Count < Readings)
        {
            await Task.Delay(500, deadline.Token);
        }

        return delays.Take(Readings);
    }
}
