using EdgeVitals.Core.Alarms;
using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.History;
using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Page;

/// <summary>
/// A bed for programs. schemas/http/station-beds.schema.json describes it. No rate and no presence is given that is not
/// current.
/// </summary>
internal sealed record BedStatus(
    string Sensor,
    string Bed,
    bool Online,
    string Presence,
    Rate? Pulse,
    Rate? Breathing,
    IReadOnlyList<AlarmEvent> Alarms,
    bool? Admitted,
    string? Profile,
    AlarmLimits? Limits,
    int? NoBreathingSeconds,
    IReadOnlyList<string> Problems
)
{
    [OmitWhenDefault]
    public bool Simulated { get; init; }

    [OmitWhenDefault]
    public string? Label { get; init; }

    [OmitWhenDefault]
    public bool Face { get; init; }

    public string Posture { get; init; } = "unknown";

    [OmitWhenDefault]
    public string? BedExit { get; init; }

    /// <summary>False also while it is paused or blind.</summary>
    public bool Monitored { get; init; }

    [OmitWhenDefault]
    public bool Retired { get; init; }

    [OmitWhenDefault]
    public ShiftSummary? Shift { get; init; }

    public static BedStatus Of(BedRow row, bool hasBroker)
    {
        BedRow? current = hasBroker && row.IsOnline() ? row : null;
        ListedBed? setup = row.Setup;
        return new BedStatus(
            row.Sensor,
            row.Bed,
            current is not null,
            current?.Presence ?? "unknown",
            current?.Pulse,
            current?.Breathing,
            row.Alarms,
            setup?.Stay is null ? null : setup.Admitted,
            setup?.Profile,
            setup?.Limits,
            setup?.NoBreathingSeconds,
            [
                .. row.Clash ? [LogEntry.IdClash] : current?.Problems ?? [],
                .. row.LostSetup is null ? [] : (string[])[LogEntry.StateLost],
            ]
        )
        {
            Label = row.Label,
            Face = row.Face,
            Posture = current?.Posture ?? "unknown",
            BedExit = setup?.BedExit,
            Simulated = row.Simulated,
            Monitored = current?.IsMonitored() == true,
        };
    }
}
