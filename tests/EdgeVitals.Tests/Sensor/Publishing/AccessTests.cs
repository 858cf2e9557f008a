using System.Collections.Concurrent;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Sensor;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Sensor.Publishing;
using EdgeVitals.Tests.Rig;
using MQTTnet;

namespace EdgeVitals.Tests.Sensor.Publishing;

/// <summary>TLS, passwords and the ACL, against Mosquitto with the files that deploy/ ships.</summary>
[Trait("Category", "Process")]
public sealed class AccessTests : IAsyncLifetime, IDisposable
{
    private const string Password = "correct horse";
    private const string Bed = Subscriber.Sensor + "beds/main/";

    private readonly TempFolder _state = new();
    private readonly Mosquitto _broker = new();

    public async Task InitializeAsync()
    {
        TempFolder folder = _broker.Folder;
        using TestAuthority ours = new(folder, "ca"),
            other = new(folder, "other-ca");
        ours.Issue("broker", "localhost");
        ours.Issue("expired", "localhost", daysLeft: -1);
        ours.Issue("future", "localhost", daysOld: -1, daysLeft: 5);
        ours.Issue("sensor", "ward3-a");
        other.Issue("stranger", "ward3-a");
        folder.Write("password", Password + "\r\n");
        folder.Write("wrong", "battery staple");
        File.Copy(Path.Combine(Repository.Root, "deploy/mosquitto/edgevitals.acl"), folder.PathOf("edgevitals.acl"));
        using var hashing = new Running(
            "mosquitto_passwd",
            "-U",
            folder.Write(
                "edgevitals.passwords",
                $"ward3-a:{Password}\nrobot:{Password}\nstation:{Password}\nhome-assistant:{Password}\n"
            )
        );
        Assert.Equal(0, await hashing.ExitAsync());
    }

