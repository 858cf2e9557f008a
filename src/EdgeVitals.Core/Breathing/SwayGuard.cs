namespace EdgeVitals.Core.Breathing;

/// <summary>
/// A body that does more than breathe may be swaying, and breaths may be missed on it. Both read as slow breathing, so
/// the slower a rhythm on such a body is, the more it has to prove.
/// </summary>
internal static class SwayGuard
{
    /// <summary>
    /// A source that explains this share of its blocks' motion lies on a body that is otherwise still.
    /// </summary>
    public const float PureShare = 0.8f;

    /// <summary>Under this rate, only such a source gives a number.</summary>
    public const double SlowBpm = 10;

    /// <summary>Under this one, another must have kept closely to its rate for five breaths.</summary>
    private const double SwayBpm = 16;
    private const double SteadyShare = 0.7;

    /// <summary>Above it, three breaths that agree will do.</summary>
    private const int LeastIntervals = 5;

    /// <summary>
    /// A slow rhythm in something that moves as one piece is a sway, unless it keeps time as no sway does.
    /// </summary>
    public static Breaths ScreenStiff(Breaths breaths) =>
        breaths with
        {
            Bpm = breaths.IsEven ? breaths.Bpm : null,
            MeanBpm = null,
        };

    /// <summary>Takes away the rates that are not proven.</summary>
    public static Breaths Screen(Breaths breaths, float purity)
    {
        bool isProven =
            (breaths.Bpm >= SwayBpm && breaths.Intervals >= LeastIntervals)
            || (breaths.Bpm >= SlowBpm && breaths.Steadiness >= SteadyShare);
        return purity >= PureShare
            ? breaths
            : breaths with
            {
                Bpm = isProven ? breaths.Bpm : null,
                MeanBpm = breaths.MeanBpm >= SwayBpm ? breaths.MeanBpm : null,
            };
    }
}
