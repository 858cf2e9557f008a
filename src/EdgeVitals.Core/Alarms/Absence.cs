namespace EdgeVitals.Core.Alarms;

/// <summary>How long something has been missing. It must be back for a few seconds in a row to count as back.</summary>
internal struct Absence
{
    /// <summary>A camera or a signal that comes back for a moment only must not make an alarm chatter.</summary>
    public const int RecoverySeconds = 3;

    private int _inARow;

    /// <summary>Since it was last back. The moments in which it showed meanwhile count too.</summary>
    public long Seconds { get; private set; }

    public readonly bool HasEnded => _inARow == RecoverySeconds;

    public static Absence Of(long seconds) => new() { Seconds = seconds };

    /// <summary>Call once a second.</summary>
    public void Add(bool isThere)
    {
        _inARow = isThere ? Math.Min(_inARow + 1, RecoverySeconds) : 0;
        Seconds =
            HasEnded ? 0
            : isThere && Seconds == 0 ? 0
            : Seconds + 1;
    }
}