    [Theory]
    [InlineData("mqtt.ca_file=other-ca.pem", "not signed by a trusted CA")]
    [InlineData("mqtt.ca_file=", "not signed by a trusted CA")]
    [InlineData("mqtt.url=mqtts://127.0.0.1:PORT", "not for the host name 127.0.0.1")]
    [InlineData("mqtt.password_file=wrong", "refused the user name or password")]
    public async Task Sensor_WithOneThingWrong_IsRefused_AndLogsWhich(string setting, string cause)
    {
        await _broker.StartAsync(_broker.ShippedLines);
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            _state,
            As("ward3-a", setting)
        );
        await daemon.Log.UntilAsync(cause);
        Assert.False(daemon.Get<BrokerLink>().IsConnected);
        Assert.Equal(0, daemon.Log.Count(Password) + daemon.Log.Count("battery"));
    }

    [Fact]
    public async Task Broker_WithAnExpiredCertificate_IsRefused()
    {
        await _broker.StartAsync(
            _broker.ShippedLines.Select(line => line.Replace("/broker.", "/expired.", StringComparison.Ordinal))
        );
        Assert.Contains("has expired or is not valid yet", await ProbeAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Probe_AtTheWrongKindOfPortOrNone_SaysSo()
    {
        Assert.Contains("nothing listens there", await ProbeAsync(), StringComparison.Ordinal);
        await _broker.StartAsync(_broker.ShippedLines);
        Assert.Null(await ProbeAsync());
        Assert.Contains(
            "may be an mqtts:// one",
            await ProbeAsync("mqtt.url=mqtt://localhost:PORT", "mqtt.ca_file="),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "wants a user name and password",
            await ProbeAsync("mqtt.username=", "mqtt.password_file="),
            StringComparison.Ordinal
        );
        Assert.Contains("holds no certificate", await ProbeAsync("mqtt.ca_file=password"), StringComparison.Ordinal);
        _broker.Kill();
        await _broker.StartAsync();
        Assert.Contains("may be a plain mqtt:// one", await ProbeAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task ClientCertificate_WhereRequired_LetsInOnlyOneFromTheWardsAuthority()
    {
        await _broker.StartAsync([
            .. _broker.ShippedLines,
            "require_certificate true",
            "use_identity_as_username true",
        ]);
        Assert.Null(
            await ProbeAsync(
                "mqtt.username=",
                "mqtt.password_file=",
                "mqtt.cert_file=sensor.pem",
                "mqtt.key_file=sensor.key"
            )
        );
        Assert.Matches("client certificate", await ProbeAsync());
        Assert.Contains(
            "client certificate",
            await ProbeAsync("mqtt.cert_file=stranger.pem", "mqtt.key_file=stranger.key"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "its key",
            await ProbeAsync("mqtt.cert_file=sensor.pem", "mqtt.key_file=stranger.key"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Robot_UnderTheAcl_ReadsAndAsksForSpotChecks_AndNothingElse()
    {
        await _broker.StartAsync(_broker.ShippedLines);
        ConcurrentQueue<MqttApplicationMessage> robotSees = [],
            stationSees = [];
        using BrokerConnection robot = await ConnectAsync("robot", robotSees),
            station = await ConnectAsync("station", stationSees);
        string[] settings = As("ward3-a", "mqtt.commands=true", "mqtt.fhir=true", "mqtt.home_assistant=true");
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(SimulatedDaemon.Room(), _state, settings);
        await daemon.ConnectedAsync();
        int Replies() => robotSees.Count(message => message.Topic == Bed + "reply");

        foreach (
            string topic in (string[])[Bed + "command", Bed + "vitals", Bed + "alarms", "edgevitals/robot/availability"]
        )
        {
            Assert.Equal(
                "NotAuthorized",
                await robot.PublishAsync(topic, """{"id":"0","command":"discharge"}""", retain: false, default)
            );
        }

        Assert.Null(
            await station.PublishAsync(
                Bed + "command",
                """{"id":"1","command":"admit","patient":"4711"}""",
                retain: false,
                default
            )
        );
        await Wait.UntilAsync(() => Replies() == 1, "the admission");
        Assert.Null(
            await robot.PublishAsync(
                Bed + "spot_check",
                """{"id":"2","command":"spot_check","seconds":5}""",
                retain: false,
                default
            )
        );
        Assert.Null(
            await robot.PublishAsync(Bed + "spot_check", """{"id":"3","command":"discharge"}""", retain: false, default)
        );
        await Wait.UntilAsync(() => Replies() == 2, "the refusal");
        await daemon.RunToAsync(60);
        await Wait.UntilAsync(
            () => Replies() == 3 && stationSees.Count(message => message.Topic == Bed + "fhir") == 2,
            "the spot check and the observations"
        );
        await Wait.UntilAsync(() => robotSees.Any(message => message.Topic == Bed + "vitals"), "a reading");
        await robot.PingAsync(default);

        Assert.Equal(0, daemon.Log.Count("discharge") + daemon.Log.Count("refuses"));
        Assert.DoesNotContain(robotSees, message =>
            message.ConvertPayloadToString().Contains("\"4711", StringComparison.Ordinal)
            || message.Topic == Bed + "fhir"
        );
    }

    [Fact]
    public async Task Sensor_WritingAnothersTopics_IsRefused_SaysSo_AndKeepsItsEvents()
    {
        await _broker.StartAsync(_broker.ShippedLines);
        ConcurrentQueue<MqttApplicationMessage> seen = [];
        using BrokerConnection station = await ConnectAsync("station", seen);
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            _state,
            As("ward3-a", "sensor_id=ward3-b")
        );
        daemon.Feed.Unplugged = _ => true;
        await daemon.RunToAsync(15);

        await daemon.Log.UntilAsync("Error: The broker refuses edgevitals/ward3-b/beds/main/events (NotAuthorized)");
        await station.PingAsync(default);
        Assert.Empty(seen);
        Assert.Equal(1, daemon.Get<DurableOutbox>().Depth);
        Assert.Contains(HealthProblem.BrokerRefuses, daemon.Get<HealthMonitor>().Snapshot().Problems);
    }

    [Fact]
    public async Task Certificate_OnABoxWhoseClockIsBehind_IsJudgedByTheLastTimeKnown()
    {
        await _broker.StartAsync(
            _broker.ShippedLines.Select(line => line.Replace("/broker.", "/future.", StringComparison.Ordinal))
        );
        Settings settings = SensorSettingsLoader.Parse("", As("ward3-a", "sensor_id=ward3-a"));
        async Task<BrokerVerdict> ProbeAfterAsync(int days)
        {
            _state.Write(KnownTime.FileName, $"{DateTimeOffset.UtcNow.AddDays(days):u}");
            using var time = new KnownTime(_state.Path, TimeProvider.System, () => null);
            return await BrokerProbe.CheckAsync(settings, settings.Mqtt.Url!, time, default);
        }

        Assert.Contains("not valid yet", (await ProbeAfterAsync(0)).Fault, StringComparison.Ordinal);
        Assert.True(await ProbeAfterAsync(2) is { Fault: null, Expiry.Whose: "the broker's certificate" });
        Assert.Contains("has expired", (await ProbeAfterAsync(6)).Fault, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Probe_OfALoginThatMayNotUseItsTopics_SaysWhich()
    {
        string acl = _broker.Folder.PathOf("edgevitals.acl");
        await File.WriteAllLinesAsync(
            acl,
            [.. File.ReadLines(acl).Where(line => line != "topic read edgevitals/ward3-a/beds/+/command")]
        );
        await _broker.StartAsync(_broker.ShippedLines);
        Assert.Contains(
            "refuses the topics edgevitals/ward3-b/#",
            await ProbeAsync("sensor_id=ward3-b"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "does not let it read edgevitals/ward3-a/beds/+/command",
            await ProbeAsync("mqtt.commands=true"),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("station", true)]
    [InlineData("ward3-a", false)]
    public async Task Station_OnABrokerWithoutSensors_IsOkOnlyIfItMayRead(string user, bool isOk)
    {
        await _broker.StartAsync(_broker.ShippedLines);
        string[] settings = [.. As(user), $"state_dir={_state.Path}", $"web.listen=127.0.0.1:{TestPorts.Next()}"];
        using var station = new Running(
            App.StartInfo(["station", .. settings.SelectMany(setting => (string[])["--set", setting])])
        );
        await station.LineAsync("Serving");
        await station.LineAsync(isOk ? "Connected" : "the broker passes nothing on");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Equal(
            isOk,
            (await http.GetAsync(new Uri($"http://{settings[^1].Split('=')[1]}/healthz"))).IsSuccessStatusCode
        );
    }

    [Fact]
    public async Task HomeAssistant_UnderTheAcl_CanDeleteADevice()
    {
        await _broker.StartAsync(_broker.ShippedLines);
        using BrokerConnection home = await ConnectAsync("home-assistant", []);
        Assert.Null(await home.PublishAsync(HomeAssistantTopics.Config("ward3-a"), "", retain: true, default));
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        _broker.Dispose();
        _state.Dispose();
    }

    private string[] As(string user, params string[] changes) =>
        [
            .. (
                (string[])
                    [
                        "mqtt.url=mqtts://localhost:PORT",
                        "mqtt.ca_file=ca.pem",
                        $"mqtt.username={user}",
                        "mqtt.password_file=password",
                        .. changes,
                    ]
            )
                .Select(setting => setting.Replace("PORT", $"{_broker.Port}", StringComparison.Ordinal))
                .Select(setting =>
                    setting.EndsWith('=')
                        ? setting
                        : setting.Replace("_file=", $"_file={_broker.Folder.Path}/", StringComparison.Ordinal)
                ),
        ];

    private async Task<string?> ProbeAsync(params string[] changes)
    {
        Settings settings = SensorSettingsLoader.Parse("", As("ward3-a", ["sensor_id=ward3-a", .. changes]));
        using var time = new KnownTime(null, TimeProvider.System, () => true);
        return (await BrokerProbe.CheckAsync(settings, settings.Mqtt.Url!, time, default)).Fault;
    }

    private async Task<BrokerConnection> ConnectAsync(string user, ConcurrentQueue<MqttApplicationMessage> seen)
    {
        MqttSettings settings = SensorSettingsLoader.Parse("", As(user)).Mqtt;
        var connection = new BrokerConnection(settings.Url!, settings);
        await connection.ConnectAsync(user, willTopic: null, seen.Enqueue, default);
        await connection.SubscribeAsync("edgevitals/#", default);
        return connection;
    }
}
