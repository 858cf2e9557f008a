using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Escalation;

internal enum IncidentKind
{
    Alarm,
    SensorSilent,
    BrokerLost,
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

    /// <summary>By the step's place in the settings.</summary>
    public IReadOnlyDictionary<int, StepProgress> Steps { get; init; } = new Dictionary<int, StepProgress>();

    /// <summary>
    /// Null while it stands; then <c>acknowledged</c>, <c>cleared</c>, <c>answered</c>, <c>back</c> or <c>retired</c>.
    /// </summary>
    public string? Outcome { get; init; }

    public DateTimeOffset? Ended { get; init; }

    public string? By { get; init; }

    public bool OwesEndTo(int step) =>
        Outcome is not null && Steps.GetValueOrDefault(step) is StepProgress.Tried or StepProgress.Told;

    public Incident With(int step, StepProgress progress) =>
        this with
        {
            Steps = new Dictionary<int, StepProgress>(Steps) { [step] = progress },
        };
}
