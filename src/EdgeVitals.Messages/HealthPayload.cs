namespace EdgeVitals.Messages;

/// <summary>What keeps a sensor from doing its job.</summary>
public enum HealthProblem
{
    AnalysisStalled,
    NoCamera,
    NoBroker,
    BrokerRefuses,
    StorageFailing,
}

/// <summary>
/// What a technician should see to. The released list of problems is closed, so these have a field of their own.
/// </summary>
public enum HealthWarning
{
    IdClash,
    ClockBehind,
    CertificateExpiring,
    StateSetAside,

    /// <summary>A bed has an outline, and the pose model is missing or damaged.</summary>
    NoPoseModel,

    /// <summary>Its database was damaged, so its patients, their limits and its standing alarms are gone.</summary>
    StateLost,
}

/// <summary>
/// The box's own state, as the <c>health</c> topic and <c>/healthz</c> carry it. Counts run from the start of the
/// process.
/// </summary>
public sealed record HealthPayload
{
    public int Schema { get; init; } = 1;

    public required string Sensor { get; init; }

    public required DateTimeOffset Time { get; init; }

    public bool Ok => Problems.Count == 0;

    public required IReadOnlyList<HealthProblem> Problems { get; init; }

    public IReadOnlyList<HealthWarning> Warnings { get; init; } = [];

    public long UptimeSeconds { get; init; }

    /// <summary>Frames analysed a second, over the last ten.</summary>
    public double Fps { get; init; }

    public long Frames { get; init; }

    public long FramesDropped { get; init; }

    /// <summary>Why no frames are coming, in words.</summary>
    public string? CameraFault { get; init; }

    public long CameraRestarts { get; init; }

    public long LiveDropped { get; init; }

    public long BrokerConnections { get; init; }

    public double? CpuCelsius { get; init; }

    public long MemoryBytes { get; init; }

    public long OutboxDepth { get; init; }

    public long OutboxShed { get; init; }

    public int OutboxDamaged { get; init; }
}
