namespace EdgeVitals.Station.Board;

/// <summary>
/// Watches which process a sensor's messages come from. One that was replaced and then speaks again is a second box.
/// </summary>
/// <param name="returnsNeeded">More than one for messages that a broker may deliver twice.</param>
internal sealed class TurnTaking(TimeProvider time, int returnsNeeded)
{
    private const int RememberedRuns = 8;

    /// <summary>Several times the longest turn that two sensors take at a broker.</summary>
    private static readonly TimeSpan Memory = TimeSpan.FromSeconds(20);

    private readonly List<string> _runs = [];
    private long _returnedAt;
    private int _returns;

    public bool IsSeen => _returns >= returnsNeeded && IsRecent;

    private bool IsRecent => _returns > 0 && time.GetElapsedTime(_returnedAt) < Memory;

    public void Note(string? run)
    {
        if (run is null || run == _runs.LastOrDefault())
        {
            return;
        }

        if (_runs.Remove(run))
        {
            _returns = IsRecent ? Math.Min(_returns + 1, returnsNeeded) : 1;
            _returnedAt = time.GetTimestamp();
        }

        _runs.Add(run);
        _runs.RemoveRange(0, Math.Max(0, _runs.Count - RememberedRuns));
    }
}
