namespace EdgeVitals.Sensor.Outbox;

/// <summary>
/// A message that must reach the broker. Events go out before, and are shed after, trends and observations.
/// </summary>
internal sealed class OutboxMessage(string topic, string payload, bool isEvent)
{
    public string Topic { get; } = topic;

    public string Payload { get; } = payload;

    public bool IsEvent { get; } = isEvent;

    /// <summary>Where it is stored; null while it is only in memory.</summary>
    public (OutboxDatabase Database, long Seq)? Row { get; set; }
}

/// <summary>
/// Changes that are stored together or not at all, so that an alarm's state and its event cannot disagree after a
/// crash.
/// </summary>
internal sealed class OutboxBatch
{
    public List<OutboxMessage> Messages { get; init; } = [];

    /// <summary>Values to keep over a restart, by key; null removes one.</summary>
    public Dictionary<string, string?> State { get; init; } = [];

    /// <summary>Run once the rest is on the disk, or the disk has refused it.</summary>
    public List<Action> Afterwards { get; init; } = [];

    public bool IsEmpty => Messages.Count + State.Count + Afterwards.Count == 0;
}
