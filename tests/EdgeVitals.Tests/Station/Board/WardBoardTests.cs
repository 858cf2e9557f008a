using System.Text;
using EdgeVitals.Core;
using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Records;
using Microsoft.Extensions.Time.Testing;

namespace EdgeVitals.Tests.Station.Board;

public sealed class WardBoardTests : IDisposable
{
    private const string InfoTopic = "edgevitals/ward3-a/info",
        AvailabilityTopic = "edgevitals/ward3-a/availability";

    private readonly StoredBoard _station = new();
    private readonly FakeTimeProvider _time;
    private readonly WardBoard _board;

    public WardBoardTests()
    {
        _time = _station.Time;
        _board = _station.Board;
    }

    private BoardView Whole => _board.Since(null, 0);

    [Fact]
    public void Since_AVersion_GivesOnlyWhatChanged_AndEverythingAfterARemovalOrARestart()
    {
        Take(InfoTopic, SamplePayloads.Info("beds=[{id: a}, {id: b}]"));
        BoardView first = Whole;
        Take(SamplePayloads.Topic("b", "vitals"), SamplePayloads.Vitals(70));
        _time.Advance(TimeSpan.FromSeconds(3));

        BedRow changed = Assert.Single(_board.Since(first.Run, first.Version).Beds);
        Assert.Equal(("b", 70, 3000), (changed.Bed, changed.Pulse!.Bpm, changed.AgeMs));
        Assert.True(_board.Since("another run", first.Version) is { Whole: true, Beds.Count: 2 });
        Take(InfoTopic, SamplePayloads.Info("beds=[{id: a}]"));
        _time.Advance(TimeSpan.FromSeconds(3));
        Assert.True(_board.Find("ward3-a", "b")!.IsSilent());
        Assert.True(_board.Retire("ward3-a", "b", by: null));
        Take(SamplePayloads.Topic("b", "trend"), SamplePayloads.Trend(_time.GetUtcNow()));
        Assert.True(_board.Since(first.Run, first.Version) is { Whole: true, Beds: [{ Bed: "a" }] });
        Take(AvailabilityTopic, "");
        Assert.Empty(Whole.Beds);
    }

    [Fact]
    public void Retire_OfABedThatIsHeard_IsRefused_AndOfASilentOneLastsUntilItsNextReading()
    {
        Take(InfoTopic, SamplePayloads.InfoInStay("s1"));
        Take(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Vitals(70));
        Assert.False(_board.Retire("ward3-a", "a", "Anna"));
        Take(AvailabilityTopic, "offline");
        Assert.True(_board.Retire("ward3-a", "a", "Anna"));

        // What the broker retains comes again at every connection.
        _station.Restart();
        _station.Take(InfoTopic, SamplePayloads.InfoInStay("s1"));
        _station.Take(SamplePayloads.Topic("a", "alarms"), SamplePayloads.Standing(SamplePayloads.Alarm()));
        Assert.True(
            _station.Board.Since(null, 0) is { Beds: [], Offline: [], Log: [.., { What: "retire", By: "Anna" }] }
        );
        _station.Take(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Vitals(70));
        Assert.True(_station.Board.Since(null, 0) is { Beds: [{ Alarms.Count: 1 }] });
    }

    [Fact]
    public void Event_SentAgain_IsLoggedOnce_AndALateOneRaisesNoAlarm()
    {
        string raised = Json.Serialize(SamplePayloads.Alarm());
        Take(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Vitals(70));
        Take(SamplePayloads.Topic("a", "events"), raised);
        Take(SamplePayloads.Topic("a", "events"), raised);

        Assert.True(Whole is { Log.Count: 1, Health: { Events: 1, Repeats: 1 }, Beds: [{ Alarms: [] }] });
    }

