using EdgeVitals.Core.Alarms;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Escalation;
using EdgeVitals.Station.Records;
using EdgeVitals.Tests.Rig;
using static EdgeVitals.Tests.Station.SamplePayloads;

namespace EdgeVitals.Tests.Station.Escalation;

public sealed class IncidentTrackerTests : IDisposable
{
    private const string Availability = "edgevitals/ward3-a/availability";
    private static readonly string Silence = new Trouble(IncidentKind.SensorSilent, "ward3-a").Key;

    private readonly PagedBoard _ward = new("after_seconds: 60", "after_seconds: 180");

    [Fact]
    public void HighAlarm_Unanswered_GoesToEachStepInTurnOverARestart_AndWhoAnsweredToBoth()
    {
        _ward.Stand(Standing(Alarm()));
        _ward.Pass(100);
        _ward.Restart();
        _ward.Pass(100);
        _ward.Stand(Standing(Alarm(state: AlarmState.Acknowledged) with { By = "Anna" }));
        _ward.Pass(100);

        Assert.Equal(
            [
                "60 step 1 a: pulse high",
                "180 step 2 a: pulse high",
                "200 step 1 Answered by Anna: a: pulse high",
                "200 step 2 Answered by Anna: a: pulse high",
            ],
            _ward.Titles
        );
        Assert.True(_ward.Sent[^1].Message is { State: "ended", Outcome: "acknowledged" });
        _ward.Restart();
        Assert.Empty(_ward.Station.Store.Load<Incident>(Incident.KeyPrefix));
    }

    [Fact]
    public void Alarm_MediumOrAnsweredInTime_WakesNobody()
    {
        _ward.Stand(Standing(Alarm(AlarmPriority.Medium)));
        _ward.Pass(300);
        _ward.Stand(Standing(Alarm()));
        _ward.Pass(59);
        _ward.Stand(Standing(Alarm(state: AlarmState.Acknowledged)));
        _ward.Pass(300);
        Assert.Empty(_ward.Sent);
    }

    [Fact]
    public void Alarm_ThatBecomesNoBreathing_IsPagedAgainAtOnceUnderANewId_AndNeitherEndsEarly()
    {
        _ward.Stand(List(Event("breathing_low", value: 6)));
        _ward.Pass(100);
        _ward.Stand(List(NoBreathing()));
        _ward.Pass(100);
        Assert.Equal(
            ["60 step 1 a: breathing low", "100 step 1 a: no breathing", "180 step 2 a: no breathing"],
            _ward.Titles
        );
        Assert.NotEqual(_ward.Sent[0].Message.Id, _ward.Sent[1].Message.Id);

        _ward.Stand(List());
        _ward.Pass(1);
        Assert.All(_ward.Sent.GroupBy(one => (one.Message.Id, one.Message.Step)), same =>
            Assert.Equal(["raised", "ended"], same.Select(one => one.Message.State))
        );
    }

    [Theory]
    [InlineData("camera_lost", null, "a: camera lost")]
    [InlineData("no_reading", null, "a: no reading")]
    [InlineData("bed_empty", null, "a: bed empty")]
    [InlineData("no_reading", "pulse_vanished", "a: pulse vanished")]
    public void Bed_ThatIsBlind_IsPaged(string alarm, string? cause, string title)
    {
        _ward.Stand(List(Event(alarm, "medium", cause)));
        _ward.Pass(61);
        Assert.Equal([$"60 step 1 {title}"], _ward.Titles);
    }

    [Fact]
    public void Camera_OverTwoBeds_IsOnePage_UntilBothAreAnswered()
    {
        _ward.Heard.Add("ward3-a/b");
        AlarmEvent lost = Event("camera_lost", "medium");
        _ward.Stand(List(lost));
        _ward.Stand(List(Event("camera_lost", "medium")), "b");
        _ward.Pass(61);
        _ward.Stand(List(lost with { State = "acknowledged" }));
        _ward.Pass(120);
        Assert.Equal(["60 step 1 a, b: camera lost", "180 step 2 b: camera lost"], _ward.Titles);
    }

    [Fact]
    public void Beds_OfOneName_ArePagedWithTheirSensor()
    {
        _ward.Heard.Add("ward3-b/a");
        _ward.Stand(List(NoBreathing()), sensor: "ward3-b");
        _ward.Pass(61);
        Assert.Equal(["60 step 1 a (ward3-b): no breathing"], _ward.Titles);
    }

    [Fact]
    public void Places_OfTheSettings_ArePagedByTheirLabels_AlsoOneThatHasNeverSpoken()
    {
        using var ward = new PagedBoard(
            ["after_seconds: 0"],
            "[{bed: ward3-a/a, label: Room 4}, {bed: ward3-b/a, label: Room 5}]"
        );
        ward.Stand(List(NoBreathing()));
        ward.Pass(10);
        Assert.Equal(["0 step 1 Room 4: no breathing", "6 step 1 Sensor ward3-b is silent"], ward.Titles);
        Assert.True(ward.Tracker.Faults() is [{ Title: "Never heard from", Detail: "Not monitored: Room 5" }]);
        Assert.Null(ward.Station.Board.SharedName());
    }

