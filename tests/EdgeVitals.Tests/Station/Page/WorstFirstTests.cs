using EdgeVitals.Messages;
using EdgeVitals.Tests.Rig;
using Microsoft.Playwright;
using static EdgeVitals.Tests.Station.SamplePayloads;
using static Microsoft.Playwright.Assertions;

namespace EdgeVitals.Tests.Station.Page;

/// <summary>What a nurse sees and hears on a busy ward.</summary>
[Collection(nameof(Chromium))]
[Trait("Category", "Process")]
public sealed class WorstFirstTests(Chromium chromium) : PageTestBase(chromium)
{
    private const string LongName = "Isolation room 3, the bed by the window (cardiology)";

    [Theory]
    [InlineData(1920, 950, "")]
    [InlineData(375, 667, "4 more !!! 3 high · ward3-z Sensor offline")]
    public async Task Board_With32BedsAndFiveAlarms_ShowsTheWorstFirst_AndCountsWhatHasNoRoom(
        int width,
        int height,
        string more
    )
    {
        const string Small = """
            [...document.querySelectorAll('button, a, input, select')]
              .map(one => [one.outerHTML, one.getBoundingClientRect()])
              .filter(([, box]) => box.width > 0 && Math.min(box.width, box.height) < 44).map(([html]) => html)
            """;
        const string Cut = """
            [...document.querySelectorAll('.tile h2, .alarm strong')].filter(name => {
              const [own, outer] = [name, name.closest('.tile, .alarm')].map(one => one.getBoundingClientRect());
              return name.scrollWidth > name.clientWidth + 1 || own.right > outer.right || own.bottom > outer.bottom;
            }).map(name => name.textContent)
            """;
        await OpenAsync();
        await Page.SetViewportSizeAsync(width, height);
        Enumerable.Range(1, 30).ToList().ForEach(n => Watch($"bed-{n}", n is 29 or 30 ? "weak_signal" : null));
        Watch(LongName);
        Unplug("ward3-z", "bed-31");
        Raise("bed-1", Event("pulse_high", value: 142));
        Raise("bed-2", Event("breathing_high", value: 31));
        Raise("bed-29", Event("no_reading", "medium", "pulse_vanished"));
        Raise("bed-30", Event("pulse_high", value: 140), NoBreathing());

        await Expect(Page.Locator(".alarm bdi"))
            .ToHaveTextAsync(["bed-30", "bed-29", "bed-1", "bed-2", "bed-30", "ward3-z"]);
        await Expect(Page.Locator(".alarm").First).ToBeInViewportAsync(new() { Ratio = 1 });
        await Expect(Page.Locator("#more:visible")).ToHaveTextAsync(more == "" ? [] : (string[])[more]);
        ILocator tile = Page.Locator(".tile").Nth(29);
        await Expect(tile.Locator(".state")).ToHaveTextAsync("!!! No breathing +1");
        await Expect(tile.Locator(".breathing .why")).ToHaveTextAsync("No breathing");
        await SavePictureAsync($"board-{width}");
        Assert.Empty(await Page.EvaluateAsync<string[]>(Small));
        Assert.Empty(await Page.EvaluateAsync<string[]>(Cut));
        if (more != "")
        {
            await Page.ClickAsync("#more");
            await Expect(Page.Locator(".alarm.unwatched")).ToBeInViewportAsync(new() { Ratio = 1 });
            await SavePictureAsync($"list-{width}");
            await Page.ClickAsync("#more");
        }

        Station.Take("edgevitals/ward3-a/info", InfoInStay("s1", bed => bed with { Id = LongName }));
        await Button(LongName).ClickAsync();
        await Expect(Page.Locator("#limits")).ToBeVisibleAsync();
        await SavePictureAsync($"bed-{width}");
        Assert.Empty(await Page.EvaluateAsync<string[]>(Small));
    }

    [Fact]
    public async Task Bed_WithADeadCamera_CountsAsNotMonitored_AlsoOnceThatIsAcknowledged()
    {
        await OpenAsync();
        Watch("a", "no_camera");
        Watch("b");
        Raise("a", Event("camera_lost", "medium") with { State = "acknowledged" });
        await Expect(Page.Locator("#summary")).ToHaveTextAsync("2 beds · 1 not monitored · 1 acknowledged");
        await Expect(Page.Locator(".tile .fault")).ToHaveTextAsync("Not monitored");
    }

    [Fact]
    public async Task Beds_ShowTheirLabels_AClashOfNamesIsTold_AndARobotsFaceIsNoBed()
    {
        await OpenAsync("", "places=[{bed: ward3-a/main, label: '<b>Room 4'}, {bed: ward3-d/main, label: Room 5}]");
        Station.Take("edgevitals/rover/info", Info("beds=auto"));
        Watch("face-1", sensor: "rover");
        Array.ForEach(["ward3-a", "ward3-b", "ward3-c"], sensor => Watch("main", sensor: sensor));
        Raise("main", NoBreathing());

        await Expect(Page.Locator(".tile h2"))
            .ToHaveTextAsync(["<b>Room 4", "face-1 seen by rover", "main", "main", "Room 5"]);
        await Expect(Page.Locator(".alarm").First).ToContainTextAsync("<b>Room 4 !!! No breathing");
        await Expect(Page.Locator(".tile .state").Last).ToHaveTextAsync("Never heard from");
        await Expect(Page.Locator("#summary")).ToContainTextAsync("4 beds · 1 face · 1 not monitored");
        await Expect(Page.Locator("#notices")).ToContainTextAsync("Several beds are called main");
    }

