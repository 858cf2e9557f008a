using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Escalation;

internal enum IncidentKind
{
    Alarm,
    SensorSilent,
    BrokerLost,
    StateLost,
    StoreLost,
    EventsLost,
    TwoStations,
    Test,
}

/// <summary>How far one step has got with one incident.</summary>
internal enum StepProgress
{
    Untried,

    /// <summary>It may have arrived though no answer came, so its end is owed.</summary>
    Tried,
    Told,
    ToldOfEnd,
}

/// <summary>
/// Something that stands unanswered, or did until every step that heard of it has heard of its end. It is stored as it
/// is.
/// </summary>
/// <param name="Since">When the station first saw it.</param>
internal sealed record Incident(
    string Id,
    IncidentKind Kind,
    string? Sensor,
    string? Bed,
    AlarmEvent? Event,
    DateTimeOffset Since
)
{
    public const string KeyPrefix = "incidents/";

    /// <summary>
    /// Every bed of its sensor that it bears on. Empty from version 0.2, and for the station's own faults.
    /// </summary>
    public IReadOnlyList<string> Beds { get; init; } = [];

    /// <summary>The most urgent that it has been. Null from version 0.2.</summary>
    public Urgency? Worst { get; init; }

    /// <summary>
    /// It got worse, and an incident with a new id is paged in its place. It stays so that its end can be told.
    /// </summary>
    public bool IsReplaced { get; init; }

    /// <summary>The steps that were told of the incident that this one replaced. They get this one at once.</summary>
    public IReadOnlyList<int> Hurried { get; init; } = [];

    /// <summary>By the step's place in the settings.</summary>
    public IReadOnlyDictionary<int, StepProgress> Steps { get; init; } = new Dictionary<int, StepProgress>();

    /// <summary>
    /// Null while it stands; then <c>acknowledged</c>, <c>cleared</c>, <c>answered</c>, <c>back</c> or <c>retired</c>.
    /// </summary>
    public string? Outcome { get; init; }

    /// <summary>Once an alarm has ended: its last event that sounded.</summary>
    public AlarmEvent? Told { get; init; }

    public DateTimeOffset? Ended { get; init; }

    public string? By { get; init; }

    public Trouble AsTrouble() => new(Kind, Sensor, Bed, Event) { Beds = Beds };

    public bool MayHaveReached(int step) => Steps.GetValueOrDefault(step) is StepProgress.Tried or StepProgress.Told;

    public bool OwesEndTo(int step) => Outcome is not null && MayHaveReached(step);

    public Incident With(int step, StepProgress progress) =>
        this with
        {
            Steps = new Dictionary<int, StepProgress>(Steps) { [step] = progress },
        };
}
