using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Messages;
using EdgeVitals.Sensor;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Station;

public class StationTests
{
    [Fact]
    [Trait("Category", "Process")]
    public async Task Event_WhileTheStationIsAway_IsThereWhenItReturns()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber sensor = await Subscriber.ConnectedAsync(broker.Port);
        await (await TestStation.StartAsync(broker)).DisposeAsync();
        await sensor.PublishAsync(SamplePayloads.Topic("a", "events"), Json.Serialize(SamplePayloads.Alarm()));

        await using TestStation station = await TestStation.StartAsync(broker);
        await Wait.UntilAsync(() => station.Board.Health.Events == 1, "the event");
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Events_WhileTheStationIsKilledAgainAndAgain_AreAllStoredOnce()
    {
        const int Rounds = 3,
            Burst = 200;
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber sensor = await Subscriber.ConnectedAsync(broker.Port);
        using var station = new StationProcess(broker);
        await sensor.PublishAsync("edgevitals/ward3-a/info", SamplePayloads.Info("beds.0.id=a"), retain: true);
        for (int round = 0; round < Rounds; round++)
        {
            await station.StartAsync();
            for (int i = 0; i < Burst; i++)
            {
                await sensor.PublishAsync(SamplePayloads.Topic("a", "events"), Json.Serialize(SamplePayloads.Alarm()));
            }

            station.Kill();
        }

        // The broker keeps order, so all that it still owed has come when this has.
        await station.StartAsync();
        await sensor.PublishAsync(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(DateTimeOffset.UtcNow));
        await Wait.UntilAsync(
            async () => (await station.HistoryAsync("a"))["trends"]!.AsArray().Count == 1,
            "the last message"
        );
        Assert.Equal(Rounds * Burst, (await station.HistoryAsync("a"))["events"]!.AsArray().Count);
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Escalation_WhoseFirstStepFails_GoesOn_IsRetriedAfterAKill_AndLogsNoSecret()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber sensor = await Subscriber.ConnectedAsync(broker.Port);
        using var pager = new Pager { Failing = "/one" };
        using var files = new TempFolder();
        string first =
            $"{{after_seconds: 0, url: '{pager.Url}one?key=hush', token_file: '{files.Write("token", "tk_hush\n")}'}}";
        using var station = new StationProcess(
            broker,
            "log_level=debug",
            $"escalation=[{first}, {{after_seconds: 1, url: '{pager.Url}two'}}]"
        );
        await station.StartAsync();
        EventPayload alarm = SamplePayloads.Alarm();
        await sensor.PublishAsync(SamplePayloads.Topic("a", "alarms"), SamplePayloads.Standing(alarm));

        Paged second = await pager.FirstAsync("/two", "raised");
        await Wait.UntilAsync(
            async () =>
                (await station.GetAsync("page/board")).Contains(
                    "step 1 (127.0.0.1) is failing",
                    StringComparison.Ordinal
                ),
            "the notice"
        );
        Assert.DoesNotContain("hush", await station.GetAsync("page/board"), StringComparison.Ordinal);
        station.Kill();
        pager.Failing = null;
        await station.StartAsync();

        Paged retried = await pager.FirstAsync("/one", "raised");
        Assert.Equal(("/one?key=hush", "Bearer tk_hush"), (retried.Path, retried.Authorization));
        Assert.Equal($"{second.Body["id"]} {alarm.Id}", $"{retried.Body["id"]} {retried.Body["event"]!["id"]}");
        Assert.DoesNotContain("hush", station.Log, StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Folder_ThatCannotBeMade_AndAShortToken_AreToldOnThePage_WhichIdleConnectionsCannotLockOut()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using var files = new TempFolder();
        await using TestStation station = await TestStation.StartAsync(
            broker,
            $"state_dir={files.Write("a-file", "")}/station",
            $"web.token_file={files.Write("token", "short")}"
        );
        station.Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(DateTimeOffset.UtcNow));
        List<TcpClient> idle =
        [
            .. Enumerable
                .Range(0, 3 * ConnectionGuard.MaxStrangers)
                .Select(_ => new TcpClient("127.0.0.1", station.Address.Port)),
        ];

        station.Http.DefaultRequestHeaders.Authorization = new("Bearer", "short");
        string board = await station.Http.GetStringAsync("page/board");
        Assert.Matches("Nothing is being stored.*token of web.token_file is short", board);
        Assert.Contains(
            "\"median\":70",
            await station.Http.GetStringAsync("api/v1/beds/ward3-a/a/history"),
            StringComparison.Ordinal
        );
        await Wait.UntilAsync(
            () => idle.Count(one => !one.Client.Poll(0, SelectMode.SelectRead)) <= ConnectionGuard.MaxStrangers,
            "the oldest to be closed"
        );
        idle.ForEach(one => one.Dispose());
    }

