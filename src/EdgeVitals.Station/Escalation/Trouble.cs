using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Escalation;

/// <summary>One cause that calls for someone now: an alarm that sounds, or a fault.</summary>
internal sealed record Trouble(IncidentKind Kind, string? Sensor = null, string? Bed = null, AlarmEvent? Event = null)
{
    /// <summary>A camera serves all the beds of its sensor, so their alarms have one cause.</summary>
    public const string SharedAlarm = "camera_lost";

    /// <summary>Every bed of its sensor that it bears on.</summary>
    public IReadOnlyList<string> Beds { get; init; } = [];

    /// <summary>It is about a face that a robot sees, and not about a bed.</summary>
    public bool IsOfFace { get; init; }

    public string? Label { get; init; }

    /// <summary>A fault's words on the board.</summary>
    public string Title { get; init; } = "";

    public string Detail { get; init; } = "";

    /// <summary>The same for as long as the cause is. No name holds a slash.</summary>
    public string Key => $"{Json.Name(Kind)}/{Sensor}/{(Event?.Alarm == SharedAlarm ? null : Bed)}/{Event?.Alarm}";

    public Urgency Urgency => Event is null ? Urgency.Fault : Urgencies.UrgencyOf(Event);

    /// <summary>Whether a step of the settings asks for this.</summary>
    public bool IsFor(EscalationSettings step)
    {
        bool isAsked = step.For is null ? IsPagedByDefault() : step.For.Any(IsOf);

        // People walk in and out of a robot's view all day, so only a red alarm of theirs concerns the ward.
        bool isPassingBy = IsOfFace && !Urgency.IsRed() && step.Beds is null;
        return isAsked
            && !isPassingBy
            && (Sensor is null || step.Covers(Sensor, Beds.Count > 0 || Bed is null ? Beds : [Bed]));
    }

    private bool IsOf(PageKind kind) =>
        kind switch
        {
            PageKind.High => Urgency.IsRed(),
            PageKind.Medium => Event is not null && !Urgency.IsRed(),
            _ => Urgency is Urgency.Fault or Urgency.Blind,
        };

    /// <summary>What is red, and whatever leaves a patient unwatched.</summary>
    private bool IsPagedByDefault() =>
        Urgency.IsRed()
        || Urgency is Urgency.BreathingUnseen or Urgency.Blind or Urgency.BedEmpty
        || Kind is IncidentKind.SensorSilent or IncidentKind.BrokerLost or IncidentKind.StateLost;
}
