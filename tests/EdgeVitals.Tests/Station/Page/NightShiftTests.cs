using System.Text.Json.Nodes;
using EdgeVitals.Messages;
using EdgeVitals.Tests.Rig;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EdgeVitals.Tests.Station.Page;

/// <summary>Chromium, Mosquitto, and the built program as sensor and as station, all in real time.</summary>
[Collection(nameof(Chromium))]
[Trait("Category", "Process")]
public sealed class NightShiftTests(Chromium chromium) : IAsyncLifetime, IDisposable
{
    private const string Nurse = "Zoë <b>Ng",
        Password = "correct horse",
        Patient = "ref-zq-xw";

    private readonly TempFolder _sensorState = new();
    private readonly Mosquitto _broker = new();
    private IPage? _page;

    private IPage Page => _page!;

    public Task InitializeAsync() => _broker.StartAsync();

    [Fact]
    public async Task Stay_FromAdmissionThroughAnEscalatedAlarmToDischarge_IsRunFromThePage_ByName()
    {
        using Subscriber ward = await Subscriber.ConnectedAsync(_broker.Port);
        using var pager = new Pager();
        using var station = new StationProcess(_broker, $"escalation=[{{after_seconds: 1, url: '{pager.Url}ward3'}}]");
        using Running sensor = StartSensor();
        await station.StartAsync();
        _page = await chromium.OpenAsync(station.Address);
        (await station.UserAsync("add", Nurse, "short")).AssertRefused("8 to 256 characters");
        Assert.Equal(0, (await station.UserAsync("add", Nurse, Password)).ExitCode);
        await Expect(Page.Locator("#account")).ToHaveTextAsync("Sign in");
        Assert.Equal(
            403,
            await Page.EvaluateAsync<int>("fetch('page/command', { method: 'POST' }).then(answer => answer.status)")
        );

        await AdmitAsync(ward);
        await LowerTheLimitAsync();
        await Expect(Page.Locator(".alarm.high.active")).ToContainTextAsync("Pulse high");
        await Expect(Page.Locator("#log")).ToContainTextAsync("Escalated (step 1: SIMULATED main: pulse high)");
        await PressAsync("Acknowledge");
        await Expect(Page.Locator(".alarm.acknowledged")).ToContainTextAsync($"Acknowledged by {Nurse}");
        await Wait.UntilAsync(
            () => pager.Taken.Any(paged => (string?)paged.Body["outcome"] == "acknowledged"),
            "the end of the escalation"
        );
        await PauseAndResumeAsync();

        await PressAsync("Handover");
        foreach (
            string told in (string[])
                ["1 × !!! Pulse high", "Limits 40–55", $"Admitted by {Nurse}", $"Pulse high acknowledged by {Nurse}"]
        )
        {
            await Expect(Page.Locator("#handover tbody tr")).ToContainTextAsync(told);
        }

        await PressAsync("Back to the ward");
        await DischargeAsync();
        Assert.Empty((await station.HistoryAsync("main"))["events"]!.AsArray());
        station.Kill();
        string stored = string.Concat(Directory.GetFiles(station.State.Path).Select(File.ReadAllText));
        Assert.DoesNotMatch(
            $"{Patient}|{Password}",
            string.Join('\n', [stored, station.Log, .. pager.Taken.Select(paged => paged.Text)])
        );
    }

