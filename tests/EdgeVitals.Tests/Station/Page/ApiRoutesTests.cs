using System.Net;
using System.Text.Json.Nodes;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Messages;
using EdgeVitals.Station.Records;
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

    [Fact]
    public async Task Handover_CountsAWorseningOnce_AndTheDarkAsNotMonitored_AndKeepsAPatientWhoseSensorWasRetired()
    {
        async Task<JsonNode> BedAsync() => (await GetAsync("station-handover", "api/v1/handover?hours=8"))["beds"]![0]!;
        int before = (int)(await BedAsync())["shift"]!["unmonitored_seconds"]!;
        var none = new Spread(null, null, null, 0);
        _station.Take(
            SamplePayloads.Topic("a", "trend"),
            Json.Serialize(new Minute(_now.AddMinutes(-30), none, none) { BreathingGap = "low_light", Stay = "s1" })
        );
        Happen(SamplePayloads.Event("breathing_low", "medium", value: 9), minutesAgo: 8);
        Happen(SamplePayloads.Event("breathing_low", value: 6), minutesAgo: 7);
        Happen(SamplePayloads.NoBreathing(), minutesAgo: 6);
        _station.Take("edgevitals/ward3-a/info", SamplePayloads.InfoInStay("s1", bed => bed with { Admitted = true }));
        _station.Take("edgevitals/ward3-a/availability", "offline");
        Assert.True(_station.Board.Retire("ward3-a", "a", "Anna"));

        JsonNode bed = await BedAsync();
        Assert.Equal("true false", $"{bed["retired"]} {bed["monitored"]}");
        Assert.InRange((int)bed["shift"]!["unmonitored_seconds"]!, before, before + 50);
        Assert.Equal(
            ["1 breathing_low no_breathing", "1 pulse_high "],
            bed["shift"]!["raised"]!
                .AsArray()
                .Select(one => $"{one!["count"]} {one["latest"]!["alarm"]} {one["latest"]!["cause"]}")
        );
    }

    [Fact]
    public async Task Report_CountsEachBedsEpisodesOfEachKind_WithTheTimeToAnAnswer()
    {
        AlarmEvent high = SamplePayloads.Event("pulse_high");
        Happen(high with { State = "cleared" }, minutesAgo: 8);
        Happen(high, minutesAgo: 7);
        Happen(high with { State = "acknowledged" }, minutesAgo: 4);
        Happen(high with { Cause = "reminder" }, minutesAgo: 3);
        Happen(SamplePayloads.Event("camera_lost", "medium"), minutesAgo: 2);

        Assert.Equal(2, (await GetAsync("station-report", "api/v1/report"))["rows"]!.AsArray().Count);
        string csv = await _station.Http.GetStringAsync("api/v1/report.csv");
        Assert.Equal(
            [
                "ward3-a,a,,pulse_high,pulse high,high,2,2,120,180,",
                "ward3-a,a,,camera_lost,camera lost,medium,1,0,,,",
                "",
            ],
            csv.Replace("\"", "", StringComparison.Ordinal).Split("\r\n")[1..]
        );
        JsonNode lastMinutes = await GetAsync(
            "station-report",
            $"api/v1/report?from={_now.AddMinutes(-5).UtcDateTime:O}"
        );
        Assert.Equal("camera_lost", (string?)Assert.Single(lastMinutes["rows"]!.AsArray())!["alarm"]);
    }

    [Fact]
    public async Task Metrics_CountABlindBedAsNotMonitored_AndNameNoBed()
    {
        _station.Take(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Dashes("no_camera"));
        _station.Take(SamplePayloads.Topic("a", "alarms"), SamplePayloads.List(SamplePayloads.NoBreathing()));
        string metrics = await _station.Http.GetStringAsync("metrics");
        Assert.Contains("edgevitals_station_beds_not_monitored 1\n", metrics, StringComparison.Ordinal);
        Assert.Contains("edgevitals_station_alarms_active{priority=\"high\"} 1\n", metrics, StringComparison.Ordinal);
        Assert.DoesNotContain("ward3-a", metrics, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Command_WithAMisspeltKey_IsRefused()
    {
        var misspelt = new
        {
            sensor = "ward3-a",
            bed = "a",
            stay = "s1",
            command = "set_limits",
            profil = "child",
        };
        Assert.Equal(400, (await _station.PostAsync("command", misspelt)).Status);
    }

    public async Task DisposeAsync()
    {
        await _station.DisposeAsync();
        _broker.Dispose();
    }

    private void Happen(AlarmEvent alarm, int minutesAgo) =>
        _station.Take(
            SamplePayloads.Topic("a", "events"),
            Json.Serialize(alarm with { Id = $"{Guid.NewGuid()}", Stay = "s1", Time = _now.AddMinutes(-minutesAgo) })
        );

    private async Task<JsonNode> GetAsync(string schema, string path) =>
        Schemas.AssertHttp(schema, await _station.Http.GetStringAsync(path));
}