    [Theory]
    [InlineData("[{bed: main}]", "places.0.bed must name one bed as SENSOR/BED")]
    [InlineData("[{bed: s/a}, {bed: s/a}]", "places.1.bed repeats")]
    [InlineData(
        "[{bed: s/a, label: One}, {bed: s/b, label: one}]",
        "places.1.label must be at most 64 characters, and differ"
    )]
    public void Places_ThatAreWrong_AreRefused(string places, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<Core.InputException>(() => new PagedBoard([], places)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Face_ThatARobotSees_IsPagedOnlyIfRed_AndNotAsABed()
    {
        _ward.Station.Take("edgevitals/rover/info", Info("beds=auto"));
        _ward.Heard.Add("rover/face-1");
        _ward.Stand(List(Event("no_reading", "medium")), "face-1", "rover");
        _ward.Stand(List(NoBreathing()), "face-2", "rover");
        _ward.Pass(100);
        Assert.Equal(["60 step 1 face-2 seen by rover: no breathing"], _ward.Titles);
    }

    [Fact]
    public void Steps_GetOnlyTheirKindsAndTheirBeds()
    {
        using var ward = new PagedBoard(
            "after_seconds: 0, for: [high], beds: ['ward3-a/*']",
            "after_seconds: 0, for: [medium], beds: ['*/b']",
            "after_seconds: 0, for: [technical]"
        );
        ward.Heard.AddRange(["ward3-a/b", "ward3-b/c", "ward3-c/d"]);
        ward.Stand(List(NoBreathing(), Event("pulse_high", "medium")));
        ward.Stand(List(Event("pulse_low", "medium")), "b");
        ward.Stand(List(NoBreathing(), Event("camera_lost", "medium")), "c", "ward3-b");
        ward.Pass(1);
        ward.Heard.Remove("ward3-c/d");
        ward.Pass(20);
        Assert.Equal(
            [
                "0 step 1 a: no breathing",
                "0 step 2 b: pulse low",
                "0 step 3 c: camera lost",
                "6 step 3 Sensor ward3-c is silent",
            ],
            ward.Titles
        );
    }

    [Fact]
    public void Sensor_Silent_IsEscalatedAgainIfItsAnswerBringsNothing_AndNoRestartEndsItOrItsAnswer()
    {
        _ward.Pass(1);
        _ward.Pass(99, isHeard: false);
        _ward.Restart();
        _ward.Pass(20, isHeard: false);
        Assert.True(_ward.Tracker.Answer(Silence, "Anna"));
        _ward.Pass(100, isHeard: false);
        _ward.Restart();
        _ward.Pass(100, isHeard: false);
        Assert.Equal("Anna", Assert.Single(_ward.Tracker.Faults()).Answer?.By);
        _ward.Pass(800, isHeard: false);
        _ward.Pass(20);
        Assert.Equal(
            [
                "66 step 1 SensorSilent raised",
                "120 step 1 SensorSilent answered",
                "1081 step 1 SensorSilent raised",
                "1129 step 1 SensorSilent back",
            ],
            _ward.Outcomes
        );
    }

    [Fact]
    public void Sensor_UpForOneSecondInSixteen_IsPagedOnce_AndOneAnswerHolds()
    {
        void Flap(int times)
        {
            for (int time = 0; time < times; time++)
            {
                _ward.Pass(1);
                _ward.Pass(15, isHeard: false);
            }
        }

        Flap(8);
        Assert.True(_ward.Tracker.Answer(Silence, "Anna"));
        Flap(30);
        Assert.Equal(["70 step 1 SensorSilent raised", "128 step 1 SensorSilent answered"], _ward.Outcomes);
    }

    [Fact]
    public void Sensor_SilentForAMomentNowAndThen_WakesNobody()
    {
        for (int time = 0; time < 10; time++)
        {
            _ward.Pass(30);
            _ward.Pass(20, isHeard: false);
        }

        Assert.Empty(_ward.Sent);
    }

    [Fact]
    public void Broker_ThatHangs_IsOnePage_ThoughItsSensorsFallSilentFirstAndReturnLast()
    {
        using var ward = new PagedBoard("after_seconds: 0");
        ward.Heard.AddRange(["ward3-b/b", "ward3-c/c"]);
        ward.Pass(10);
        ward.Station.Board.NotePing(isAnswered: false);
        ward.Pass(7, isHeard: false);
        ward.Station.Board.NoteBroker("no answer");
        ward.Pass(93, isHeard: false);
        ward.Station.Board.NoteBroker(null);
        ward.Pass(5, isHeard: false);
        ward.Heard.Remove("ward3-c/c");
        ward.Pass(100);
        Assert.Equal(
            [
                "17 step 1 The station has lost its broker",
                "119 step 1 Ended: The station has lost its broker",
                "125 step 1 Sensor ward3-c is silent",
            ],
            ward.Titles
        );
    }

    [Fact]
    public void Alarm_OfADeadSensor_CanBeAnswered_AndSoundsAgainWhenTheSensorIsBackWithIt()
    {
        _ward.Stand(List(NoBreathing()));
        _ward.Pass(61);
        _ward.Station.Take(Availability, "offline");
        Assert.True(_ward.Station.Board.AcknowledgeHere(_ward.Station.Board.Beds()[0].Alarms[0], "Anna", "dead"));
        _ward.Restart();
        _ward.Pass(5, isHeard: false);
        Assert.Equal(["60 step 1 a: no breathing", "61 step 1 Answered by Anna: a: no breathing"], _ward.Titles);

        _ward.Station.Take(Availability, "online");
        _ward.Pass(1);
        Assert.True(_ward.Station.Board.Beds()[0].Alarms[0].Sounds());
    }

    [Theory]
    [InlineData("first", "second")]
    [InlineData(null, null)]
    public void Alarm_ThatItsSensorLost_HasNotEnded_AndTheLossIsPagedToo(string? stateBefore, string? stateAfter)
    {
        const string InfoTopic = "edgevitals/ward3-a/info";
        _ward.Station.Take(InfoTopic, InfoInStay("s1", bed => bed with { Admitted = true }, stateBefore));
        _ward.Stand(List(NoBreathing() with { Stay = "s1" }));
        _ward.Pass(61);
        _ward.Station.Take(Availability, "offline");

        // A sensor of version 0.2 sends its alarms before its info.
        _ward.Stand(List());
        _ward.Pass(1, isHeard: false);
        _ward.Station.Take(
            InfoTopic,
            InfoInStay("s2", stateId: stateAfter)
                .Replace("\"started\":\"2", "\"started\":\"3", StringComparison.Ordinal)
        );
        _ward.Station.Take(Availability, "online");
        _ward.Restart();
        _ward.Pass(119);
        Assert.Equal(
            ["60 step 1 a: no breathing", "122 step 1 a: the sensor forgot its patient", "180 step 2 a: no breathing"],
            _ward.Titles
        );

        BedRow bed = _ward.Station.Board.Beds()[0];
        Assert.True(bed.IsLost(bed.Alarms[0]) && _ward.Station.Board.AcknowledgeHere(bed.Alarms[0], "Anna", "lost"));
        _ward.Pass(1);
        Assert.Equal("181 step 2 Answered by Anna: a: no breathing", _ward.Titles.Last());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(8192)]
    public void Store_EmptiedOrDamaged_IsAFaultOverRestarts_UntilItIsNoted(int length)
    {
        _ward.Pass(1);
        _ward.Restart(path => File.WriteAllText(path, new string('x', length)));
        _ward.Pass(1);
        _ward.Restart();
        _ward.Pass(1);
        ShownFault fault = Assert.Single(_ward.Tracker.Faults());
        Assert.Equal("store_lost", fault.Kind);
        Assert.True(_ward.Tracker.Answer(fault.Key, "Anna"));
        Assert.Empty(_ward.Tracker.Faults());
    }

    [Fact]
    public void End_NotYetDelivered_OutlastsALeapOfTheClock_AndIsGivenUpAfterADay()
    {
        var clock = new SimulatedClock();
        StoredBoard station = _ward.Station;
        var tracker = new IncidentTracker(
            station.Settings,
            station.Board,
            new OtherStations(clock),
            station.Store,
            clock
        );
        _ward.Stand(Standing(Alarm()));
        tracker.Review();
        clock.Seconds = 60;
        Assert.True(tracker.Begin(Assert.Single(tracker.Due(0))));
        _ward.Stand(Standing(Alarm(state: AlarmState.Acknowledged)));
        tracker.Review();

        clock.WallStep = TimeSpan.FromDays(2);
        tracker.Review();
        Assert.Equal("acknowledged", Assert.Single(tracker.Due(0)).Outcome);

        clock.Seconds += TimeSpan.FromHours(25).TotalSeconds;
        tracker.Review();
        Assert.Empty(tracker.Due(0));
    }

    [Fact]
    public void Ticket_ForAPage_IsGivenOnlyWithAnAddress_AndRunsOut()
    {
        _ward.Stand(List(NoBreathing()));
        _ward.Pass(61);
        StoredBoard station = _ward.Station;
        EscalationMessage page = _ward.Sent[0].Message;
        Assert.Null(new PageTickets(new(), station.Board, station.Time).ActionFor(page));

        var tickets = new PageTickets(new() { Url = new("https://station.example.org/") }, station.Board, station.Time);
        string[] secrets = [tickets.ActionFor(page)!.Url.Segments[^1], tickets.ActionFor(page)!.Url.Segments[^1]];
        station.Time.Advance(PageTickets.Life - TimeSpan.FromSeconds(1));
        Assert.Equal(page.Event!.Id, Assert.Single(tickets.Take(secrets[0])!.Alarms).Id);
        station.Time.Advance(TimeSpan.FromSeconds(1));
        Assert.Null(tickets.Take(secrets[1]));
    }

    public void Dispose() => _ward.Dispose();
}
