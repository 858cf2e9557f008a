namespace EdgeVitals.Hosting.Mqtt;

/// <summary>
/// Two clients with one id push each other off the broker in turn. Most brokers give no reason, but the pattern tells:
/// every connection is accepted at once, and cut within seconds.
/// </summary>
internal sealed class IdClashDetector(TimeProvider time)
{
    private const int CutsInARow = 3;

    /// <summary>Over twice the longest that the other client waits before it tries again.</summary>
    private static readonly TimeSpan ShortLife = TimeSpan.FromSeconds(12);

    private long _connectedAt;
    private int _cuts;

    public bool IsClashing => _cuts >= CutsInARow && time.GetElapsedTime(_connectedAt) < 2 * ShortLife;

    public void NoteConnected() => _connectedAt = time.GetTimestamp();

    public void NoteBrokerAway() => _cuts = 0;

    /// <summary>The broker ended a connection that was doing nothing wrong.</summary>
    public void NoteCut(string cause) =>
        _cuts = cause switch
        {
            BrokerConnection.TakenOverCause => CutsInARow,
            BrokerException.ClosedCause when time.GetElapsedTime(_connectedAt) < ShortLife => _cuts + 1,
            _ => 0,
        };
}