    [Fact]
    public void Trend_FromASensorWhoseClockIsWrong_IsDatedRightly_AndEndsWithItsPatient()
    {
        DateTimeOffset sensorTime = _time.GetUtcNow().AddYears(-3);
        Take(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Vitals(70, sensorTime));
        Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(sensorTime.AddMinutes(-2)));
        Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(sensorTime.AddMinutes(-2)));
        Assert.Equal([120, 68, 70, 75, null, null, null], Assert.Single(Whole.Beds[0].Trend!));

        Take(SamplePayloads.Topic("a", "command"), """{"id":"7","command":"admit","patient":"4711"}""");
        Assert.Single(Whole.Beds[0].Trend!);
        Take(SamplePayloads.Topic("a", "reply"), """{"id":"7","ok":true}""");
        Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(sensorTime));
        Assert.Empty(Whole.Beds[0].Trend!);
        _time.Advance(TimeSpan.FromMinutes(1));
        Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(sensorTime.AddMinutes(1)));
        Assert.Single(Whole.Beds[0].Trend!);
    }

    [Fact]
    public void Reading_HeldUpOnItsWay_IsOldOnArrival_ButAClockSetBackIsLearnt()
    {
        long AgeAfter(int secondsBehind)
        {
            Take(
                SamplePayloads.Topic("a", "vitals"),
                SamplePayloads.Vitals(70, _time.GetUtcNow().AddSeconds(-secondsBehind))
            );
            return Whole.Beds[0].AgeMs;
        }

        Assert.Equal([0, 6000, 0], new[] { 100, 106, 100 }.Select(AgeAfter).ToList());
        Assert.Equal([.. Enumerable.Repeat(60_000L, 10), 0, 0], Enumerable.Repeat(160, 12).Select(AgeAfter).ToList());
    }

    [Fact]
    public void Alarm_FromALaterRelease_IsShown()
    {
        Take(
            SamplePayloads.Topic("a", "alarms"),
            SamplePayloads
                .Standing(SamplePayloads.Alarm())
                .Replace("\"pulse_high\"", "\"fall\",\"new\":1", StringComparison.Ordinal)
        );
        Assert.Equal("fall", Whole.Beds[0].Alarms[0].Alarm);
    }

    [Theory]
    [InlineData("vitals", "not json")]
    [InlineData("vitals", "null")]
    [InlineData("vitals", """{"pulse":null,"breathing":null}""")]
    [InlineData("vitals", """{"pulse":{"bpm":70,"status":"motion"},"breathing":{"status":"motion"}}""")]
    [InlineData("vitals", """{"pulse":{"bpm":1e999,"status":"ok"},"breathing":{"status":"motion"}}""")]
    [InlineData("vitals", """{"pulse":{"status":"\ud800"},"breathing":{"status":"motion"}}""")]
    [InlineData("vitals", "HUGE")]
    [InlineData("vitals", "RETAINED")]
    [InlineData("alarms", """{"alarms":[null]}""")]
    [InlineData("alarms", "{}")]
    public void Message_MalformedOrHuge_IsSkippedAndCounted_AndChangesNothing(string leaf, string payload)
    {
        Take(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Vitals(70));
        Take(SamplePayloads.Topic("a", "alarms"), SamplePayloads.Standing(SamplePayloads.Alarm()));
        string text = payload switch
        {
            "HUGE" => SamplePayloads.Vitals(99) + new string(' ', ReceivedMessage.MaxBytes),
            "RETAINED" => SamplePayloads.Vitals(99),
            _ => payload,
        };

        Assert.Null(
            _board.Take(SamplePayloads.Topic("a", leaf), Encoding.UTF8.GetBytes(text), retained: payload == "RETAINED")
        );
        Assert.True(Whole is { Health.Skipped: 1, Beds: [{ Pulse.Bpm: 70, Alarms.Count: 1 }] });
    }

    [Fact]
    public void Names_WithoutEnd_AreSkippedPastTheLimits()
    {
        string vitals = SamplePayloads.Vitals(70);
        Take(SamplePayloads.Topic(new string('x', ReceivedMessage.MaxNameLength + 1), "vitals"), vitals);
        for (int i = 0; i <= KnownSensors.MaxBeds; i++)
        {
            Take(SamplePayloads.Topic($"{i}", "vitals"), vitals);
        }

        Assert.Equal((KnownSensors.MaxBeds, 2), (_board.Health.Beds, _board.Health.Skipped));
    }

    [Fact]
    public void Payloads_DamagedAtRandom_NeverBreakTheBoardOrItsView()
    {
        DateTimeOffset now = _time.GetUtcNow();
        string[] good =
        [
            SamplePayloads.Vitals(70, now),
            SamplePayloads.Standing(SamplePayloads.Alarm()),
            Json.Serialize(SamplePayloads.Alarm()),
            SamplePayloads.Trend(now),
            SamplePayloads.Info("beds.0.id=a"),
        ];
        string[] topics =
        [
            InfoTopic,
            .. new[] { "vitals", "alarms", "events", "trend" }.Select(leaf => SamplePayloads.Topic("a", leaf)),
        ];
        Damage.Try(good, cases: 1000, read: payload =>
        {
            BoardView before = Whole;
            int taken = topics.Count(topic => _board.Take(topic, payload, retained: false) is not null);
            Assert.NotEmpty(Json.Serialize(_board.Since(before.Run, before.Version)));
            _ = taken > 0 ? taken : throw new InputException("skipped");
        });
    }

    public void Dispose() => _station.Dispose();

    private void Take(string topic, string payload) => _station.Take(topic, payload);
}
