using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Records;

namespace EdgeVitals.Tests.Station.Board;

public sealed class EventGapTests : IDisposable
{
    private readonly StoredBoard _station = new();

    public EventGapTests()
    {
        _station.Board.NoteBroker(null);
        Pass(1, eventSeq: 0);
    }

    private IEnumerable<string> Log => _station.History("a").Log.Select(entry => $"{entry.Event?.Seq}{entry.Detail}");

    [Fact]
    public void Gap_BetweenTwoEvents_IsLoggedAtOnce_AlsoOverARestart_AndARepeatMakesNone()
    {
        AlarmEvent first = Event(1);
        Send(first);
        _station.Restart();
        Send(Event(5));
        Send(first);
        Assert.Equal(["1", "3: numbers 2 to 4", "5"], Log);
        _station.Restart();
        Assert.True(_station.Board.Review().Losses is { Events: 3, Beds: ["a"] });
    }

    [Fact]
    public void Gap_AtTheEnd_IsFoundFromTheReadings_AndFilledFromTheSensorsCopies()
    {
        Pass(5, eventSeq: 15);
        Assert.Equal([("ward3-a", "a")], _station.Board.TakeBedsThatOweEvents());
        _station.Take(SamplePayloads.Topic("a", "recent"), Json.Serialize(new RecentEvents([Event(14), Event(15)])));
        Pass(15, eventSeq: 15);
        Assert.Equal(["13: numbers 1 to 13", "14", "15"], Log.OrderBy(line => line, StringComparer.Ordinal));
        Assert.Equal(13, _station.Board.Health.EventsLost);
    }

    [Fact]
    public void Event_BehindABacklogOfTrends_IsWaitedFor()
    {
        for (int second = 0; second < 4 * EventIntake.Patience.TotalSeconds; second++)
        {
            _station.Take(SamplePayloads.Topic("a", "trend"), SamplePayloads.Trend(_station.Now.AddHours(-5)));
            Pass(1, eventSeq: 1);
        }

        Send(Event(1));
        Pass(60, eventSeq: 1);
        Assert.Equal(["1"], Log);
    }

    [Fact]
    public void Bed_FirstHeardWithEventsBehindIt_HasNoGap()
    {
        _station.Take(SamplePayloads.Topic("b", "vitals"), SamplePayloads.Vitals(70, _station.Now, eventSeq: 57));
        _station.Take(SamplePayloads.Topic("b", "events"), Json.Serialize(Event(58)));
        Pass(60, eventSeq: 0);
        Assert.Equal((1, 0), (_station.Board.Health.Events, _station.Board.Health.EventsLost));
    }

    public void Dispose() => _station.Dispose();

    private AlarmEvent Event(long seq) => SamplePayloads.Event("pulse_high") with { Seq = seq, Time = _station.Now };

    private void Send(AlarmEvent happened) =>
        _station.Take(SamplePayloads.Topic("a", "events"), Json.Serialize(happened));

    private void Pass(int seconds, long eventSeq)
    {
        for (int second = 0; second < seconds; second++)
        {
            _station.Take(
                SamplePayloads.Topic("a", "vitals"),
                SamplePayloads.Vitals(70, _station.Now, eventSeq: eventSeq)
            );
            _station.Board.Review();
            _station.Time.Advance(TimeSpan.FromSeconds(1));
        }
    }
}
