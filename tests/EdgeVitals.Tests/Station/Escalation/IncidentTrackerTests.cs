using EdgeVitals.Core.Alarms;
using EdgeVitals.Station.Escalation;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Station.Escalation;

public sealed class IncidentTrackerTests : IDisposable
{
    private static readonly string Alarms = SamplePayloads.Topic("a", "alarms");

    private readonly StoredBoard _station = new(
        "escalation=[{after_seconds: 60, url: 'http://127.0.0.1:1/'}, {after_seconds: 180, url: 'http://127.0.0.1:1/'}]"
    );
    private readonly List<string> _sent = [];
    private IncidentTracker _tracker;
    private int _second;

    public IncidentTrackerTests() => _tracker = Start();

    [Fact]
    public void HighAlarm_Unanswered_GoesToEachStepInTurnOverARestart_AndItsEndToBoth()
    {
        _station.Take(Alarms, SamplePayloads.Standing(SamplePayloads.Alarm()));
        Pass(100);
        _station.Restart();
        _tracker = Start();
        Pass(100);
        _station.Take(Alarms, SamplePayloads.Standing(SamplePayloads.Alarm(state: AlarmState.Acknowledged)));
        Pass(100);

        Assert.Equal(
            [
                "60 step 1 Alarm raised",
                "180 step 2 Alarm raised",
                "200 step 1 Alarm acknowledged",
                "200 step 2 Alarm acknowledged",
            ],
            _sent
        );
        _station.Restart();
        Assert.Empty(_station.Store.Load<Incident>(Incident.KeyPrefix));
    }

    [Fact]
    public void Alarm_MediumOrAnsweredInTime_WakesNobody()
    {
        _station.Take(Alarms, SamplePayloads.Standing(SamplePayloads.Alarm(AlarmPriority.Medium)));
        Pass(300);
        _station.Take(Alarms, SamplePayloads.Standing(SamplePayloads.Alarm()));
        Pass(59);
        _station.Take(Alarms, SamplePayloads.Standing(SamplePayloads.Alarm(state: AlarmState.Acknowledged)));
        Pass(300);
        Assert.Empty(_sent);
    }

    [Fact]
    public void Sensor_Silent_IsEscalatedAgainIfItsAnswerBringsNothing_AndNoRestartEndsIt()
    {
        Pass(1);
        Pass(99, isHeard: false);
        _station.Restart();
        _tracker = Start();
        Pass(20, isHeard: false);
        Assert.True(_tracker.Answer("ward3-a", "Anna"));
        Pass(1000, isHeard: false);
        Pass(10);
        Assert.Equal(
            [
                "66 step 1 SensorSilent raised",
                "120 step 1 SensorSilent answered",
                "1081 step 1 SensorSilent raised",
                "1120 step 1 SensorSilent back",
            ],
            _sent
        );
    }

    [Fact]
    public void Broker_Lost_IsOneMessage_AndNotOneForEachSensor()
    {
        Pass(10);
        _station.Board.NoteBroker("gone");
        Pass(100, isHeard: false);
        _station.Board.NoteBroker(null);
        Pass(100);
        Assert.Equal(["70 step 1 BrokerLost raised", "110 step 1 BrokerLost back"], _sent);
    }

    [Fact]
    public void End_NotYetDelivered_OutlastsALeapOfTheClock_AndIsGivenUpAfterADay()
    {
        var clock = new SimulatedClock();
        var tracker = new IncidentTracker(_station.Settings, _station.Board, _station.Store, clock);
        _station.Take(Alarms, SamplePayloads.Standing(SamplePayloads.Alarm()));
        tracker.Review();
        clock.Seconds = 60;
        Assert.True(tracker.Begin(Assert.Single(tracker.Due(0))));
        _station.Take(Alarms, SamplePayloads.Standing(SamplePayloads.Alarm(state: AlarmState.Acknowledged)));
        tracker.Review();

        clock.WallStep = TimeSpan.FromDays(2);
        tracker.Review();
        Assert.Equal("acknowledged", Assert.Single(tracker.Due(0)).Outcome);

        clock.Seconds += TimeSpan.FromHours(25).TotalSeconds;
        tracker.Review();
        Assert.Empty(tracker.Due(0));
    }

    public void Dispose() => _station.Dispose();

    private IncidentTracker Start()
    {
        _station.Board.NoteBroker(null);
        return new IncidentTracker(_station.Settings, _station.Board, _station.Store, _station.Time);
    }

    private void Pass(int seconds, bool isHeard = true)
    {
        for (int end = _second + seconds; _second < end; _second++, _station.Time.Advance(TimeSpan.FromSeconds(1)))
        {
            if (isHeard)
            {
                _station.Take(SamplePayloads.Topic("a", "vitals"), SamplePayloads.Vitals(70, _station.Now));
            }

            _tracker.Review();
            foreach (EscalationMessage message in _tracker.Due(0).Concat(_tracker.Due(1)).Where(_tracker.Begin))
            {
                _tracker.NoteDelivered(message);
                _sent.Add($"{_second} step {message.Step} {message.Kind} {message.Outcome ?? message.State}");
            }
        }
    }
}
