using System.Text.Json;
using EdgeVitals.Messages;
using EdgeVitals.Station.Escalation;
using EdgeVitals.Station.History;
using Microsoft.Data.Sqlite;

namespace EdgeVitals.Tests.Station.Storage;

public sealed class StationStoreTests : IDisposable
{
    private const string InfoTopic = "edgevitals/ward3-a/info";
    private static readonly string Trends = SamplePayloads.Topic("a", "trend"),
        Events = SamplePayloads.Topic("a", "events");

    private readonly StoredBoard _station = new();

    [Fact]
    public void Restart_GivesBackBedsAlarmsAndHistory_AndWhatIsSentAgainIsKeptOnce()
    {
        EventPayload alarm = SamplePayloads.Alarm() with { Time = _station.Now };
        string minute = SamplePayloads.Trend(_station.Now);
        _station.Take(SamplePayloads.Topic("a", "alarms"), SamplePayloads.Standing(alarm));
        for (int run = 0; run < 2; run++)
        {
            _station.Take(Trends, minute);
            _station.Take(Events, Json.Serialize(alarm));
            Assert.True(_station.History("a") is { Trends.Count: 1, Events.Count: 1 });
            _station.Restart();
        }

        Assert.True(_station.Board.Since(null, 0) is { Beds: [{ Unheard: true, Alarms.Count: 1 }], Log.Count: 1 });
        Assert.Single(_station.Board.Since(null, 0).Beds[0].Trend!);
        TrendPayload sent = JsonSerializer.Deserialize<TrendPayload>(minute, Json.Options)! with
        {
            Sensor = "ward3-a",
            Bed = "a",
        };
        Assert.Equal(
            sent,
            JsonSerializer.Deserialize<TrendPayload>(Json.Serialize(_station.History("a").Trends[0]), Json.Options)
        );
    }

    [Fact]
    public void History_AfterAChangeOfPatientThatTheStationMissed_HasNothingOfTheLastOne_HoweverLateItComes()
    {
        _station.Take(InfoTopic, SamplePayloads.InfoInStay("first"));
        _station.Take(Trends, SamplePayloads.Trend(_station.Now, "first"));
        _station.Board.Note("pause", "ward3-a", "a", "Anna");
        _station.Restart();
        _station.Time.Advance(TimeSpan.FromMinutes(10));

        _station.Take(Trends, SamplePayloads.Trend(_station.Now.AddMinutes(-2), "second"));
        _station.Take(InfoTopic, SamplePayloads.InfoInStay("second"));
        _station.Time.Advance(TimeSpan.FromMinutes(1));
        _station.Take(Trends, SamplePayloads.Trend(_station.Now, "first"));
        _station.Take(Events, Json.Serialize(SamplePayloads.Alarm() with { Time = _station.Now, Stay = "first" }));

        Assert.True(_station.History("a") is { Trends: [{ Stay: "second" }], Log: [] });
    }

    [Fact]
    public void Rows_OlderThanSevenDays_AreDeleted()
    {
        foreach (double daysToNext in (double[])[0.2, 6.9])
        {
            _station.Take(Trends, SamplePayloads.Trend(_station.Now));
            _station.Take(Events, Json.Serialize(SamplePayloads.Alarm() with { Time = _station.Now }));
            _station.Time.Advance(TimeSpan.FromDays(daysToNext));
        }

        _station.Store.Flush();
        _station.Store.Prune();
        StayHistory left = _station.History("a");
        Assert.Equal(
            (_station.Now.AddDays(-6.9), _station.Now.AddDays(-6.9)),
            (Assert.Single(left.Trends).Time, Assert.Single(left.Events).Time)
        );
    }

    [Fact]
    public void Station_ThatStartsWithItsClockAYearAhead_KeepsItsHistoryForADay_AlsoOverMoreRestarts()
    {
        DateTimeOffset then = _station.Now;
        _station.Take(Trends, SamplePayloads.Trend(then));
        _station.Store.Prune();
        for (int start = 0; start < 2; start++)
        {
            _station.Restart(_ => _station.Time.Advance(TimeSpan.FromDays(365)));
            _station.Store.Prune();
            Assert.Single(_station.Store.Minutes("ward3-a", "a", then, then));
        }

        _station.Time.Advance(TimeSpan.FromHours(25));
        _station.Store.Prune();
        Assert.Empty(_station.Store.Minutes("ward3-a", "a", then, then));
    }

    [Fact]
    public void Event_FromAClockThatWasAMonthBehind_IsDatedByItsArrivalAndKept()
    {
        _station.Take(Trends, SamplePayloads.Trend(_station.Now));
        _station.Take(Events, Json.Serialize(SamplePayloads.Alarm() with { Time = _station.Now.AddDays(-30) }));
        _station.Store.Flush();
        _station.Store.Prune();
        Assert.Single(_station.History("a").Events);
    }

