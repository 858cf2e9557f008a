using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Tests.Rig;
using EdgeVitals.Tools.Provisioning;
using MQTTnet;

namespace EdgeVitals.Tests.Tools.Provisioning;

public sealed class WardCommandTests : IDisposable
{
    private static readonly string[] SmallCamera = ["camera.width=160", "camera.height=120", "camera.fps=10"];

    private readonly TempFolder _folder = new();
    private readonly int _port = TestPorts.Next();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    private string Ward => _folder.PathOf("ward 3");

    [Fact]
    [Trait("Category", "Process")]
    public async Task Ward_MadeByTheCommandsAlone_RunsTwoSensorsAStationAndARobotOverTls()
    {
        await WardAsync("init", Ward, "--host", "localhost", "--port", $"{_port}");
        await Task.WhenAll(
            WardAsync("add", Ward, "sensor", "bed-12", "--camera", "simulated"),
            WardAsync("add", Ward, "sensor", "13", "--camera", "simulated", "--bed", "no"),
            WardAsync("add", Ward, "station", "desk"),
            WardAsync("add", Ward, "Robot", "rover")
        );
        using Running broker = await BrokerAsync();
        int page = TestPorts.Next();
        using Running first = new(Box("run", "bed-12", SmallCamera)),
            station = new(Box("station", "desk", $"web.listen=127.0.0.1:{page}"));
        using Running clockless = new(Box("run", "13", SmallCamera).At1970());
        await station.LineAsync("Serving");
        async Task<bool> AreOnlineAsync(int count) =>
            JsonNode.Parse(await _http.GetStringAsync(new Uri($"http://127.0.0.1:{page}/api/v1/beds")))!["beds"]!
                .AsArray()
                .Count(bed => (bool)bed!["online"]!) == count;
        await Wait.UntilAsync(() => AreOnlineAsync(2), "both beds on the station");

        // The robot asks for the ids of a sensor and of the station, and gets its own.
        ConcurrentQueue<MqttApplicationMessage> seen = [];
        foreach (string id in (string[])["bed-12", "edgevitals-bed-12", "desk", "edgevitals-desk-station"])
        {
            (await ConnectAsync("rover", id, seen)).Dispose();
        }

        using BrokerConnection robot = await ConnectAsync("rover", "rover", seen);
        Assert.Equal(
            "NotAuthorized",
            await robot.PublishAsync("edgevitals/bed-12/beds/main/command", "{}", retain: false, default)
        );
        Assert.Null(
            await robot.PublishAsync(
                "edgevitals/13/beds/no/spot_check",
                """{"id":"1","command":"spot_check","seconds":1}""",
                retain: false,
                default
            )
        );
        await Wait.UntilAsync(
            () => seen.Any(message => message.Topic == "edgevitals/13/beds/no/reply"),
            "the spot check"
        );
        Assert.DoesNotContain("Trying again", first.Everything + station.Everything, StringComparison.Ordinal);

        await WardAsync("remove", Ward, "bed-12");
        broker.Signal("HUP");
        await Wait.UntilAsync(() => AreOnlineAsync(1), "the removed sensor to go silent");
        await Assert.ThrowsAsync<BrokerException>(() => ConnectAsync("bed-12", "bed-12", seen));
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Client_RemovedAndAddedAgain_GetsInOnlyWithItsNewKey()
    {
        Init(DateTimeOffset.UtcNow, ward => ward.Add(ClientRole.Robot, "rover", new()));
        string old = CopyOf("rover", "old");
        Init(DateTimeOffset.UtcNow, ward =>
            Assert.True(ward.Remove("rover") && !ward.Remove("rover") && ward.Add(ClientRole.Robot, "rover", new()))
        );
        using Running broker = await BrokerAsync();
        Assert.Contains(
            "removed",
            (await Assert.ThrowsAsync<BrokerException>(() => ConnectAsync(Path.GetFileName(old), "rover", []))).Message,
            StringComparison.Ordinal
        );
        (await ConnectAsync("rover", "rover", [])).Dispose();
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Doctor_At1970_ReachesTheBrokerAndNamesTheClock()
    {
        Init(DateTimeOffset.UtcNow, ward => ward.Add(ClientRole.Sensor, "a", new("/dev/v4l/by-id/absent")));
        using Running broker = await BrokerAsync();
        AppResult result = await App.RunAsync(Box("doctor", "a").At1970());
        Assert.Matches("ok +broker .*accepts this sensor and its topics", result.Output);
        Assert.Matches("FAIL +clock +1970.*behind", result.Output);
    }

    [Fact]
    public void Commands_RunAgain_ChangeNoKeyAndLoseNoEdit()
    {
        Init(DateTimeOffset.UtcNow, ward => ward.Add(ClientRole.Sensor, "a", new()));
        File.AppendAllText(Path.Combine(Ward, "clients/a/edgevitals.yaml"), "log_level: debug\n");
        File.AppendAllText(Path.Combine(Ward, "mosquitto.acl"), "user gateway\n");
        string[] Contents() =>
            [
                .. Directory
                    .GetFiles(Ward, "*", SearchOption.AllDirectories)
                    .Where(file => !file.EndsWith("revoked.pem", StringComparison.Ordinal))
                    .Order()
                    .Select(File.ReadAllText),
            ];
        string[] before = Contents();
        Assert.Empty(Init(DateTimeOffset.UtcNow, ward => Assert.False(ward.Add(ClientRole.Sensor, "a", new()))));
        Assert.Equal(before, Contents());
        Assert.All(Directory.GetFiles(Ward, "*.key", SearchOption.AllDirectories), key =>
            Assert.Equal(WardFiles.Private, new FileInfo(key).UnixFileMode)
        );

        string configuration = Path.Combine(Ward, "mosquitto.conf");
        File.WriteAllText(configuration, "connection_messages false\n" + File.ReadAllText(configuration));
        Assert.Contains(
            "mosquitto.conf.edited-1",
            Assert.Single(Init(DateTimeOffset.UtcNow, _ => { })),
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "connection_messages",
            File.ReadAllText(configuration + ".edited-1"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Certificate_AMonthFromItsEnd_IsDue_AndRenewedByTheSameCommand()
    {
        DateTimeOffset now = DateTimeOffset.UtcNow,
            later = now.AddYears(5).AddDays(-30);
        Init(now, ward => ward.Add(ClientRole.Station, "desk", new()));
        using (WardFolder ward = WardFolder.Open(Ward, later, _ => { }))
        {
            Assert.Equal([false, true, true], ward.Certificates().Select(one => one.Expiry.IsDue(later)));
            Assert.DoesNotContain(ward.Certificates(), one => one.Expiry.IsDue(later.AddDays(-2)));
        }

        Init(later, ward =>
            Assert.True(
                ward.Add(ClientRole.Station, "desk", new()) && !ward.Certificates().Any(one => one.Expiry.IsDue(later))
            )
        );
    }

    [Theory]
    [InlineData("add WARD sensor ../x", "1 to 64 letters")]
    [InlineData("add WARD sensor +", "1 to 64 letters")]
    [InlineData("add WARD robot A", "has a sensor named a")]
    [InlineData("remove WARD b", "no client named b")]
    [InlineData("add WARD/clients sensor b", "holds no ward")]
    [InlineData("init WARD --host mqtts://x:1", "name or address alone")]
    [Trait("Category", "Process")]
    public async Task Command_WithBadInput_IsRefusedInOneLine(string arguments, string cause)
    {
        Init(DateTimeOffset.UtcNow, ward => ward.Add(ClientRole.Sensor, "a", new()));
        (
            await App.RunAsync([
                "ward",
                .. arguments.Split(' ').Select(word => word.Replace("WARD", Ward, StringComparison.Ordinal)),
            ])
        ).AssertRefused(cause);
    }

    public void Dispose()
    {
        _http.Dispose();
        _folder.Dispose();
    }

    private static async Task WardAsync(params string[] arguments)
    {
        AppResult result = await App.RunAsync(["ward", .. arguments]);
        Assert.True(result.ExitCode == 0, result.Errors);
    }

    /// <returns>The warnings.</returns>
    private List<string> Init(DateTimeOffset now, Action<WardFolder> then)
    {
        List<string> warnings = [];
        using WardFolder ward = WardFolder.Init(Ward, "localhost", _port, now, warnings.Add);
        then(ward);
        return warnings;
    }

    private async Task<Running> BrokerAsync()
    {
        var broker = new Running(Mosquitto.Program, "-c", Path.Combine(Ward, "mosquitto.conf"));
        await broker.LineAsync(" running");
        return broker;
    }

    private string CopyOf(string client, string? name = null)
    {
        string copy = Directory.CreateDirectory(_folder.PathOf(name ?? client)).FullName;
        Array.ForEach(Directory.GetFiles(Path.Combine(Ward, "clients", client)), file =>
            File.Copy(file, Path.Combine(copy, Path.GetFileName(file)))
        );
        return copy;
    }

    private ProcessStartInfo Box(string command, string client, params string[] settings)
    {
        string copy = CopyOf(client);
        string[] all = [$"state_dir={copy}/state", "web.listen=127.0.0.1:0", .. settings];
        return App.StartInfo([
            command,
            "--config",
            Directory.GetFiles(copy, "*.yaml").Single(),
            .. all.SelectMany(setting => (string[])["--set", setting]),
        ]);
    }

    /// <summary>With the files that were copied to its box, if any were.</summary>
    private async Task<BrokerConnection> ConnectAsync(
        string client,
        string id,
        ConcurrentQueue<MqttApplicationMessage> seen
    )
    {
        string files = Directory.Exists(_folder.PathOf(client))
            ? _folder.PathOf(client)
            : Path.Combine(Ward, "clients", client);
        var settings = new MqttSettings
        {
            CaFile = $"{files}/ca.pem",
            CertFile = $"{files}/client.pem",
            KeyFile = $"{files}/client.key",
        };
        var connection = new BrokerConnection(new BrokerAddress("localhost", _port, Tls: true), settings);
        await connection.ConnectAsync(id, willTopic: null, seen.Enqueue, default);
        await connection.SubscribeAsync("edgevitals/#", default);
        return connection;
    }
}
