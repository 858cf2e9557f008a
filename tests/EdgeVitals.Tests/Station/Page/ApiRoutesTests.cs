using System.Net;
using System.Text.Json.Nodes;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Messages;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Station.Page;

public sealed class ApiRoutesTests : IAsyncLifetime
{
    private const string History = "api/v1/beds/ward3-a/a/history",
        Formula = "=HYPERLINK(\"x\");=1+1";

    private readonly DateTimeOffset _now = DateTimeOffset.UtcNow;
    private Mosquitto _broker = null!;
    private TestStation _station = null!;

    public async Task InitializeAsync()
    {
        _broker = await Mosquitto.StartedAsync();
        _station = await TestStation.StartAsync(_broker);
        _station.Take("edgevitals/ward3-a/info", SamplePayloads.InfoInStay("s1"));
        foreach (int minutesAgo in (int[])[3000, 121, 120, 2])
        {
            _station.Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(_now.AddMinutes(-minutesAgo), "s1"));
        }

        EventPayload raised = SamplePayloads.Alarm() with { Stay = "s1", Time = _now.AddMinutes(-10) };
        EventPayload acknowledged = SamplePayloads.Alarm(state: AlarmState.Acknowledged) with
        {
            Stay = "s1",
            By = Formula,
            Time = _now.AddMinutes(-9),
        };
        _station.Take(SamplePayloads.Topic("a", "events"), Json.Serialize(raised));
        _station.Take(SamplePayloads.Topic("a", "events"), Json.Serialize(acknowledged));
        _station.Take(SamplePayloads.Topic("a", "alarms"), SamplePayloads.Standing(acknowledged));
    }

    [Fact]
    public async Task Beds_GiveNoRateAndNoPresence_OnceTheSensorIsOffline()
    {
        _station.Take(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Vitals(70));
        JsonNode bed = (await GetAsync("station-beds", "api/v1/beds"))["beds"]![0]!;
        Assert.Equal(
            "true in_bed 70 ward3-a",
            $"{bed["online"]} {bed["presence"]} {bed["pulse"]!["bpm"]} {bed["alarms"]![0]!["sensor"]}"
        );

        _station.Take("edgevitals/ward3-a/availability", "offline");
        bed = (await GetAsync("station-beds", "api/v1/beds"))["beds"]![0]!;
        Assert.Equal(
            "false unknown  pulse_high",
            $"{bed["online"]} {bed["presence"]} {bed["pulse"]} {bed["alarms"]![0]!["alarm"]}"
        );
    }

    [Fact]
    public async Task History_IsNarrowedByFromAndTo()
    {
        async Task<(int, int)> CountAsync(string query)
        {
            JsonNode history = await GetAsync("station-history", History + query);
            return (history["trends"]!.AsArray().Count, history["events"]!.AsArray().Count);
        }

        DateTimeOffset inIndia = _now.ToOffset(TimeSpan.FromHours(5.5));
        Assert.Equal((4, 2), await CountAsync(""));
        Assert.Equal((1, 2), await CountAsync($"?from={_now.AddHours(-1).UtcDateTime:O}"));
        Assert.Equal((2, 0), await CountAsync($"?from={inIndia.AddHours(-3):O}&to={inIndia.AddHours(-1):O}"));
    }

    [Fact]
    public async Task Request_ForWhatIsNotThere_IsRefused()
    {
        string[] paths =
        [
            History + "?from=03/04/2026",
            History + "?from=2026-03-02&to=2026-03-01",
            "api/v1/handover?hours=25",
            "api/v1/beds/ward3-a/b/history",
        ];
        HttpResponseMessage[] answers = await Task.WhenAll(paths.Select(path => _station.Http.GetAsync(path)));
        Assert.Equal(
            [.. Enumerable.Repeat(HttpStatusCode.BadRequest, 3), HttpStatusCode.NotFound],
            answers.Select(answer => answer.StatusCode)
        );
    }

    [Fact]
    public async Task Csv_HasARowForEachMinuteAndEvent_AndNoFormula()
    {
        string[] lines = (await _station.Http.GetStringAsync(History + ".csv")).Split(
            "\r\n",
            StringSplitOptions.RemoveEmptyEntries
        );
        Assert.Equal(7, lines.Length);
        Assert.Contains("\"68\",\"70\",\"75\"", lines[1], StringComparison.Ordinal);
        Assert.EndsWith("\"'=HYPERLINK(\"\"x\"\");=1+1\",\"\"", lines[5], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Handover_SumsUpTheShift_AndCountsWhatIsMissingAsNotMonitored()
    {
        JsonNode shift = (await GetAsync("station-handover", "api/v1/handover?hours=8"))["beds"]![0]!["shift"]!;
        Assert.Equal(
            "70 180 1",
            $"{shift["pulse"]!["median"]} {shift["in_bed_seconds"]} {shift["raised"]![0]!["count"]}"
        );
        Assert.InRange((int)shift["unmonitored_seconds"]!, 118 * 60, 121 * 60);
        Assert.Equal(Formula, (string?)shift["actions"]![0]!["event"]!["by"]);
    }

    public async Task DisposeAsync()
    {
        await _station.DisposeAsync();
        _broker.Dispose();
    }

    private async Task<JsonNode> GetAsync(string schema, string path) =>
        Schemas.AssertHttp(schema, await _station.Http.GetStringAsync(path));
}