    [Fact]
    public void PlainHttp_OffLoopback_IsWarnedOf() =>
        Assert.Contains(
            "plain HTTP",
            Assert.Single(WebAccess.WarningsOf(new WebSettings { Listen = new(IPAddress.Any, 8760) })),
            StringComparison.Ordinal
        );

    [Fact]
    [Trait("Category", "Process")]
    public async Task Acknowledge_FromAnotherOriginOrHost_SendsNothing_AndASensorsRefusalIsPassedOn()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber sensor = await Subscriber.ConnectedAsync(broker.Port);
        await using TestStation station = await TestStation.StartAsync(broker);
        await sensor.PublishAsync(SamplePayloads.Topic("a", "alarms"), SamplePayloads.Standing(SamplePayloads.Alarm()));
        await Wait.UntilAsync(() => station.Board.Health.Beds == 1, "the bed");
        async Task<(HttpStatusCode Status, string Text)> PostAsync(string header, string value, string? bed = "a")
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, "page/acknowledge")
            {
                Headers = { { header, value } },
            };
            request.Content = JsonContent.Create(
                new
                {
                    sensor = "ward3-a",
                    bed,
                    alarm = "pulse_high",
                }
            );
            using HttpResponseMessage response = await station.Http.SendAsync(request);
            return (response.StatusCode, await response.Content.ReadAsStringAsync());
        }

        string own = $"http://{station.Address.Authority}";
        Assert.Equal(HttpStatusCode.Forbidden, (await PostAsync("Origin", "http://127.0.0.1:1")).Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await PostAsync("Origin", "null")).Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await PostAsync("Sec-Fetch-Site", "same-site")).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await PostAsync("Host", "other.example.org")).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await PostAsync("Origin", own, bed: null)).Status);
        Assert.Equal(HttpStatusCode.Conflict, (await PostAsync("Origin", own, bed: "#")).Status);

        Task<(HttpStatusCode, string)> asked = PostAsync("Origin", own);
        CommandPayload command = await sensor.FirstAsync<CommandPayload>("command");
        await sensor.PublishAsync(
            SamplePayloads.Topic("a", "reply"),
            Json.Serialize(ReplyPayload.Refusal(command.Id, "not now"))
        );
        Assert.Equal((HttpStatusCode.Conflict, "not now\n"), await asked);
        Schemas.AssertValid([Assert.Single(sensor.On("command"))]);
    }

    [Theory]
    [InlineData("web.listen=0.0.0.0:0", "needs web.token_file")]
    [InlineData("web.cert_file=/dev/null", "web.cert_file: /dev/null must hold a PEM certificate")]
    [InlineData(
        "escalation=[{url: 'https://me:hush@127.0.0.1/'}]",
        "escalation.0.url must not hold a user name or password"
    )]
    [InlineData("escalation=[{after_seconds: 5}]", "escalation.0.url must be set")]
    [Trait("Category", "Process")]
    public async Task Start_WithAWrongSetting_IsRefusedInOneLine(string setting, string cause)
    {
        using var state = new TempFolder();
        string[] settings =
        [
            "web.listen=127.0.0.1:0",
            $"mqtt.url=mqtt://127.0.0.1:{TestPorts.Next()}",
            $"state_dir={state.Path}",
            setting,
        ];
        (await App.RunAsync(["station", .. settings.SelectMany(one => (string[])["--set", one])])).AssertRefused(cause);
    }

    [Fact]
    public void Example_Loads_AndTheStationHasAPortOfItsOwnUnlessOneIsSet()
    {
        string example = Path.Combine(Repository.Root, "config/station.yaml");
        Assert.Equal(8760, SensorSettingsLoader.Load(example, [], needsCamera: false).Web.ForStation().Listen.Port);
        Assert.Equal(
            8750,
            SensorSettingsLoader
                .Load(example, ["web.listen=127.0.0.1:8750"], needsCamera: false)
                .Web.ForStation()
                .Listen.Port
        );
    }
}
