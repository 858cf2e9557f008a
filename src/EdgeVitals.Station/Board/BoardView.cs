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

    /// <summary>
    /// The faults that will be escalated unless someone answers: a sensor's name, or an empty one for the broker.
    /// </summary>
    public IReadOnlyList<string> Unanswered { get; init; } = [];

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

    public string? StorageFault { get; init; }

    public IReadOnlyList<string> EscalationFaults { get; init; } = [];
}

/// <param name="AgeMs">That of the latest reading or, without any, the time since the bed was heard of.</param>
internal sealed record BedRow(
    string Sensor,
    string Bed,
    Rate? Pulse,
    Rate? Breathing,
    long AgeMs,
    IReadOnlyList<AlarmEvent> Alarms
)
{
    /// <summary>As STALE_MS of the pages.</summary>
    public const int StaleMs = 5000;

    [OmitWhenDefault]
    public string? Presence { get; init; }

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

    public bool IsOnline() => !Offline && !Clash && !Unheard && AgeMs <= StaleMs;
}
