namespace EdgeVitals.Core.Alarms;

/// <summary>
/// The latest numbers against one limit. A majority decides, so that a rate which wavers around the limit is not let
/// off, and neither is one that is read only now and then.
/// </summary>
internal sealed class LimitEvidence(int delaySeconds)
{
    /// <summary>Older numbers belong to another episode.</summary>
    public const int MemorySeconds = 180;

    /// <summary>Where numbers are few, this many are enough if they are spread over this many delays.</summary>
    private const int FewNumbers = 4;
    private const int SpreadDelays = 3;

    /// <summary>
    /// More than the 3 s for which a rate may be held, so that one stray estimate cannot clear an alarm.
    /// </summary>
    private const int RecoveryNumbers = 5;

    /// <summary>
    /// A rate that is only just inside its limit must stay so for this long, or it would sound again and again.
    /// </summary>
    private const int HoverNumbers = 120;

    private readonly (long Second, bool IsPast)?[] _numbers = new (long, bool)?[(2 * Math.Max(0, delaySeconds)) + 1];
    private int _latest;
    private long _inside;
    private long _wellInside;

    /// <summary>Whether the last number was past the limit, and enough of those before it.</summary>
    public bool IsPast
    {
        get
        {
            if (_numbers[_latest] is not { IsPast: true, Second: long now })
            {
                return false;
            }

            int all = 0;
            int past = 0;
            long first = now;
            foreach ((long Second, bool IsPast)? number in _numbers)
            {
                if (number is { } known && now - known.Second < MemorySeconds + (2 * delaySeconds))
                {
                    all++;
                    past += known.IsPast ? 1 : 0;
                    first = known.IsPast ? Math.Min(first, known.Second) : first;
                }
            }

            bool isSpread = past >= FewNumbers && 2 * past > all && now - first >= SpreadDelays * delaySeconds;
            return past > delaySeconds || isSpread;
        }
    }

    /// <summary>Whether the last number was inside the limit by more than a reading errs.</summary>
    public bool IsInside => _inside > 0;

    /// <summary>Whether the last few were well inside, or a great many were inside.</summary>
    public bool HasRecovered => _wellInside >= RecoveryNumbers || _inside >= HoverNumbers;

    /// <param name="limit">Null if there is none.</param>
    /// <param name="direction">1 for an upper limit, -1 for a lower one.</param>
    public void Add(long second, double bpm, double? limit, int direction, RateMargins margins)
    {
        double? excess = (bpm - limit) * direction;
        _latest = (_latest + 1) % _numbers.Length;
        _numbers[_latest] = (second, excess >= 0);
        _inside = excess > -margins.HysteresisBpm ? 0 : _inside + 1;
        _wellInside = _inside == 0 || excess > -margins.WellInsideShare * limit ? 0 : _wellInside + 1;
    }

    public void ForgetExcursion() => Array.Clear(_numbers);

    public void Forget()
    {
        ForgetExcursion();
        _inside = 0;
        _wellInside = 0;
    }
}