    [Fact]
    public async Task Station_KilledWithoutABroker_KeepsItsAlarm_AndABrokerWithoutItsStoreHidesNoDeadSensor()
    {
        using var station = new StationProcess(_broker);
        using (Running sensor = StartSensor("beds.0.limits.pulse_high={medium: off, high: 55}"))
        {
            await station.StartAsync();
            _page = await chromium.OpenAsync(station.Address, Chromium.CountBeeps);
            await Expect(Page.Locator(".alarm.high.active")).ToContainTextAsync("Pulse high");
            _broker.Kill();
        }

        await Expect(Page.Locator("#broker-lost")).ToBeVisibleAsync();
        station.Kill();
        await station.StartAsync(withBroker: false);
        await Page.ReloadAsync();
        await Expect(Page.Locator("#summary")).ToContainTextAsync("1 high1 bed · 1 not monitored");
        await Expect(Page.Locator(".alarm.high.active")).ToContainTextAsync("Pulse high");

        await _broker.StartAsync();
        await Expect(Page.Locator(".tile .fault")).ToContainTextAsync("No readings for");
        await Expect(Page.Locator(".alarm.unwatched")).ToContainTextAsync("Not monitored: main");
        await Page.ClickAsync("h1");
        await Wait.UntilAsync(() => Page.EvaluateAsync<bool>("window.beeps > 0"), "a beep");
        JsonNode beds = Schemas.AssertHttp("station-beds", await station.GetAsync("api/v1/beds"));
        Assert.False((bool)beds["beds"]![0]!["online"]!);

        await PressAsync("main");
        await PressAsync("Retire this bed");
        await PressAsync("Confirm");
        await Expect(Page.Locator("#summary")).ToHaveTextAsync("0 beds");
        await Expect(Page.Locator("#sound")).ToHaveTextAsync("Test sound");
    }

    public async Task DisposeAsync()
    {
        await (_page?.Context.CloseAsync() ?? Task.CompletedTask);
        chromium.AssertNoFault();
    }

    public void Dispose()
    {
        _broker.Dispose();
        _sensorState.Dispose();
    }

    private Running StartSensor(params string[] settings) =>
        new(
            Running.Daemon(
                _sensorState,
                [
                    "camera.source=simulated",
                    $"mqtt.url={_broker.Url}",
                    "mqtt.commands=true",
                    "alarms.delay_seconds=1",
                    .. settings,
                ]
            )
        );

    private Task PressAsync(string button) =>
        Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    private async Task AdmitAsync(Subscriber ward)
    {
        await Expect(Page.Locator(".tile .presence")).Not.ToBeEmptyAsync();
        await PressAsync("main");
        await Page.FillAsync("[name=patient]", Patient);
        await PressAsync("Admit");
        await PressAsync("Confirm");
        await Page.FillAsync("[name=name]", Nurse);
        await Page.FillAsync("[name=password]", "wrong horse");
        await Page.ClickAsync("#sign-in .primary");
        await Expect(Page.Locator("#sign-in")).ToContainTextAsync("Wrong name or password.");
        await Page.FillAsync("[name=password]", Password);
        await Page.ClickAsync("#sign-in .primary");
        await Expect(Page.Locator("#bed .about")).ToContainTextAsync("A patient is admitted");
        Assert.Equal(Patient, (await ward.FirstAsync<CommandPayload>("command")).Patient);
    }

    /// <summary>To below the simulated patient's pulse.</summary>
    private async Task LowerTheLimitAsync()
    {
        await Page.GetByLabel("Pulse high, high priority").FillAsync("55");
        await PressAsync("Set limits");
        await Expect(Page.Locator(".outcome")).ToContainTextAsync("must be above pulse high (medium priority)");
        await Page.GetByLabel("Pulse high, medium priority").FillAsync("");
        await PressAsync("Set limits");
        await Expect(Page.Locator("#happened"))
            .ToContainTextAsync($"Limits set by {Nurse} (adult; pulse low off/40, high off/55;");
        await PressAsync("Back to the ward");
        await Expect(Page.Locator(".tile .pulse .limits-in-force")).ToHaveTextAsync("40–55");
    }

    private async Task PauseAndResumeAsync()
    {
        await PressAsync("main");
        await PressAsync("Pause");
        await Expect(Page.Locator(".tile .state")).ToContainTextAsync("Paused, 14:");
        await Expect(Page.Locator("#summary")).ToContainTextAsync("1 not monitored");
        await PressAsync("Resume");
        await Expect(Page.Locator("#summary")).Not.ToContainTextAsync("not monitored");
    }

    private async Task DischargeAsync()
    {
        await PressAsync("main");
        await Expect(Page.Locator("#happened")).ToContainTextAsync("Pulse high");
        await PressAsync("Discharge");
        await PressAsync("Confirm");
        await Expect(Page.Locator("#happened p")).ToHaveTextAsync([$"Discharged by {Nurse}"]);
        await Expect(Page.Locator(".tile .pulse .limits-in-force")).ToHaveTextAsync("40–111");
        await Expect(Page.Locator("#summary")).ToContainTextAsync("no alarms");
    }
}
