using System.Text.RegularExpressions;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Tests.Rig;
using EdgeVitals.Tests.Sensor.Publishing;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EdgeVitals.Tests.Station.Page;

[Collection(nameof(Chromium))]
public sealed partial class StationPageTests(Chromium chromium) : IAsyncLifetime, IDisposable
{
    private const string Dashes = "– –";

    private readonly TempFolder _state = new();
    private Mosquitto _broker = null!;
    private Subscriber _ward = null!;
    private IPage? _page;

    private IPage Page => _page!;

    [Fact]
    [Trait("Category", "Process")]
    public async Task Alarm_RaisedByASensor_Sounds_AndIsAcknowledgedAllTheWayBack()
    {
        await using TestStation station = await TestStation.StartAsync(_broker);
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(_ => 140),
            _state,
            [$"mqtt.url={_broker.Url}", "mqtt.commands=true", "alarms.delay_seconds=1"]
        );
        await daemon.ConnectedAsync();
        _page = await chromium.OpenAsync(station.Address, Chromium.CountBeeps);
        await Page.ClickAsync("h1");
        await daemon.RunToAsync(15);

        await Expect(Page.Locator(".pulse .number")).ToHaveTextAsync(About140());
        await Expect(Page.Locator(".alarm.high.active")).ToContainTextAsync("!!! Pulse high");
        await Expect(Page.Locator(".tile .tag")).ToBeVisibleAsync();
        await Expect(Page.Locator("#sound")).ToHaveTextAsync("Silence");
        Assert.InRange(await Page.EvaluateAsync<int>("window.beeps"), 3, int.MaxValue);

