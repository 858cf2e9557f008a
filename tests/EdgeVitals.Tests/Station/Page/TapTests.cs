using EdgeVitals.Messages;
using EdgeVitals.Station.Accounts;
using EdgeVitals.Station.Records;
using EdgeVitals.Tests.Rig;
using Microsoft.Playwright;
using static EdgeVitals.Tests.Station.SamplePayloads;
using static Microsoft.Playwright.Assertions;

namespace EdgeVitals.Tests.Station.Page;

/// <summary>A tap does what the nurse meant, once, to the patient she saw.</summary>
[Collection(nameof(Chromium))]
[Trait("Category", "Process")]
public sealed class TapTests(Chromium chromium) : PageTestBase(chromium)
{
    private const string InfoTopic = "edgevitals/ward3-a/info";

    [Fact]
    public async Task Acknowledge_ShowsAtOnce_AndNoTapReachesAStripThatHasJustTakenThePlace()
    {
        // Taps the first place in the list at the moment when another bed's strip gets there.
        const string TapOnArrival = """
            window.taps = [];
            new MutationObserver(() => {
              const first = document.querySelector('.alarm');
              const bed = first.querySelector('bdi').textContent;
              if (bed !== (taps.at(-1) ?? 'a')) { taps.push(bed); first.querySelector('button').click(); }
            }).observe(document.querySelector('#alarms'), { childList: true })
            """;

        // The screen stands still for two seconds, just before it draws that bed's alarm.
        const string StallBeforeC = """
            const parse = Response.prototype.json;
            Response.prototype.json = async function () {
              const view = await parse.call(this);
              lag = view.beds.some(row => row.bed === 'c' && row.alarms.length > 0) ? 2000 : lag;
              return view;
            };
            lag
            """;
        await OpenAsync(
            "window.lag = 0; const real = performance.now.bind(performance); performance.now = () => real() + lag"
        );
        Array.ForEach(["a", "b", "c"], bed => Watch(bed));
        AlarmEvent first = Event("pulse_high", value: 142);
        Raise("a", first);
        Raise("b", Event("pulse_high", value: 142));
        await Expect(Page.Locator(".alarm bdi")).ToHaveTextAsync(["a", "b"]);
        await Page.EvaluateAsync(TapOnArrival);

        await Button("Acknowledge").First.DblClickAsync();
        await Expect(Page.Locator(".alarm button").First).ToHaveTextAsync("Sending…");
        await Page.Locator(".alarm button").First.DispatchEventAsync("click");
        Raise("a", first with { State = "acknowledged" });
        Assert.Equal(first.Id, (await ReplyAsync(0)).Event);
        await Expect(Page.Locator(".alarm bdi")).ToHaveTextAsync(["b", "a"]);
        AlarmEvent last = NoBreathing();

        await Page.EvaluateAsync(StallBeforeC);
        Raise("c", last);
        await Expect(Page.Locator(".alarm bdi")).ToHaveTextAsync(["c", "b", "a"]);
        Assert.Equal(["b", "c"], await Page.EvaluateAsync<string[]>("taps"));
        await Expect(Button("Acknowledge")).ToHaveCountAsync(2);

        await Button("Acknowledge").First.ClickAsync();
        Assert.Equal(last.Id, (await ReplyAsync(1, "breathing_low does not stand")).Event);
        await Expect(Page.Locator(".alarm").First).ToContainTextAsync("Not done: breathing low does not stand");
        Assert.Equal(2, Ward.On("command").Count());
    }

    [Fact]
    public async Task Action_LeftWaitingBySomeoneWhoWasRemoved_DoesNotRunUnderTheNextName()
    {
        const string Password = "correct horse";
        async Task SignInAsync(string name)
        {
            await Page.FillAsync("[name=name]", name);
            await Page.FillAsync("[name=password]", Password);
            await Page.ClickAsync("#sign-in .primary");
            await Expect(Page.Locator("#account")).ToHaveTextAsync($"{name}: sign out");
        }

        await OpenAsync();
        AccountFile accounts = Station.Get<AccountFile>();
        Array.ForEach(["first", "next"], name => accounts.Add(name, () => Password));
        Watch("a");
        Raise("a", NoBreathing());
        await Page.ClickAsync("#account");
        await SignInAsync("first");
        accounts.Remove("first");
        await Expect(Page.Locator("#account")).ToHaveTextAsync("Sign in");

        await Button("Acknowledge").ClickAsync();
        await Expect(Page.Locator("#sign-in")).ToContainTextAsync("Sign in to: Acknowledge, a !!! No breathing");
        await SignInAsync("next");
        await Expect(Page.Locator(".alarm")).ToContainTextAsync("Not done: sign in, and then press it again");
        Assert.Empty(Ward.On("command"));
    }

    [Fact]
    public async Task Bed_AsksBeforeItLosesAnything_CarriesNothingToTheNext_AndBackShowsTheWard()
    {
        await OpenAsync();
        Station.Take(InfoTopic, InfoInStay("s1"));
        Watch("a");
        Watch("b", sensor: "ward3-b");
        await Button("a").ClickAsync();
        await Expect(Page.Locator("#csv")).ToHaveAttributeAsync("href", "api/v1/beds/ward3-a/a/history.csv");

        await Page.FillAsync("[name=patient]", "4711");
        await Button("Admit").ClickAsync();
        await Expect(Page.Locator("#confirm")).ToContainTextAsync("alarms, own limits and history");
        foreach (ILocator limit in await Page.Locator("#limits td input").AllAsync())
        {
            await limit.FillAsync("");
        }

        await Button("Set limits").ClickAsync();
        await Expect(Page.Locator("#confirm"))
            .ToContainTextAsync("no alarm at all for: pulse low, pulse high, breathing low");
        Assert.Empty(Ward.On("command"));

        await Page.SelectOptionAsync("#pause select", "240");
        await Button("Pause").ClickAsync();
        await Button("Pause").ClickAsync();
        await Button("Night").ClickAsync();
        await Page.GoBackAsync();
        await Button("b").ClickAsync();
        Assert.True(await Page.RunAndWaitForResponseAsync(() => ReplyAsync(0), "**/page/command") is { Ok: true });
        await Expect(Page.Locator("#log")).ToContainTextAsync("Paused (for 240 min)");
        await Expect(Page.Locator("#pause select")).ToHaveValueAsync("15");
        await Expect(Page.Locator(".outcome")).ToBeHiddenAsync();
        await Expect(Page.Locator("#confirm")).ToBeHiddenAsync();
        await Expect(Page.Locator("html")).ToHaveClassAsync("night");
        Assert.Equal(CommandName.Pause, Assert.Single(Ward.On<CommandPayload>("command")).Command);

        await Page.RouteAsync("**/page/command", route => route.AbortAsync());
        await Button("Pause").ClickAsync();
        await Expect(Page.Locator(".outcome")).ToContainTextAsync("b: Not known yet");
    }

    [Fact]
    public async Task Print_OfAHandoverThatWasLeftOpen_HasWhatHappenedSince()
    {
        await OpenAsync("window.print = () => { window.printed = document.querySelector('#handover').textContent; }");
        Watch("a");
        await Button("Handover").ClickAsync();
        await Expect(Page.Locator("#handover tbody")).ToContainTextAsync("In bed");
        Raise("a", NoBreathing());
        await Button("Print").ClickAsync();
        await Wait.UntilAsync(() => Page.EvaluateAsync<bool>("'printed' in window"), "the print");
        Assert.Contains("No breathing", await Page.EvaluateAsync<string>("window.printed"), StringComparison.Ordinal);
    }
}