    [Fact]
    public async Task Sound_IsThreePulsesForAMediumAlarm_AndTenForAVanishedPulse_AndADoubleTapLeavesItOn()
    {
        // Bursts are told apart by the task in which they are scheduled.
        const string CountBursts = """
            window.bursts = []; let pulses = 0;
            OscillatorNode.prototype.stop = () => {};
            OscillatorNode.prototype.start = () => pulses++ || queueMicrotask(() => { bursts.push(pulses); pulses = 0; });
            let state = 'suspended';
            Object.defineProperty(AudioContext.prototype, 'state', { get: () => state });
            AudioContext.prototype.resume = async () => { state = 'running'; }
            """;
        await OpenAsync(CountBursts);
        Watch("a");
        Raise("a", Event("pulse_high", "medium", value: 115));
        await Expect(Page.Locator(".alarm.medium")).ToBeVisibleAsync();
        await Expect(Page.Locator("#sound")).ToHaveTextAsync("Sound is off: turn on");
        await Page.EvaluateAsync("sound.click(); new Promise(done => setTimeout(() => done(sound.click()), 400))");
        await Wait.UntilAsync(() => Page.EvaluateAsync<bool>("bursts.length > 0"), "a burst");
        Raise("a", Event("no_reading", "medium", "pulse_vanished"));
        await Wait.UntilAsync(() => Page.EvaluateAsync<bool>("bursts.includes(10)"), "ten pulses");
        Assert.Equal([3, 10], (await Page.EvaluateAsync<int[]>("bursts")).Distinct());
    }

    [Fact]
    public async Task DeadSensor_AndItsRedAlarm_AreAnswered_OnEveryScreen_AndThePagerIsTested()
    {
        using var pager = new Pager();
        await OpenAsync("", $"escalation=[{{after_seconds: 600, url: '{pager.Url}'}}]");
        Raise("a", NoBreathing());
        Unplug("ward3-a", "a");
        IPage other = await Page.Context.NewPageAsync();
        await other.GotoAsync($"{Station.Address}");
        await Page.BringToFrontAsync();

        await Button("I am on it").ClickAsync();
        await Button("Acknowledge").ClickAsync();
        await Expect(other.Locator(".alarm.unwatched")).ToContainTextAsync("Someone is on it");
        await Expect(other.Locator(".alarm.high.acknowledged")).ToContainTextAsync("No breathing");

        await Button("Send a test page").ClickAsync();
        await Expect(Page.Locator("#pager-result")).ToContainTextAsync("The pager took it");
        Assert.Equal("test", (string?)Assert.Single(pager.Taken).Body["kind"]);
        pager.Failing = "/";
        await Button("Send a test page").ClickAsync();
        await Expect(Page.Locator("#pager-result")).ToContainTextAsync("it answers with status 503");
    }

    [Fact]
    public async Task Losses_OfEventsAndOfASensorsState_Sound_UntilANurseHasSettledThem()
    {
        await OpenAsync(Chromium.CountBeeps);
        await Page.ClickAsync("h1");
        Station.Take("edgevitals/ward3-a/info", InfoInStay("s1", bed => bed with { Admitted = true }, "first"));
        Watch("a");
        foreach (long seq in (long[])[1, 17])
        {
            await Ward.PublishAsync(Topic("a", "events"), Json.Serialize(Event("pulse_high") with { Seq = seq }));
        }

        await Expect(Page.Locator(".alarm.unwatched")).ToContainTextAsync("15 events never arrived");
        await Wait.UntilAsync(() => Page.EvaluateAsync<bool>("window.beeps > 0"), "a beep");
        await Button("Alarm report").ClickAsync();
        await Expect(Page.Locator("#report")).ToContainTextAsync("Some events never arrived");
        await Expect(Page.Locator("#report tbody")).ToContainTextAsync("!!! Pulse high1");
        await SavePictureAsync("report");
        await Button("Noted").ClickAsync();
        await Button("Back to the ward").ClickAsync();
        await Expect(Page.Locator("#sound")).ToHaveTextAsync("Test sound");

        Station.Take("edgevitals/ward3-a/info", InfoInStay("s2", stateId: "second"));
        await Expect(Page.Locator(".alarm.unwatched")).ToContainTextAsync("Sensor forgot its patient");
        await Expect(Page.Locator("#sound")).ToHaveTextAsync("Silence");
        await Button("a").ClickAsync();
        await Page.FillAsync("[name=reference]", "4711");
        await SavePictureAsync("lost");
        await Button("Same patient: put it back").ClickAsync();
        Assert.Equal("4711", (await ReplyAsync(0)).Patient);
        await Expect(Page.Locator("#happened")).ToContainTextAsync("Events never arrived (15: numbers 2 to 16)");
        await Expect(Page.Locator("#sound")).ToHaveTextAsync("Test sound");
    }

    /// <summary>For a person to look at, in artifacts/pictures.</summary>
    private Task<byte[]> SavePictureAsync(string name) =>
        Page.ScreenshotAsync(new() { Path = Path.Combine(Repository.Root, "artifacts/pictures", $"{name}.png") });
}