        await Page.GetByRole(AriaRole.Button, new() { Name = "Acknowledge" }).ClickAsync();
        await Expect(Page.Locator(".alarm.high.acknowledged")).ToContainTextAsync("Acknowledged");
        await Expect(Page.Locator("#log li").First).ToContainTextAsync("Pulse high acknowledged");
        Assert.Equal(AlarmState.Acknowledged, Assert.Single(daemon.Get<BedSet>().All[0].Alarms.Standing).State);
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Advisory_IsShownWithoutASound_AndNoBreathingByItsName()
    {
        await using TestStation station = await TestStation.StartAsync(_broker);
        _page = await chromium.OpenAsync(station.Address, Chromium.CountBeeps);
        await Page.ClickAsync("h1");
        EventPayload advisory = SamplePayloads.Alarm(AlarmPriority.Medium) with
        {
            Alarm = AlarmName.NoReading,
            Value = null,
            Advisory = true,
        };
        await _ward.PublishAsync(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Vitals(70));
        await _ward.PublishAsync(SamplePayloads.Topic("a", "alarms"), SamplePayloads.Standing(advisory));

        await Expect(Page.Locator(".state.advisory")).ToContainTextAsync("No pulse reading");
        await Expect(Page.Locator(".presence")).ToHaveTextAsync("In bed");
        Assert.Equal(0, await Page.EvaluateAsync<int>("window.beeps"));

        EventPayload stop = SamplePayloads.Alarm() with
        {
            Alarm = AlarmName.BreathingLow,
            Value = 0,
            Cause = AlarmCause.NoBreathing,
        };
        await _ward.PublishAsync(SamplePayloads.Topic("a", "alarms"), SamplePayloads.Standing(advisory, stop));
        await Expect(Page.Locator(".alarm.high.active")).ToContainTextAsync("!!! No breathing");
        await Wait.UntilAsync(() => Page.EvaluateAsync<bool>("window.beeps > 0"), "a beep");
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Numbers_FollowTheSensor_ThenGoStale_AndEachLostLinkIsTold()
    {
        await using (TestStation station = await TestStation.StartAsync(_broker))
        {
            _page = await chromium.OpenAsync(station.Address);
            ILocator pulse = Page.Locator(".pulse .number");
            foreach (int bpm in (int[])[71, 88])
            {
                await _ward.PublishAsync(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Vitals(bpm + 0.2));
                await Expect(pulse).ToHaveTextAsync($"{bpm}");
            }

            await Expect(Page.Locator(".tile .tag")).ToBeHiddenAsync();
            await Expect(pulse).ToHaveTextAsync(Dashes);
            await Expect(Page.Locator(".fault")).ToContainTextAsync("No readings for");
            await Page.ClickAsync("h1");
            await Page.GetByRole(AriaRole.Button, new() { Name = "Silence" }).ClickAsync();
            await Expect(Page.Locator("#sound")).ToHaveTextAsync("Silenced: sound again");

            await _ward.PublishAsync("edgevitals/ward3-a/availability", "offline");
            await Expect(Page.Locator(".fault")).ToHaveTextAsync("Sensor offline");
            await Expect(Page.Locator("#alarms")).ToContainTextAsync("ward3-a Sensor offline");
            await Expect(Page.Locator("#sound")).ToHaveTextAsync("Silence");

            _broker.Kill();
            await Expect(Page.Locator("#broker-lost")).ToBeVisibleAsync();
        }

        await Expect(Page.Locator("#link-lost")).ToBeVisibleAsync();
        await Expect(Page.Locator("#summary")).Not.ToContainTextAsync("no alarms");
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Beds_KeepTheirPlacesUnderTheAlarms_AndOneNamedWithHtmlStaysText()
    {
        const string Html = "<img src=x onerror=\"document.title='run'\"><b>";
        await using TestStation station = await TestStation.StartAsync(_broker);
        _page = await chromium.OpenAsync(station.Address);
        await _ward.PublishAsync(
            "edgevitals/ward3-a/info",
            SamplePayloads.Info("beds=[{id: a}, {id: b}]", "mqtt.commands=false")
        );
        await _ward.PublishAsync(
            SamplePayloads.Topic("a", "alarms"),
            SamplePayloads.Standing(SamplePayloads.Alarm(state: AlarmState.Acknowledged))
        );
        await _ward.PublishAsync(
            SamplePayloads.Topic("b", "alarms"),
            SamplePayloads.Standing(SamplePayloads.Alarm(AlarmPriority.Medium))
        );
        await _ward.PublishAsync(
            SamplePayloads.Topic("b", "trend"),
            SamplePayloads.Trend(DateTimeOffset.UtcNow.AddMinutes(-30))
        );
        await _ward.PublishAsync(SamplePayloads.Topic("c", "alarms"), SamplePayloads.Standing(SamplePayloads.Alarm()));
        await _ward.PublishAsync(
            SamplePayloads.Topic(Html, "alarms", Html),
            SamplePayloads.Standing(SamplePayloads.Alarm(AlarmPriority.Medium, AlarmState.Acknowledged))
        );
        await _ward.PublishAsync(SamplePayloads.Topic(Html, "events", Html), Json.Serialize(SamplePayloads.Alarm()));
        await _ward.PublishAsync(SamplePayloads.Topic("a", "vitals"), new string('[', 1_000_000));

        await Expect(Page.Locator(".alarm:not(.unwatched) bdi")).ToHaveTextAsync(["c", "b", "a", Html]);
        await Expect(Page.Locator(".tile h2")).ToHaveTextAsync([Html, "a", "b", "c"]);
        await Expect(Page.Locator("#log b")).ToHaveTextAsync(Html);
        await Expect(Page.Locator(".ward img, #alarms img")).ToHaveCountAsync(0);
        await Expect(Page.Locator("#skipped")).ToContainTextAsync("1 message");
        await Expect(Page.Locator(".tile").Nth(2).Locator(".pulse .median")).ToHaveAttributeAsync("d", HalfAnHourAgo());
        await Expect(Page.Locator(".alarm").Nth(1)).ToContainTextAsync("cannot be acknowledged from here");

        await Page.ClickAsync("#open-handover");
        await Expect(Page.Locator("#handover tbody th").First).ToContainTextAsync(Html);
        await Expect(Page.Locator(".panel img")).ToHaveCountAsync(0);
    }

    [Theory]
    [InlineData(1920, 1080, 32)]
    [InlineData(1920, 950, 32)]
    [InlineData(1280, 800, 18)]
    [InlineData(375, 667, 8)]
    public async Task Beds_FitTheScreen_AndNoAlarmMovesOne(int width, int height, int beds)
    {
        const string Bottoms =
            "[...document.querySelectorAll('.tile')].map(tile => tile.getBoundingClientRect().bottom)";
        await using TestStation station = await TestStation.StartAsync(_broker);
        _page = await chromium.OpenAsync(station.Address);
        await Page.SetViewportSizeAsync(width, height);
        string[] names = [.. Enumerable.Range(1, beds).Select(n => $"bed-{n}")];
        Array.ForEach(names, bed => station.Take(SamplePayloads.Topic(bed, "vitals"), SamplePayloads.Vitals(70)));
        await Expect(Page.Locator(".tile")).ToHaveCountAsync(beds);
        double[] calm = await Page.EvaluateAsync<double[]>(Bottoms);

        Array.ForEach(names, bed =>
            station.Take(SamplePayloads.Topic(bed, "alarms"), SamplePayloads.Standing(SamplePayloads.Alarm()))
        );
        await Expect(Page.Locator(".alarm.high")).ToHaveCountAsync(beds);
        Assert.Equal(calm, await Page.EvaluateAsync<double[]>(Bottoms), (before, after) =>
            Math.Abs(before - after) < 4
        );
        Assert.InRange(calm.Max(), 0, height);
        Assert.InRange(await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, width);
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task SensorsProblem_Shows_AndALostBroker_Silenced_SoundsAgainAfterFiveMinutes()
    {
        const string SkipTime =
            "window.skipped = 0; const real = performance.now.bind(performance); "
            + "performance.now = () => real() + window.skipped";
        await using TestStation station = await TestStation.StartAsync(_broker);
        _page = await chromium.OpenAsync(station.Address, SkipTime);
        await _ward.PublishAsync("edgevitals/ward3-a/info", SamplePayloads.Info());
        await _ward.PublishAsync("edgevitals/ward3-a/health", """{"problems":["storage_failing"]}""");
        await Expect(Page.Locator(".tile")).ToContainTextAsync("Sensor's disk fails");

        _broker.Kill();
        await Expect(Page.Locator("#broker-lost")).ToBeVisibleAsync();
        await Page.ClickAsync("h1");
        await Page.GetByRole(AriaRole.Button, new() { Name = "Silence" }).ClickAsync();
        await Expect(Page.Locator("#sound")).ToHaveTextAsync("Silenced: sound again");
        await Page.EvaluateAsync("window.skipped = 300000");
        await Expect(Page.Locator("#sound")).ToHaveTextAsync("Silence");
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Token_OverHttps_IsAskedFor_AndOnlyTheRightOneOpensThePage()
    {
        using var authority = new TestAuthority(_state, "ca");
        authority.Issue("web", "localhost");
        await using TestStation station = await TestStation.StartAsync(
            _broker,
            $"web.token_file={_state.Write("token", "open & sésame\n")}",
            $"web.cert_file={_state.PathOf("web.pem")}",
            $"web.key_file={_state.PathOf("web.key")}"
        );
        await _ward.PublishAsync(SamplePayloads.Topic("a", "alarms"), SamplePayloads.Standing(SamplePayloads.Alarm()));
        _page = await chromium.OpenAsync(station.Address);
        Assert.Equal(
            ("https", 401),
            (station.Address.Scheme, await Page.EvaluateAsync<int>("fetch('page/board').then(answer => answer.status)"))
        );

        await Page.FillAsync("[name=token]", "open");
        await Page.ClickAsync("button");
        await Expect(Page.GetByText("That is not the token.")).ToBeVisibleAsync();
        await Page.FillAsync("[name=token]", "open & sésame");
        await Page.ClickAsync("button");
        await Expect(Page.Locator(".tile h2")).ToHaveTextAsync("a");
        Assert.True(Assert.Single(await Page.Context.CookiesAsync()) is { HttpOnly: true, Secure: true });
    }

    public async Task InitializeAsync()
    {
        _broker = await Mosquitto.StartedAsync();
        _ward = await Subscriber.ConnectedAsync(_broker.Port);
    }

    public async Task DisposeAsync()
    {
        await (_page?.Context.CloseAsync() ?? Task.CompletedTask);
        _ward.Dispose();
        _broker.Dispose();
        chromium.AssertNoFault();
    }

    public void Dispose() => _state.Dispose();

    [GeneratedRegex("^1(3[89]|4[0-2])$")]
    private static partial Regex About140();

    [GeneratedRegex(@"^M1[67]\d\d ")]
    private static partial Regex HalfAnHourAgo();
}
