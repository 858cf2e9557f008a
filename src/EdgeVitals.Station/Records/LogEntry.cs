using EdgeVitals.Messages;

namespace EdgeVitals.Station.Records;

/// <summary>A line of the station's log.</summary>
/// <param name="Time">By the station's clock.</param>
/// <param name="What"><c>alarm</c>, the name of a command that was given here, or one of the constants below.</param>
internal sealed record LogEntry(
    DateTimeOffset Time,
    string What,
    string? Sensor = null,
    string? Bed = null,
    AlarmEvent? Event = null
)
{
    public const string Alarm = "alarm",
        BrokerLost = "broker_lost",
        BrokerBack = "broker_back";
    public const string Retire = "retire",
        Answer = "answer",
        Escalated = "escalated",
        IdClash = "id_clash";
    public const string Acknowledge = "acknowledge",
        Unconfirmed = "unconfirmed",
        NotDone = "not_done",
        PauseEnded = "pause_ended",
        PagerTest = "pager_test";
    public const string EventsLost = "events_lost",
        StateLost = "state_lost",
        StoreLost = "store_lost",
        StayResumed = "stay_resumed",
        StayEnded = "stay_ended",
        TrendsUndated = "trends_undated";

    [OmitWhenDefault]
    public string? By { get; init; }

    [OmitWhenDefault]
    public string? Detail { get; init; }

    /// <summary>With an acknowledgement that no sensor's event tells of: the name of the alarm.</summary>
    [OmitWhenDefault]
    public string? Answers { get; init; }
}
