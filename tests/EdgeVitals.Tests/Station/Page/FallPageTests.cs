using System.Text.Json.Nodes;
using EdgeVitals.Core.Postures;
using EdgeVitals.Messages;
using EdgeVitals.Station.Records;
using EdgeVitals.Tests.Rig;
using static EdgeVitals.Tests.Station.SamplePayloads;
using static Microsoft.Playwright.Assertions;

namespace EdgeVitals.Tests.Station.Page;

[Collection(nameof(Chromium))]
[Trait("Category", "Process")]
public sealed class FallPageTests(Chromium chromium) : PageTestBase(chromium)
{
    private const string InfoTopic = "edgevitals/ward3-a/info";

    [Fact]
    public async Task BedExit_IsSetWithTheLimits_AndShownWithThePosture()
    {
        await OpenAsync();
        Station.Take(InfoTopic, InfoInStay("s1", bed => bed with { HasOutline = true }));
        Watch("a", posture: Posture.OnEdge);
        await Expect(Page.Locator(".tile .presence")).ToHaveTextAsync("On the bed's edge");

        await Button("a").ClickAsync();
        await Expect(Page.Locator("#no-outline")).ToBeHiddenAsync();
        await Page.GetByLabel("Must not get up alone").SelectOptionAsync("hours");
        await Page.Locator("[name=exit_from]").FillAsync("22:30");
        await Button("Set limits").ClickAsync();
        CommandPayload command = await ReplyAsync(0);

        Assert.Equal(("22:30-07:00", 15), (command.BedExit, command.AwayMinutes));
        Station.Take(InfoTopic, InfoInStay("s1", bed => bed with { BedExit = command.BedExit! }));
        await Expect(Page.Locator(".tile .remarks")).ToHaveTextAsync("Exit alarm 22:30-07:00");
    }

    [Fact]
    public async Task ExitsAndFalls_AreCountedOnceEach_InTheHistoryAndTheHandover()
    {
        await OpenAsync();
        Station.Take(InfoTopic, InfoInStay("s1"));
        Watch("a");
        AlarmEvent[] night =
        [
            Event("bed_empty", "medium", "getting_up"),
            Event("bed_empty", cause: "left_bed"),
            Event("bed_empty") with
            {
                State = "cleared",
            },
            Event("bed_empty", cause: "left_bed"),
            Event("bed_empty", cause: "on_floor"),
            Event("bed_empty", cause: "on_floor") with
            {
                State = "acknowledged",
            },
            Event("bed_empty", cause: "reminder"),
        ];
        foreach ((int index, AlarmEvent raised) in night.Index())
        {
            Station.Take(Topic("a", "events"), Json.Serialize(raised with { Seq = index + 1, Stay = "s1" }));
        }

        await Wait.UntilAsync(async () => (int)(await ShiftAsync())["falls"]! == 1, "the stored events");
        await Button("a").ClickAsync();
        await Expect(Page.Locator("#history .totals")).ToContainTextAsync("2 bed exits1 fall");
        await Button("Back to the ward").ClickAsync();
        await Button("Handover").ClickAsync();
        await Expect(Page.Locator("#handover tbody tr")).ToContainTextAsync("2 bed exits1 fall");
    }

    private async Task<JsonNode> ShiftAsync() =>
        JsonNode.Parse(await Station.Http.GetStringAsync(new Uri("api/v1/handover", UriKind.Relative)))!["beds"]![0]![
            "shift"
        ]!;
}
