using EdgeVitals.Station.Board;
using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Escalation;

/// <summary>What a nurse reads on the phone.</summary>
internal static class PageWords
{
    public static (string Title, string Message) Of(Incident incident, string station, TimeSpan age, List<BedRow> ward)
    {
        string what = Subject(incident, ward);
        string by = incident.By is null ? "" : $" by {incident.By}";
        return incident.Outcome switch
        {
            null => (
                what,
                $"{what}. {Particulars(incident, ward)}Nobody has answered at station {station} for {(long)age.TotalSeconds} s."
            ),
            "acknowledged" => (
                $"Answered{by}: {what}",
                $"{what}: acknowledged{by}. This does not mean that it is over."
            ),
            "answered" => ($"Answered{by}: {what}", $"{what}: answered{by}. This does not mean that it is over."),
            "retired" => ($"No longer watched: {what}", $"{what}: the bed was taken off the board."),
            _ => ($"Ended: {what}", $"{what}: {incident.Outcome}."),
        };
    }

    private static string Subject(Incident incident, List<BedRow> ward) =>
        incident.Kind switch
        {
            IncidentKind.Alarm => $"{Place(incident, ward)}: {AlarmWords.NameOf(incident.Told ?? incident.Event!)}",
            IncidentKind.SensorSilent => $"Sensor {incident.Sensor} is silent",
            IncidentKind.StateLost => $"{Place(incident, ward)}: the sensor forgot its patient",
            IncidentKind.StoreLost => "The station has lost its history",
            IncidentKind.EventsLost => "Events are missing from the station's history",
            IncidentKind.TwoStations => "Two stations have one id",
            _ => "The station has lost its broker",
        };

    /// <summary>The sensor is named too if another has a bed of the same name.</summary>
    private static string Place(Incident incident, List<BedRow> ward)
    {
        List<string> names = Names(incident, ward);
        bool isAmbiguous = ward.Exists(other =>
            other.Sensor != incident.Sensor && names.Contains(other.Name, StringComparer.OrdinalIgnoreCase)
        );
        return string.Join(", ", names) + (isAmbiguous ? $" ({incident.Sensor})" : "");
    }

    private static List<string> Names(Incident incident, List<BedRow> ward) =>
        [
            .. from id in incident.Beds.Count > 0 ? incident.Beds : [incident.Bed!]
            select ward.Find(bed => bed.Sensor == incident.Sensor && bed.Bed == id)?.Name ?? id,
        ];

    private static string Particulars(Incident incident, List<BedRow> ward) =>
        incident switch
        {
            { Event: { Value: > 0 and double value, Limit: { } limit } } =>
                $"The rate was {value:0}, the limit {limit:0}. ",
            { Worst: Urgency.Blind } => "Nothing is being measured. ",
            { Kind: IncidentKind.SensorSilent, Beds.Count: > 0 } =>
                $"Not monitored: {string.Join(", ", Names(incident, ward))}. ",
            { Kind: IncidentKind.BrokerLost } => "No alarm can reach it. ",
            { Kind: IncidentKind.StateLost } => "Their admission and their own limits are no longer in force. ",
            _ => "",
        };
}