    [Fact]
    public void Disk_Full_IsNamed_AndWhatWasHeldInMemoryIsStoredOnceThereIsRoom()
    {
        _station.Store.File.Try(database => database.Run("PRAGMA max_page_count = 1"));
        for (int minute = 0; minute < 500; minute++)
        {
            _station.Take(Trends, SamplePayloads.Trend(_station.Now.AddMinutes(-minute)));
        }

        _station.Store.Flush();
        Assert.Equal(
            ("the disk is full", 500),
            (_station.Board.Health.StorageFault, _station.History("a").Trends.Count)
        );
        Assert.True(_station.Store.WhenStoredAsync().IsCompleted);

        _station.Store.File.Try(database => database.Run("PRAGMA max_page_count = 100000"));
        _station.Store.Flush();
        Assert.Null(_station.Store.Problem);
        _station.Restart();
        Assert.Equal(500, _station.History("a").Trends.Count);
    }

    [Fact]
    public void Disk_ThatTakesWritesAgain_IsReportedUntilWhatCameDuringThatWriteIsStoredToo()
    {
        _station.Store.File.Try(database => database.Run("PRAGMA max_page_count = 1"));
        _station.Store.Save("large", new string('x', 100_000));
        _station.Store.Flush();
        _station.Store.File.Try(database => database.Run("PRAGMA max_page_count = 100000"));

        FlushWhile(TakeEventThatIsAcknowledgedAtOnce);

        AssertReportedUntilTheNextWrite("the disk is full");
    }

    [Fact]
    public void Disk_ThatAnswersLate_IsReportedUntilWhatCameMeanwhileIsStoredToo()
    {
        FlushWhile(() =>
        {
            _station.Time.Advance(TimeSpan.FromSeconds(3));
            TakeEventThatIsAcknowledgedAtOnce();
        });

        AssertReportedUntilTheNextWrite("the disk does not answer");
    }

    [Fact]
    public async Task Event_ThatWaitedForItsWriteInVain_IsReportedUntilItIsStored()
    {
        _station.Take(Events, Json.Serialize(SamplePayloads.Alarm() with { Time = _station.Now }));

        await _station.Store.WhenStoredAsync();

        AssertReportedUntilTheNextWrite("the disk does not answer");
    }

    [Fact]
    public void Database_Damaged_IsSetAsideAndReplaced()
    {
        _station.Restart(path => File.WriteAllText(path, new string('x', 8192)));
        _station.Take(Trends, SamplePayloads.Trend(_station.Now));
        Assert.Equal(8192, new FileInfo(_station.Store.SetAsideAs!).Length);
        _station.Restart();
        Assert.Single(_station.History("a").Trends);
    }

    [Fact]
    public void Database_FromALaterRelease_IsLeftAlone()
    {
        _station.Restart(path => Run(path, "PRAGMA user_version = 2"));
        _station.Take(Trends, SamplePayloads.Trend(_station.Now));
        Assert.Contains("later release", _station.Store.Problem, StringComparison.Ordinal);
        _station.Restart(path => Run(path, "PRAGMA user_version = 1"));
        Assert.Empty(_station.Board.Beds());
    }

    [Fact]
    public void Version1_Opened_GivesBackItsBedAlarmHistoryAndEscalation()
    {
        _station.Restart(path =>
        {
            File.Delete(path);
            Run(
                path,
                File.ReadAllText(Path.Combine(Repository.Root, "tests/EdgeVitals.Tests/Station/Storage/station-v1.sql"))
            );
        });

        Assert.True(
            _station.Board.Beds() is [{ Offline: true, Setup.Profile: "child", Alarms: [{ Id: "e-1", Value: 170 }] }]
        );
        Assert.True(
            _station.History("a")
                is { Trends: [{ Id: "t-1", Pulse: { Median: 70.2, Coverage: 0.95 } }], Log: [{ By: "Anna" }] }
        );
        Assert.Equal(StepProgress.Told, Assert.Single(_station.Store.Load<Incident>(Incident.KeyPrefix)).Steps[0]);
    }

    public void Dispose() => _station.Dispose();

    private static void Run(string path, string sql)
    {
        using var database = new SqliteConnection($"Data Source={path};Pooling=False");
        database.Open();
        using var script = new SqliteCommand(sql, database);
        script.ExecuteNonQuery();
    }

    private void FlushWhile(Action meanwhile)
    {
        _station.Store.Save("interruption", new Interruption(meanwhile));
        _station.Store.Flush();
    }

    private void TakeEventThatIsAcknowledgedAtOnce()
    {
        _station.Take(Events, Json.Serialize(SamplePayloads.Alarm() with { Time = _station.Now }));
        Assert.True(_station.Store.WhenStoredAsync().IsCompleted);
    }

    private void AssertReportedUntilTheNextWrite(string cause)
    {
        Assert.Equal(cause, _station.Board.Health.StorageFault);
        Assert.Empty(_station.Store.LatestLog(10));

        // What comes now waits for the disk again, or a busy ward would never catch up.
        Assert.False(_station.Store.WhenStoredAsync().IsCompleted);

        _station.Store.Flush();
        Assert.Null(_station.Board.Health.StorageFault);
        Assert.Single(_station.Store.LatestLog(10));
    }

    /// <summary>Acts when it is turned into JSON, which is in the middle of a write.</summary>
    private sealed class Interruption(Action action)
    {
        public bool Happened
        {
            get
            {
                action();
                return true;
            }
        }
    }
}
