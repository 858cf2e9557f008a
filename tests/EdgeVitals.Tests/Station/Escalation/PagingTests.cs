using System.Net;
using System.Text.Json.Nodes;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Messages;
using EdgeVitals.Station.Escalation;
using EdgeVitals.Tests.Rig;
using static EdgeVitals.Tests.Station.SamplePayloads;

namespace EdgeVitals.Tests.Station.Escalation;

/// <summary>The whole station, Mosquitto with the shipped settings, and a pager.</summary>
[Trait("Category", "Process")]
public sealed class PagingTests : IAsyncLifetime, IDisposable
{
    private readonly Mosquitto _broker = new();
    private readonly Pager _pager = new();
    private readonly TempFolder _state = new();
    private Subscriber _ward = null!;

    private string Step => $"escalation=[{{after_seconds: 0, url: '{_pager.Url}'}}]";

    [Fact]
    public async Task RedPage_BehindThirtyNoticesOnAPagerThatHasNotAnswered_LeavesNext()
    {
        var answering = new TaskCompletionSource();
        _pager.Answering = answering.Task;
        await using TestStation station = await TestStation.StartAsync(_broker, Step);
        for (int sensor = 0; sensor < 30; sensor++)
        {
            await _ward.PublishAsync(Topic($"b{sensor}", "vitals", $"s{sensor}"), Vitals(70));
            await _ward.PublishAsync($"edgevitals/s{sensor}/availability", "offline");
        }

        await _pager.FirstAsync("/", "raised");
        await _ward.PublishAsync(Topic("a", "alarms"), List(NoBreathing()));
        await Wait.UntilAsync(() => _pager.Taken.Count == 2, "the second page");
        Assert.Equal("a: no breathing", (string?)_pager.Taken.Last().Body["title"]);
        Assert.Equal(new StepRecord(0, 0, null), station.Get<EscalationSender>().Steps[0]);
        answering.SetResult();
    }

    [Fact]
    public async Task Broker_ThatHangs_IsOnePage()
    {
        await using TestStation station = await TestStation.StartAsync(_broker, Step);
        Array.ForEach(["s1", "s2", "s3"], sensor => station.Take(Topic("a", "vitals", sensor), Vitals(70)));
        _broker.Signal("STOP");
        await _pager.FirstAsync("/", "raised");
        await Wait.UntilAsync(() => station.Board.Beds().TrueForAll(bed => bed.AgeMs > 8000), "every bed to be silent");
        Assert.Equal("broker_lost", (string?)Assert.Single(_pager.Taken).Body["kind"]);
    }

    [Fact]
    public async Task Action_OfAPage_NeedsNoToken_AcknowledgesThatAlarmOnce_AndIsLogged()
    {
        string address = $"127.0.0.1:{TestPorts.Next()}";
        await using TestStation station = await TestStation.StartAsync(
            _broker,
            Step,
            $"web={{listen: '{address}', url: 'http://{address}', token_file: '{_state.Write("token", "a long enough secret")}'}}"
        );
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(_ => 140),
            _state,
            [$"mqtt.url={_broker.Url}", "mqtt.commands=true", "alarms.delay_seconds=1"]
        );
        await daemon.ConnectedAsync();
        await daemon.RunToAsync(15);
        await Wait.UntilAsync(() => _pager.Taken.Any(IsAlarm), "the page");
        string url = (string)_pager.Taken.First(IsAlarm).Body["action"]!["url"]!;

        Assert.Equal(HttpStatusCode.MethodNotAllowed, (await station.Http.GetAsync(url)).StatusCode);
        Assert.Equal(HttpStatusCode.Gone, (await station.Http.PostAsync(url + "0", null)).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await station.Http.GetAsync("answer/../api/v1/beds")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await station.Http.PostAsync(url, null)).StatusCode);
        Assert.Equal(HttpStatusCode.Gone, (await station.Http.PostAsync(url, null)).StatusCode);

        await _ward.FirstAsync<EventPayload>("events", one =>
            one is { State: AlarmState.Acknowledged, By: "pager step 1" }
        );
        await Wait.UntilAsync(
            () => station.Board.Since(null, 0).Log.Any(entry => entry.Event?.By == "pager step 1"),
            "the log"
        );
        Assert.Single(_ward.On("command"));
    }

    [Fact]
    public async Task Action_OfAnAlarmThatHasSinceGotWorse_AnswersNothing()
    {
        string address = $"127.0.0.1:{TestPorts.Next()}";
        await using TestStation station = await TestStation.StartAsync(
            _broker,
            Step,
            $"web={{listen: '{address}', url: 'http://{address}'}}"
        );
        station.Take(Topic("a", "alarms"), List(Event("breathing_low", value: 6)));
        JsonNode page = (await _pager.FirstAsync("/", "raised")).Body;
        station.Take(Topic("a", "alarms"), List(NoBreathing()));
        Assert.Equal(
            HttpStatusCode.Gone,
            (await station.Http.PostAsync((string)page["action"]!["url"]!, null)).StatusCode
        );
        Assert.True(station.Board.Beds()[0].Alarms[0].Sounds());
    }

    [Fact]
    public async Task Stations_ThatBothPage_BothSaySo()
    {
        await using TestStation desk = await TestStation.StartAsync(_broker, Step, "sensor_id=desk");
        await using TestStation office = await TestStation.StartAsync(_broker, Step, "sensor_id=office");
        await Task.WhenAll(SaysAsync(desk, "also pages: office"), SaysAsync(office, "also pages: desk"));
        Schemas.AssertValid([await _ward.FirstAsync("probe", message => message.Payload.Length > 0)]);
    }

    [Fact]
    public async Task Stations_OfOneId_BothSaySo()
    {
        await using TestStation first = await TestStation.StartAsync(_broker, "sensor_id=desk");
        await using TestStation second = await TestStation.StartAsync(_broker, "sensor_id=desk");
        await Task.WhenAll(
            SaysAsync(first, "Two stations have this id"),
            SaysAsync(second, "Two stations have this id")
        );
    }

    [Theory]
    [InlineData("for: [red]", "escalation.0.for must be one of high, medium, technical")]
    [InlineData("for: []", "escalation.0.for must name at least one")]
    [InlineData("beds: [bed-12]", "escalation.0.beds must list patterns of the form SENSOR/BED")]
    public void Step_WithAWrongRoute_IsRefused(string route, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<Core.InputException>(() => new PagedBoard(route)).Message,
            StringComparison.Ordinal
        );

    public async Task InitializeAsync()
    {
        await _broker.StartAsync(_broker.SavingLines);
        _ward = await Subscriber.ConnectedAsync(_broker.Port);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        _broker.Dispose();
        _pager.Dispose();
        _state.Dispose();
        _ward.Dispose();
    }

    private static bool IsAlarm(Paged paged) => (string?)paged.Body["kind"] == "alarm";

    private static Task SaysAsync(TestStation station, string words) =>
        Wait.UntilAsync(
            async () => (await station.Http.GetStringAsync("page/board")).Contains(words, StringComparison.Ordinal),
            words
        );
}
