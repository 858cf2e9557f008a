using EdgeVitals.Station.Escalation;
using EdgeVitals.Station.Records;
using Microsoft.Extensions.Time.Testing;

namespace EdgeVitals.Tests.Station.Escalation;

public class PageQueueTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly PageQueue _queue;

    public PageQueueTests() => _queue = new PageQueue(_time);

    [Fact]
    public void NoBreathing_BehindMoreRedPagesThanThereArePlaces_LeavesAtOnce()
    {
        List<EscalationMessage> red =
        [
            .. Enumerable.Range(0, 50).Select(_ => Page(SamplePayloads.Event("pulse_high"))),
        ];
        Assert.Equal(PageQueue.RedPlaces, _queue.Take(red).Count);
        EscalationMessage grave = Page(SamplePayloads.NoBreathing());
        Assert.Equal([grave], _queue.Take([grave, .. red]));
    }

    [Theory]
    [InlineData(false, new[] { 0, 3, 9, 21, 45, 75, 105, 135, 165, 195 })]
    [InlineData(true, new[] { 0, 3, 9, 21, 45, 93, 153 })]
    public void Pager_ThatFails_IsTriedByOneMessageAtATime_EverMoreRarely(bool isRefusal, int[] seconds)
    {
        List<EscalationMessage> due = [Page(), Page(), Page()];
        List<int> tried = [];
        for (int second = 0; second < 200; second++, _time.Advance(TimeSpan.FromSeconds(1)))
        {
            foreach (EscalationMessage message in _queue.Take(due))
            {
                tried.Add(second);
                _queue.NoteOutcome(message, new PagerFailure("down", isRefusal));
            }
        }

        Assert.Equal(seconds, tried);
    }

    [Fact]
    public void RedPage_WhileThePagerRests_GetsOneTryAtOnce_UnlessThePagerAskedForTime()
    {
        EscalationMessage first = Page(SamplePayloads.NoBreathing());
        EscalationMessage second = Page(SamplePayloads.NoBreathing());
        _queue.NoteOutcome(Assert.Single(_queue.Take([Page()])), new PagerFailure("down"));
        _queue.NoteOutcome(
            Assert.Single(_queue.Take([first])),
            new PagerFailure("429", true, TimeSpan.FromSeconds(20))
        );
        _time.Advance(TimeSpan.FromSeconds(19));
        Assert.Empty(_queue.Take([first, second]));

        _time.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal([second], _queue.Take([first, second]));
        _queue.NoteOutcome(second, null);
        Assert.Equal([first], _queue.Take([first]));
    }

    private static EscalationMessage Page(AlarmEvent? alarm = null)
    {
        IncidentKind kind = alarm is null ? IncidentKind.SensorSilent : IncidentKind.Alarm;
        return EscalationMessage.Of(
            new Incident($"{Guid.NewGuid()}", kind, "s", "b", alarm, default),
            0,
            "desk",
            default,
            []
        );
    }
}
