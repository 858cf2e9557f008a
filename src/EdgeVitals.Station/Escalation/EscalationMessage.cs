using System.Text.Json.Serialization;
using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Escalation;

/// <summary>
/// What a step is sent. schemas/http/escalation.schema.json describes it. The station holds no patient reference that
/// it could add.
/// </summary>
internal sealed record EscalationMessage(
    int Schema,
    string Id,
    string State,
    IncidentKind Kind,
    int Step,
    string Station,
    string? Sensor,
    string? Bed,
    DateTimeOffset Since,
    string Title,
    string Message,
    AlarmEvent? Event
)
{
    [OmitWhenDefault]
    public string? Outcome { get; init; }

    [OmitWhenDefault]
    public string? By { get; init; }

    [OmitWhenDefault]
    public PageAction? Action { get; init; }

    /// <summary>Null for an end, and for a test.</summary>
    [JsonIgnore]
    public Trouble? Trouble { get; init; }

    [JsonIgnore]
    public bool IsRed => Trouble?.Urgency.IsRed() == true;

    /// <param name="step">Counted from 0.</param>
    /// <param name="ward">Shows whether a bed's name is enough to find it.</param>
    public static EscalationMessage Of(Incident incident, int step, string station, TimeSpan age, List<BedRow> ward)
    {
        (string title, string message) = PageWords.Of(incident, station, age, ward);
        return new EscalationMessage(
            1,
            incident.Id,
            incident.Outcome is null ? "raised" : "ended",
            incident.Kind,
            step + 1,
            station,
            incident.Sensor,
            incident.Bed,
            incident.Since,
            incident.Event?.Simulated == true ? $"SIMULATED {title}" : title,
            message,
            incident.Event is { } told ? told with { Stay = null } : null
        )
        {
            Outcome = incident.Outcome,
            By = incident.By,
            Trouble = incident.Outcome is null ? incident.AsTrouble() : null,
        };
    }

    public static EscalationMessage Test(int step, string station, string? by, DateTimeOffset now) =>
        new(
            1,
            Guid.NewGuid().ToString(),
            "raised",
            IncidentKind.Test,
            step + 1,
            station,
            Sensor: null,
            Bed: null,
            now,
            $"Test from station {station}",
            $"This is a test of step {step + 1}{(by is null ? "" : $", sent by {by}")}. No patient needs you.",
            Event: null
        )
        {
            By = by,
        };
}

/// <summary>A POST to the address answers the page.</summary>
internal sealed record PageAction(string Label, Uri Url, DateTimeOffset Expires);
