using System.Text.Json.Nodes;
using EdgeVitals.Station.Board;
using static EdgeVitals.Tests.Station.SamplePayloads;

namespace EdgeVitals.Tests.Station.Board;

public sealed class IdClashTests : IDisposable
{
    private readonly StoredBoard _station = new();

    private BedRow Bed => _station.Board.Find("ward3-a", "a")!;

    [Fact]
    public void Sensor_ThatRestartsAgainAndAgain_IsNoClash()
    {
        for (int run = 0; run < 20; run++)
        {
            Read($"run-{run}", 70);
            Assert.Equal(70, Bed.Pulse?.Bpm);
        }
    }

    [Fact]
    public void TwoRuns_TakingTurns_HideTheNumbersAndKeepEitherAlarm_UntilOneIsGone()
    {
        Read("one", 70);
        Read("other", 140);
        Read("one", 70);
        _station.Take(Topic("a", "alarms"), Standing(Alarm()));
        _station.Take(Topic("a", "alarms"), Standing());
        _station.Take(Topic("a", "trend"), Trend(_station.Now));
        Assert.True(Bed is { Clash: true, Pulse: null, Alarms.Count: 1 } && Bed.IsSilent());
        _station.Store.Flush();
        Assert.Empty(_station.History("a").Trends);

        _station.Time.Advance(TimeSpan.FromSeconds(21));
        Read("one", 70);
        Assert.True(Bed is { Clash: false, Pulse.Bpm: 70, Alarms.Count: 0 });
    }

    [Fact]
    public void TwoSensors_OfVersion01_AreToldByWhenTheyStarted()
    {
        string[] infos =
        [
            .. Enumerable
                .Range(1, 2)
                .Select(day => With(Info("beds.0.id=a"), "started", $"2026-03-0{day}T09:00:00.000Z")),
        ];
        for (int turn = 0; turn < 4; turn++)
        {
            _station.Take("edgevitals/ward3-a/info", infos[turn % 2]);
            Assert.Equal(turn == 3, Bed.Clash);
        }
    }

    public void Dispose() => _station.Dispose();

    private static string With(string json, string field, string value)
    {
        JsonNode payload = JsonNode.Parse(json)!;
        payload[field] = value;
        return payload.ToJsonString();
    }

    private void Read(string run, double bpm) =>
        _station.Take(Topic("a", "vitals"), With(Vitals(bpm, _station.Now), "run", run));
}
