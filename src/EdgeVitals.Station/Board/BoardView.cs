using EdgeVitals.Messages;

namespace EdgeVitals.Station.Board;

/// <summary>What has changed on the board since a version. Page/Assets/station-types.js mirrors it.</summary>
/// <param name="Run">Differs after a restart, when versions begin again.</param>
/// <param name="Whole">The page is to forget what it has.</param>
/// <param name="Offline">The sensors that are offline; null if that has not changed.</param>
internal sealed record BoardView(
    string Run, long Version, bool Whole, StationHealth Health, IReadOnlyList<BedRow> Beds, IReadOnlyList<string>? Offline, IReadOnlyList<LogEntry> Log)
{
    /// <summary>How long the request waited, so that the page can tell how long the network took.</summary>
    public long HeldMs { get; init; }
}

/// <summary>The station's <c>/healthz</c>. Counts run from its start.</summary>
/// <param name="BrokerFault">Why there is no broker, in words.</param>
/// <param name="Skipped">Messages that were malformed or past a limit.</param>
internal sealed record StationHealth(int Schema, bool Ok, string? BrokerFault, int Sensors, int Beds, long Events, long Repeats, long Skipped)
{
    [OmitWhenDefault]
    public long MemoryBytes { get; init; }
}

/// <param name="AgeMs">That of the latest reading or, without any, the time since the bed was heard of.</param>
internal sealed record BedRow(string Sensor, string Bed, Rate? Pulse, Rate? Breathing, long AgeMs, IReadOnlyList<AlarmEvent> Alarms)
{
    [OmitWhenDefault]
    public string? Presence { get; init; }

    [OmitWhenDefault]
    public double? Activity { get; init; }

    [OmitWhenDefault]
    public bool Offline { get; init; }

    [OmitWhenDefault]
    public bool Simulated { get; init; }

    [OmitWhenDefault]
    public bool CommandsOff { get; init; }

    /// <summary>A place of <c>beds: auto</c>, whose readings stop whenever it holds no face.</summary>
    [OmitWhenDefault]
    public bool Transient { get; init; }

    /// <summary>The first limit that a rate would meet: pulse low and high, then breathing low and high.</summary>
    [OmitWhenDefault]
    public double?[]? Limits { get; init; }

    /// <summary>For each minute its age in seconds, then the minimum, median and maximum of the pulse and of breathing. Null if unchanged.</summary>
    [OmitWhenDefault]
    public IReadOnlyList<double?[]>? Trend { get; init; }
}

/// <summary>A bed's event, or one of the station's own: <c>offline</c>, <c>online</c>, <c>broker_lost</c>, <c>broker_back</c>.</summary>
internal sealed record LogEntry(long Version, DateTimeOffset Time, string What, string? Sensor = null, string? Bed = null, AlarmEvent? Event = null);
