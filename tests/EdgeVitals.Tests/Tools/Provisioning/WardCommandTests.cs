using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Messages;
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

    [Fact]
    [Trait("Category", "Process")]
    public async Task Status_NamesEveryClient_AndEndsNobodysConnection()
    {
        Init(DateTimeOffset.UtcNow, ward =>
        {
            ward.Add(ClientRole.Sensor, "blind", new("/dev/v4l/by-id/absent", "bed-1"));
            ward.Add(ClientRole.Sensor, "boxed", new());
            ward.Add(ClientRole.Robot, "rover", new());
        });
        AppResult withoutBroker = await App.RunAsync("ward", "status", Ward);
        Assert.Equal(1, withoutBroker.ExitCode);
        Assert.Contains("cannot ask", withoutBroker.Errors, StringComparison.Ordinal);
        Assert.Matches(@"blind +sensor +unknown .* \d{4}-\d\d-\d\d", withoutBroker.Output);

        using Running broker = await BrokerAsync();
        ConcurrentQueue<MqttApplicationMessage> seen = [];
        using BrokerConnection robot = await ConnectAsync("rover", "rover", seen);
        using Running sensor = new(Box("run", "blind"));
        await Wait.UntilAsync(
            () => seen.Any(message => message.Topic.EndsWith("/events", StringComparison.Ordinal)),
            "the lost camera"
        );
        AppResult result = await App.RunAsync("ward", "status", Ward, "--json");

        Assert.True(result.ExitCode == 0, result.Errors);
        Assert.True(Schemas.Allows("commands/ward-status", result.Output), result.Output);
        Assert.Equal(
            [
                $"blind true {InfoPayload.ProgramVersion} [\"bed-1\"] [\"no_camera\"]",
                "boxed false  [] [\"never_seen\"]",
                "rover   [] []",
            ],
            JsonNode.Parse(result.Output)!["clients"]!
                .AsArray()
                .Select(one =>
                    $"{one!["name"]} {one["online"]} {one["version"]} {one["beds"]!.ToJsonString()} {one["problems"]!.ToJsonString()}"
                )
        );
        Assert.False(robot.Closed.IsCompleted);
        Assert.DoesNotContain(seen, message => message.ConvertPayloadToString() == Topics.Offline);
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Status_OfAWardFromAnEarlierRelease_AsksForARestart()
    {
        Init(DateTimeOffset.UtcNow, _ => { });
        WardFiles.Regenerate(Path.Combine(Ward, "mosquitto.acl"), "user rover\ntopic read edgevitals/#\n");
        using (await BrokerAsync())
        {
            Assert.Contains(
                "restart mosquitto",
                (await App.RunAsync("ward", "status", Ward)).Errors,
                StringComparison.Ordinal
            );
        }

        using Running broker = await BrokerAsync();
        await WardAsync("status", Ward);
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Ward_RestoredInAnotherFolder_LetsItsClientsInAndKeepsTheRemovedOut()
    {
        string first = _folder.PathOf("first");
        string backup = _folder.PathOf("ward.tar.gz");
        Init(DateTimeOffset.UtcNow, ward =>
            Assert.True(ward.Add(ClientRole.Robot, "rover", new()) && ward.Add(ClientRole.Sensor, "stolen", new()))
        );
        CopyOf("rover");
        CopyOf("stolen");
        File.AppendAllText(Path.Combine(Ward, "mosquitto.acl"), "user gateway\n");
        Init(DateTimeOffset.UtcNow, ward => ward.Remove("stolen"));
        Directory.Move(Ward, first);
        await WardAsync("init", first, "--host", "localhost");

        await WardAsync("backup", first, backup);
        Directory.Delete(first, recursive: true);
        await WardAsync("restore", backup, Ward);

        using Running broker = await BrokerAsync();
        (await ConnectAsync("rover", "rover", [])).Dispose();
        await Assert.ThrowsAsync<BrokerException>(() => ConnectAsync("stolen", "stolen", []));
        Assert.EndsWith(
            "user gateway\n",
            File.ReadAllText(Path.Combine(Ward, "mosquitto.acl")),
            StringComparison.Ordinal
        );
        Assert.True(File.Exists(Path.Combine(Ward, "clients/stolen/edgevitals.yaml")));
        Assert.All(Directory.GetFiles(Ward, "*.key", SearchOption.AllDirectories).Append(backup), key =>
            Assert.Equal(WardFiles.Private, new FileInfo(key).UnixFileMode)
        );
    }

    [Fact]
    public void Backup_ThatIsCutShortOrChanged_RestoresNothing()
    {
        string backup = _folder.PathOf("ward.tar.gz");
        string target = _folder.PathOf("restored");
        Init(DateTimeOffset.UtcNow, ward => WardBackup.Write(ward, backup));
        byte[] whole = File.ReadAllBytes(backup);
        byte[] changed = [.. whole];
        changed[whole.Length / 2] ^= 1;

        Assert.All(
            [
                [],
                whole[..(whole.Length / 2)],
                changed,
                "not a backup"u8.ToArray(),
            ],
            (byte[] bytes) =>
            {
                File.WriteAllBytes(backup, bytes);
                InputException refusal = Assert.Throws<InputException>(() =>
                    WardBackup.Restore(backup, target, DateTimeOffset.UtcNow, _ => { })
                );
                Assert.Contains("is damaged", refusal.Message, StringComparison.Ordinal);
                Assert.False(Directory.Exists(target));
            }
        );
    }

    [Fact]
    public void Restore_OverAWard_IsRefused()
    {
        string backup = _folder.PathOf("ward.tar.gz");
        Init(DateTimeOffset.UtcNow, ward => WardBackup.Write(ward, backup));

        Assert.Throws<InputException>(() => WardBackup.Restore(backup, Ward, DateTimeOffset.UtcNow, _ => { }));
        Assert.True(File.Exists(Path.Combine(Ward, "ca.key")));
    }

    [Fact]
    public void Certificates_RenewedEarly_EndLaterAndKeepTheirKeys()
    {
        DateTimeOffset later = DateTimeOffset.UtcNow.AddYears(1);
        Init(DateTimeOffset.UtcNow, ward => ward.Add(ClientRole.Station, "desk", new()));
        string key = File.ReadAllText(Path.Combine(Ward, "clients/desk/client.key"));

        using WardFolder ward = WardFolder.Init(Ward, "localhost", _port, later, _ => { }, renew: true);

        Assert.True(ward.Add(ClientRole.Station, "desk", new(), renew: true));
        Assert.DoesNotContain(ward.Certificates(), one => one.Expiry.IsDue(later.AddYears(5).AddDays(-40)));
        Assert.Equal(key, File.ReadAllText(Path.Combine(Ward, "clients/desk/client.key")));
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Broker_RestartedAsAddAdvises_KeepsTheEventsOfAStationThatIsOffline()
    {
        Init(DateTimeOffset.UtcNow, ward => ward.Add(ClientRole.Station, "desk", new()));
        using (Running first = await BrokerAsync())
        {
            (await ConnectAsync("desk", "desk", [], TimeSpan.FromDays(1))).Dispose();
            AppResult added = await App.RunAsync("ward", "add", Ward, "sensor", "a");
            Assert.Contains("systemctl restart mosquitto", added.Output, StringComparison.Ordinal);
            await first.TerminateAsync();
        }

        using Running second = await BrokerAsync();
        using BrokerConnection sensor = await ConnectAsync("a", "a", []);
        Assert.Null(await sensor.PublishAsync("edgevitals/a/beds/main/events", "{}", retain: false, default));
        ConcurrentQueue<MqttApplicationMessage> seen = [];
        using BrokerConnection station = await ConnectAsync("desk", "desk", seen, TimeSpan.FromDays(1));

        await Wait.UntilAsync(() => !seen.IsEmpty, "the event that waited");
        Assert.Equal("edgevitals/a/beds/main/events", Assert.Single(seen).Topic);
    }

    [Fact]
    public void AppArmor_ThatKeepsTheBrokerOut_IsNamedUntilTheFolderIsAllowed()
    {
        var broker = new MosquittoFiles("/srv/ward");
        Assert.Null(broker.AppArmorAdvice(_folder.Path));

        _folder.Write("mosquitto", "profile mosquitto {}");
        Assert.Contains("\"/srv/ward/data/**\" rwk,", broker.AppArmorAdvice(_folder.Path), StringComparison.Ordinal);

        Directory.CreateDirectory(_folder.PathOf("local"));
        _folder.Write("local/mosquitto", "\"/srv/ward/*\" r,");
        Assert.Null(broker.AppArmorAdvice(_folder.Path));
    }

    [Theory]
    [InlineData("backup WARD WARD/ca.key", "name a file elsewhere")]
    [InlineData("restore WARD/absent WARD/new", "no such file")]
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
        ConcurrentQueue<MqttApplicationMessage> seen,
        TimeSpan sessionExpiry = default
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
        var connection = new BrokerConnection(new BrokerAddress("localhost", _port, Tls: true), settings)
        {
            SessionExpiry = sessionExpiry,
        };
        await connection.ConnectAsync(id, willTopic: null, seen.Enqueue, default);
        await connection.SubscribeAsync("edgevitals/#", default);
        return connection;
    }
}
