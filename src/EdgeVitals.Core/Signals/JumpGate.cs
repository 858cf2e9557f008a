namespace EdgeVitals.Core.Signals;

/// <summary>
/// Jump rejection (Poh 2010) that can re-acquire. As published, the rule keeps the last value whenever a new one is too
/// far from it, and so hides a real tachycardia for ever. Here a far rate is answered with silence, and is let through
/// if it is still there a second later.
/// </summary>
internal sealed class JumpGate(double maxJumpBpm)
{
    /// <summary>Rates are published to a tenth, and rounding must not carry a step over the limit.</summary>
    private const double Rounding = 0.1;

    private double? _lastCandidate;

    public void Reset() => _lastCandidate = null;

    /// <summary>Call once a second with the rate that would be published, if any.</summary>
    public double? Pass(double? candidateBpm)
    {
        bool jumped = candidateBpm - _lastCandidate is { } step && Math.Abs(step) > maxJumpBpm - Rounding;
        _lastCandidate = candidateBpm;
        return jumped ? null : candidateBpm;
    }
}
