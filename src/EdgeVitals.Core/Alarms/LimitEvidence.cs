namespace EdgeVitals.Core.Alarms;

/// <summary>
/// The latest numbers against one limit. A majority decides, so that a rate which wavers around the limit is not let
/// off.
/// </summary>
internal sealed class LimitEvidence(int delaySeconds)
{
    private readonly bool[] _wasPast = new bool[(2 * Math.Max(0, delaySeconds)) + 1];
    private int _latest;

    /// <summary>
    /// Whether the last number was past the limit, and more of the latest than the delay has seconds.
    /// </summary>
    public bool IsPast => _wasPast[_latest] && _wasPast.AsSpan().Count(true) > delaySeconds;

    /// <summary>How many numbers in a row were well inside the limit.</summary>
    public long Recovered { get; private set; }

    /// <param name="excessBpm">How far the number is past the limit; null if there is no limit.</param>
    public void Add(double? excessBpm, double hysteresisBpm)
    {
        _latest = (_latest + 1) % _wasPast.Length;
        _wasPast[_latest] = excessBpm >= 0;
        Recovered = excessBpm > -hysteresisBpm ? 0 : Recovered + 1;
    }

    public void ForgetExcursion() => Array.Clear(_wasPast);

    public void Forget()
    {
        ForgetExcursion();
        Recovered = 0;
    }
}
