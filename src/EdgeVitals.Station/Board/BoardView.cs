using System.Text.Json.Serialization;
using EdgeVitals.Messages;
using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Board;

/// <summary>What has changed on the board since a version. Page/Assets/station-types.js mirrors it.</summary>
/// <param name="Run">Differs after a restart, when versions begin again.</param>
/// <param name="Whole">The page is to forget what it has.</param>
/// <param name="Offline">The sensors that are offline; null if that has not changed.</param>
internal sealed record BoardView(
    string Run,
    long Version,
    bool Whole,
    StationHealth Health,
    IReadOnlyList<BedRow> Beds,
    IReadOnlyList<string>? Offline,
    IReadOnlyList<LogEntry> Log
)
{
    /// <summary>How long the request waited, so that the page can tell how long the network took.</summary>
    public long HeldMs { get; init; }

    /// <summary>What is wrong with the station itself, in words.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    public IReadOnlyList<ShownFault> Faults { get; init; } = [];

    public bool HasPager { get; init; }

    public bool HasAccounts { get; init; }

    /// <summary>Who is signed in on the screen that asks.</summary>
    public string? User { get; init; }
}

/// <summary>The station's <c>/healthz</c>. Counts run from its start.</summary>
/// <param name="BrokerFault">Why there is no broker, in words.</param>
/// <param name="Skipped">Messages that were malformed or past a limit.</param>
internal sealed record StationHealth(
    int Schema,
    bool Ok,
    string? BrokerFault,
    int Sensors,
    int Beds,
    long Events,
    long Repeats,
    long Skipped
)
{
    [OmitWhenDefault]
    public long MemoryBytes { get; init; }

    /// <summary>Events that a sensor made, and that never arrived.</summary>
    public long EventsLost { get; init; }

    public string? StorageFault { get; init; }

    public IReadOnlyList<string> EscalationFaults { get; init; } = [];
}

/// <summary>An alarm as a page shows it.</summary>
/// <param name="Time">By the station's clock.</param>
/// <param name="Rank">Its place among all alarms and faults. The lowest comes first.</param>
/// <param name="Lost">Its sensor has forgotten it, so nobody knows whether it still holds.</param>
internal sealed record ShownAlarm(
    string Id,
    DateTimeOffset Time,
    string Alarm,
    string Name,
    string Priority,
    string State,
    double? Value,
    double? Limit,
    string? Cause,
    bool Advisory,
    string? By,
    int Rank,
    Urgency Urgency,
    bool Grave,
    bool Lost
)
{
    public static ShownAlarm Of(AlarmEvent alarm, DateTimeOffset time, bool isLost)
    {
        Urgency urgency = Urgencies.UrgencyOf(alarm);
        return new ShownAlarm(
            alarm.Id,
            time,
            alarm.Alarm,
            AlarmWords.NameOf(alarm),
            urgency.IsRed() ? "high" : "medium",
            alarm.State,
            alarm.Value,
            alarm.Limit,
            alarm.Cause,
            alarm.Advisory,
            alarm.By,
            Urgencies.RankOf(alarm),
            urgency,
            urgency.IsGrave(),
            isLost
        );
    }
}

/// <summary>A fault as a page shows it.</summary>
/// <param name="Key">Names it in an answer.</param>
/// <param name="Place">The bed or the sensor, as a nurse calls it. Empty for the station's own faults.</param>
internal sealed record ShownFault(
    string Key,
    string Kind,
    string Place,
    string Title,
    string Detail,
    int Rank,
    FaultAnswer? Answer
);

/// <summary>Someone has said that they are seeing to a fault.</summary>
internal sealed record FaultAnswer(string Key, string? By, DateTimeOffset Time)
{
    public const string KeyPrefix = "answers/";
}

/// <param name="Alarms">The most urgent first.</param>
/// <param name="AgeMs">That of the latest reading or, without any, the time since the bed was heard of.</param>
internal sealed record BedRow(
    string Sensor,
    string Bed,
    Rate? Pulse,
    Rate? Breathing,
    long AgeMs,
    [property: JsonIgnore] IReadOnlyList<AlarmEvent> Alarms
)
{
    /// <summary>As STALE_MS of the pages.</summary>
    public const int StaleMs = 5000;

    [OmitWhenDefault]
    public string? Label { get; init; }

    /// <summary>What a nurse calls it.</summary>
    [JsonIgnore]
    public string Name => Label ?? Bed;

    /// <summary>No bed, but a place of <c>beds: auto</c> for whoever is in view.</summary>
    [OmitWhenDefault]
    public bool Face { get; init; }

    [OmitWhenDefault]
    public bool NeverHeard { get; init; }

    [JsonPropertyName("alarms")]
    public IReadOnlyList<ShownAlarm> Shown { get; init; } = [];

    [JsonIgnore]
    public IReadOnlyList<AlarmEvent> LostAlarms { get; init; } = [];

    /// <summary>What was in force when its sensor lost its state, until a nurse has settled that.</summary>
    [OmitWhenDefault]
    public ListedBed? LostSetup { get; init; }

    [OmitWhenDefault]
    public string? Presence { get; init; }

    [OmitWhenDefault]
    public string? Posture { get; init; }

    [OmitWhenDefault]
    public double? Activity { get; init; }

    [OmitWhenDefault]
    public bool Offline { get; init; }

    /// <summary>Two sensors use its sensor's id.</summary>
    [OmitWhenDefault]
    public bool Clash { get; init; }

    [OmitWhenDefault]
    public bool Simulated { get; init; }

    [OmitWhenDefault]
    public bool CommandsOff { get; init; }

    /// <summary>A place of <c>beds: auto</c>, whose readings stop whenever it holds no face.</summary>
    [OmitWhenDefault]
    public bool Transient { get; init; }

    /// <summary>It is known from the store alone: nothing has come from it since the station started.</summary>
    [OmitWhenDefault]
    public bool Unheard { get; init; }

    /// <summary>What its sensor's health says is wrong.</summary>
    [OmitWhenDefault]
    public IReadOnlyList<string>? Problems { get; init; }

    /// <summary>What is left of a pause, if the sensor says.</summary>
    [OmitWhenDefault]
    public long? PauseMs { get; init; }

    /// <summary>Its limits and its stay. Null if unchanged, or not known.</summary>
    [OmitWhenDefault]
    public ListedBed? Setup { get; init; }

    /// <summary>
    /// For each minute its age in seconds, then the minimum, median and maximum of the pulse and of breathing. Null if
    /// unchanged.
    /// </summary>
    [OmitWhenDefault]
    public IEnumerable<double?[]>? Trend { get; init; }

    /// <summary>Nobody is watching this bed, and that is a fault.</summary>
    public bool IsSilent() => Offline || Clash || (AgeMs > StaleMs && !Transient);

    /// <summary>
    /// Readings come, but nothing can be measured: there is no picture, or no vital has been read for long.
    /// </summary>
    [OmitWhenDefault]
    public bool Blind =>
        Pulse?.Bpm is null
        && Breathing?.Bpm is null
        && (
            Breathing?.Status is "no_camera" or "low_light"
            || Alarms.Any(alarm => alarm is { Alarm: "camera_lost" } or { Alarm: "no_reading", Advisory: false })
        );

    public bool IsMonitored() => IsOnline() && !Blind && Pulse?.Status != "paused";

    public bool IsLost(AlarmEvent alarm) => LostAlarms.Contains(alarm);

    public bool IsOnline() => !Offline && !Clash && !Unheard && AgeMs <= StaleMs;
}
