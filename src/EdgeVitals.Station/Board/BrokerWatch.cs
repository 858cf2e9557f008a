namespace EdgeVitals.Station.Board;

/// <summary>Whether the station has its broker, and whether a silence can be blamed on a sensor.</summary>
internal sealed class BrokerWatch(TimeProvider time)
{
    /// <summary>After an outage, a sensor takes up to 5 s to try again, and up to 10 s more to connect.</summary>
    public static readonly TimeSpan ReturnTime = TimeSpan.FromSeconds(15);

    /// <summary>A broker that has not answered a ping in this time may be hanging.</summary>
    private static readonly TimeSpan Doubt = TimeSpan.FromSeconds(1);

    private long? _pingedAt,
        _returnedAt;
    private bool _wasConnected;

    /// <summary>Null when connected.</summary>
    public string? Fault { get; private set; } = "connecting";

    /// <summary>The broker answers, and the sensors have had time to find it again.</summary>
    public bool IsSteady => Fault is null && !(Since(_pingedAt) > Doubt) && !(Since(_returnedAt) < ReturnTime);

    /// <summary>True if the broker was lost, or is back, with this.</summary>
    public bool Note(string? fault)
    {
        bool hasChanged = _wasConnected && (fault is null) != (Fault is null);
        if (hasChanged && fault is null)
        {
            _returnedAt = time.GetTimestamp();
        }

        Fault = fault;
        _pingedAt = null;
        _wasConnected |= fault is null;
        return hasChanged;
    }

    public void NotePing(bool isAnswered) => _pingedAt = isAnswered ? null : time.GetTimestamp();

    private TimeSpan? Since(long? timestamp) => timestamp is { } then ? time.GetElapsedTime(then) : null;
}
