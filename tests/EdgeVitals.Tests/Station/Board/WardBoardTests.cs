using System.Text;
using EdgeVitals.Core;
using EdgeVitals.Core.Alarms;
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
    public void Reading_HeldUpOnItsWay_IsOldOnArrival_HoweverLongThatGoesOn()
    {
        Assert.Equal([0, 6000, 0], new[] { 0, 6, 0 }.Select(late => AgeOfNext(late, clockBehind: 100)).ToList());
        Assert.All(Enumerable.Range(0, 600), _ => Assert.Equal(60_000, AgeOfNext(secondsLate: 60, clockBehind: 100)));
        Assert.Equal(0, AgeOfNext(secondsLate: 0, clockBehind: 100));
    }

    [Fact]
    public void Reading_WhoseDelayGrowsSlowly_IsFoundToBeOld() =>
        Assert.InRange(
            Enumerable.Range(0, 40).Select(n => AgeOfNext(n / 2.0, clockBehind: 0)).ToList()[^1],
            15_000,
            20_000
        );

    [Fact]
    public void Clock_SetBackOrForward_MakesNoReadingOld() =>
        Assert.Equal(
            [0, 0, 0, 0, 0],
            new[] { 0, 60, 60, 86_400, -3600 }.Select(behind => AgeOfNext(0, behind)).ToList()
        );

    [Fact]
    public void Trend_ThatComesBeforeAnyReadingOfAWrongClock_IsDatedOnceOneHasCome()
    {
        DateTimeOffset sensorTime = DateTimeOffset.UnixEpoch.AddDays(1);
        Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(sensorTime.AddMinutes(-30)));
        Take(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Vitals(70, sensorTime));
        DateTimeOffset then = _station.Now.AddMinutes(-30);
        _time.Advance(2 * TrendIntake.Patience);
        _board.Review();

        // The clock is set, and a minute from before that is still in the outbox.
        Take(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Vitals(70, _station.Now, t: 7));
        Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(sensorTime.AddMinutes(-29)));
        Assert.Equal([then, then.AddMinutes(1)], _station.History("a").Trends.Select(minute => minute.Time));
        Assert.Equal(0, _board.Health.Skipped);
    }

    [Fact]
    public void Trends_ThatNoReadingExplains_EndAtTheirArrival_AndTheLogSaysSo()
    {
        DateTimeOffset arrival = _station.Now;
        Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(arrival.AddYears(5)));
        Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(arrival.AddYears(5).AddMinutes(1)));
        _time.Advance(2 * TrendIntake.Patience);
        _board.Review();
        Assert.Equal([arrival.AddMinutes(-1), arrival], _station.History("a").Trends.Select(minute => minute.Time));
        Assert.Equal(LogEntry.TrendsUndated, Assert.Single(_station.History("a").Log).What);
    }

    [Fact]
    public void Alarm_FromASensorWhoseClockIsWrong_IsShownByTheStationsClock()
    {
        DateTimeOffset sensorTime = _station.Now.AddHours(-3);
        Take(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Vitals(70, sensorTime));
        Take(
            SamplePayloads.Topic("a", "alarms"),
            SamplePayloads.List(SamplePayloads.NoBreathing() with { Time = sensorTime.AddSeconds(-20) })
        );
        Assert.Equal(_station.Now.AddSeconds(-20), Whole.Beds[0].Shown[0].Time);
    }

    [Fact]
    public void Alarm_MissingFromAnOldListOfARestartedBroker_StandsUntilItsSensorIsHeard()
    {
        Take(SamplePayloads.Topic("a", "alarms"), SamplePayloads.List(SamplePayloads.NoBreathing()));
        _board.NoteBroker("gone");
        _board.NoteBroker(null);
        Take(SamplePayloads.Topic("a", "alarms"), SamplePayloads.List());
        Assert.Single(Whole.Beds[0].Alarms);
        Take(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Vitals(70));
        Assert.Empty(Whole.Beds[0].Alarms);
    }

    [Fact]
    public void Log_HasWhatWasDoneFromElsewhere_AndAPauseThatRanOut()
    {
        void Describe(string stay, int? pauseMinutes = null, Profile profile = Profile.Adult) =>
            Take(
                InfoTopic,
                SamplePayloads.InfoInStay(
                    stay,
                    bed =>
                        bed with
                        {
                            Admitted = stay == "s2",
                            Profile = profile,
                            Limits = AlarmLimits.Of(profile),
                            PausedUntil = pauseMinutes is { } minutes ? _station.Now.AddMinutes(minutes) : null,
                        },
                    stateId: "one"
                )
            );
        Describe("s1");
        Describe("s2");
        Describe("s2", pauseMinutes: 5);
        Describe("s2");
        Describe("s2", pauseMinutes: 2);
        _time.Advance(TimeSpan.FromMinutes(2));
        Describe("s2");
        Describe("s2", profile: Profile.Child);
        Describe("s2", profile: Profile.Child);

        IReadOnlyList<LogEntry> log = _station.History("a").Log;
        Assert.Equal(
            ["admit", "pause", "resume", "pause", "pause_ended", "set_limits"],
            log.Select(entry => entry.What)
        );
        Assert.StartsWith("not from this station: child; pulse low 59/50", log[^1].Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void Trend_FromABacklog_DoesNotMakeThePagesRedrawItsTile()
    {
        Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(_station.Now));
        BoardView before = Whole;
        Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(_station.Now.AddHours(-5)));
        Assert.Null(Assert.Single(_board.Since(before.Run, before.Version).Beds).Trend);
        Assert.Equal(2, _station.History("a").Trends.Count);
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

    /// <summary>Lets a second pass, and gives the age of the reading that then arrives.</summary>
    private long AgeOfNext(double secondsLate, int clockBehind)
    {
        _time.Advance(TimeSpan.FromSeconds(1));
        DateTimeOffset taken = _station.Now.AddSeconds(-secondsLate);
        Take(
            SamplePayloads.Topic("a", "vitals"),
            SamplePayloads.Vitals(70, taken.AddSeconds(-clockBehind), taken.ToUnixTimeSeconds())
        );
        return Whole.Beds[0].AgeMs;
    }

    private void Take(string topic, string payload) => _station.Take(topic, payload);
}
