using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Commands;

/// <summary>The built program, in real time.</summary>
[Trait("Category", "Process")]
public class RunCommandTests
{
    [Fact]
    public async Task Demo_WithItsPortTaken_ShowsThePulseBesideTheTruth_AndItsLineForMosquittoSubWorks()
    {
        using var taken = new TcpListener(IPAddress.Loopback, TestPorts.Next());
        using var temporary = new TempFolder();
        taken.Start();
        ProcessStartInfo start = App.StartInfo(
            "run",
            "--demo",
            "--set",
            $"mqtt.listen={taken.LocalEndpoint}",
            "--set",
            "web.listen=127.0.0.1:0"
        );
        start.Environment["TMPDIR"] = temporary.Path;
        using var demo = new Running(start);

        string hint = await demo.LineAsync("mosquitto_sub");
        using var watcher = new Running(
            "sh",
            "-c",
            $"exec {hint[hint.IndexOf("mosquitto_sub", StringComparison.Ordinal)..]}"
        );
        await watcher.LineAsync("edgevitals/demo/availability online");
        static double[] Numbers(string row) =>
            [
                .. row.Split(' ')
                    .Where(word => word.Contains('.', StringComparison.Ordinal) && char.IsDigit(word[0]))
                    .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
            ];
        static bool HasPulse(string row) =>
            row.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, _, [>= '1' and <= '9', ..], ..]
            && row[0] == ' ';
        await Wait.UntilAsync(() => demo.Output.Count(HasPulse) >= 9, () => demo.Everything);

        Assert.InRange(demo.Output.Where(HasPulse).Select(Numbers).Average(row => Math.Abs(row[0] - row[1])), 0, 2);
        await watcher.LineAsync("\"simulated\":true");

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        async Task<string> GetAsync(string line, string path) =>
            await http.GetStringAsync((await demo.LineAsync(line)).Split(' ')[^1] + path);
        Assert.Contains("\"bed\":\"bed-3\"", await GetAsync("Nurse station:", "page/board"), StringComparison.Ordinal);
        Assert.Contains("\"preview\":true", await GetAsync("Sensor's page:", "page/sensor"), StringComparison.Ordinal);
        Assert.Equal(0, await demo.TerminateAsync());
        await watcher.LineAsync("edgevitals/demo/availability offline");
        Assert.Empty(Directory.GetDirectories(temporary.Path, "edgevitals*"));
    }

    [RecordingFact]
    public async Task RealFace_Looping_DeliversAbout53ToMosquittoSub()
    {
        using var state = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using var watcher = new Running(
            "mosquitto_sub",
            "-h",
            "127.0.0.1",
            "-p",
            $"{broker.Port}",
            "-t",
            "edgevitals/ward3-a/beds/main/pulse"
        );
        using var daemon = new Running(
            Running.Daemon(
                state,
                $"mqtt.url={broker.Url}",
                $"camera.source={Repository.Recording("video/face.mp4")}",
                "camera.loop=true"
            )
        );

        await Wait.UntilAsync(
            () => watcher.Output.Count(line => line != "nan") >= 7,
            () => watcher.Everything + daemon.Everything
        );
        Assert.InRange(
            watcher
                .Output.Where(line => line != "nan")
                .Select(line => double.Parse(line, CultureInfo.InvariantCulture))
                .Order()
                .ElementAt(3),
            50,
            56
        );
    }

    [Fact]
    public async Task UnderSystemd_WithoutItsCamera_IsReady_FeedsTheWatchdog_LogsPriorities_AndLeavesAWill()
    {
        using var state = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber nurse = await Subscriber.ConnectedAsync(broker.Port);
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(state.PathOf("notify")));
        ProcessStartInfo start = Running.Daemon(
            state,
            $"mqtt.url={broker.Url}",
            "camera={source: command, command: [false]}",
            "state_dir="
        );
        start.Environment["NOTIFY_SOCKET"] = state.PathOf("notify");
        start.Environment["JOURNAL_STREAM"] = "8:1";
        start.Environment["STATE_DIRECTORY"] = state.PathOf("unit");
        async Task NotifiedAsync(string news)
        {
            byte[] datagram = new byte[256];
            while (
                Encoding.UTF8.GetString(datagram, 0, await systemd.ReceiveAsync(datagram).WaitAsync(Wait.Deadline))
                != news
            ) { }
        }

        using (var daemon = new Running(start))
        {
            await NotifiedAsync("READY=1");
            await NotifiedAsync("WATCHDOG=1");
            await daemon.LineAsync("<6>Connected");
            await daemon.LineAsync("<4>");
            Task stopping = NotifiedAsync("STOPPING=1");
            Assert.Equal(0, await daemon.TerminateAsync());
            await stopping;
            Assert.True(File.Exists(state.PathOf("unit/edgevitals.db")));
        }

        await nurse.FirstAsync("availability", message => message.Payload == "offline");
        nurse.All.Clear();
        using (new Running(start))
        {
            await nurse.FirstAsync("vitals", message =>
                message.Payload.Contains("no_camera", StringComparison.Ordinal)
            );
        }

        await nurse.FirstAsync("availability", message => message is { Payload: "offline", Retain: true });
    }

    [Theory]
    [InlineData("camera.source=STATE/absent.mp4", "no such file")]
    [InlineData("camera.source=STATE/empty.mp4", "is empty")]
    [InlineData("web.token_file=STATE/absent", "web.token_file")]
    [InlineData("mqtt.listen=TAKEN", "mqtt.listen: cannot listen")]
    public async Task Start_WithAWrongFileOrATakenPort_IsRefusedInOneLine(string setting, string cause)
    {
        using var state = new TempFolder();
        using var taken = new TcpListener(IPAddress.Loopback, TestPorts.Next());
        taken.Start();
        state.Write("empty.mp4", "");
        setting = setting
            .Replace("STATE", state.Path, StringComparison.Ordinal)
            .Replace("TAKEN", $"{taken.LocalEndpoint}", StringComparison.Ordinal);
        (
            await App.RunAsync(Running.Daemon(state, "camera.source=simulated", "log_level=warning", setting))
        ).AssertRefused(cause);
    }
}
