using EdgeVitals.Messages;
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

    /// <param name="step">Counted from 0.</param>
    public static EscalationMessage Of(Incident incident, int step, string station, TimeSpan age)
    {
        string what = incident switch
        {
            { Event: { Cause: "no_breathing" } or { Alarm: "breathing_low", Value: 0 } } =>
                $"{incident.Bed}: no breathing",
            { Event: { } alarm } => $"{incident.Bed}: {alarm.Alarm.Replace('_', ' ')}",
            { Kind: IncidentKind.SensorSilent } => $"Sensor {incident.Sensor} is silent",
            _ => "The station has lost its broker",
        };
        string title =
            $"{(incident.Event?.Simulated == true ? "SIMULATED " : "")}"
            + $"{(incident.Outcome is null ? "" : "Ended: ")}{what}";
        string message = incident.Outcome is { } outcome
            ? $"{what}: {outcome}{(incident.By is null ? "" : $" by {incident.By}")}."
            : $"{what}. "
                + $"{Particulars(incident)}Nobody has answered at station {station} for {(long)age.TotalSeconds} s.";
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
            title,
            message,
            incident.Event is { } told ? told with { Stay = null } : null
        )
        {
            Outcome = incident.Outcome,
        };
    }

    private static string Particulars(Incident incident) =>
        incident switch
        {
            { Event: { Value: > 0 and double value, Limit: { } limit } } =>
                $"The rate was {value:0}, the limit {limit:0}. ",
            { Kind: IncidentKind.SensorSilent } => "A bed of it is not monitored. ",
            { Kind: IncidentKind.BrokerLost } => "No alarm can reach it. ",
            _ => "",
        };
}
