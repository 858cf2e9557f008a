using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Breathing;

/// <summary>
/// Whether a chest's latest breaths are sure enough for a number. Ask one of its two questions each second.
/// </summary>
internal sealed class RateGate(MotionField field, ChestPlace place)
{
    /// <summary>Under this is a stop with a breath now and then, and over the other a tremor.</summary>
    private const double LeastBpm = 2.5;
    private const double MostBpm = 96;

    /// <summary>With fewer pictures to a breath, a fast rate would pass for a slow one.</summary>
    private const double LeastStepsPerBreath = 3;
    private const double LongestStepSeconds = 0.26;

    /// <summary>
    /// A new chest has been followed this long, with this many intervals and this share of them agreeing.
    /// </summary>
    private const double NewSeconds = 12;
    private const int NewIntervals = 4;
    private const double NewRegularity = 0.75;
    private const double KnownRegularity = 0.55;

    /// <summary>Someone who has just come in, and stands for a moment, is not taken for a patient.</summary>
    private const double NewcomerSeconds = 35;

    /// <summary>
    /// Under this share of the blocks around a new chest have just moved outright, as a swinging thing's do.
    /// </summary>
    private const double CalmShare = 0.2;
    private const double CalmSeconds = 4;

    /// <summary>Clear breaths without a rhythm get their plain count after this long.</summary>
    private const double IrregularSeconds = 12;
    private const double LongestIrregularPause = 14;

    /// <summary>Slow breathing needs a chest that has done nothing else for this long.</summary>
    private const int PureSeconds = 6;

    private const double SameRateShare = 0.15;

    /// <summary>
    /// A rate that is this far from the last must be regular and must persist: a pause and a sigh in a row look much
    /// like slow breathing.
    /// </summary>
    private const double LeapShare = 0.25;
    private const int LeapSeconds = 3;

    private double _lastRegular;
    private double? _proposedBpm;
    private int _leapSeconds;
    private int _pureSeconds;

    public static bool IsSameRate(double? a, double? b) => Math.Abs(a - b ?? double.NaN) < SameRateShare * b;

    /// <param name="isNewcomer">It belongs to someone who came in, and lies where no patient lay.</param>
    public double? RateOfNew(ChestCandidate chest, bool isNewcomer)
    {
        NotePurity(chest);
        bool isRegular = chest.Breaths is { Regularity: >= NewRegularity, Intervals: >= NewIntervals };
        bool isSettled = chest.StillSeconds >= (isNewcomer ? NewcomerSeconds : NewSeconds);
        bool isCalm = field.Grid.Grow(chest.Core).ShareIn(field.MovedWithin(CalmSeconds)) < CalmShare;
        double? before = _proposedBpm;
        _proposedBpm = isRegular && isSettled && isCalm ? Measurable(chest.Breaths.Bpm) : null;
        _lastRegular = field.Now;
        return IsSameRate(before, _proposedBpm) ? _proposedBpm : null;
    }

    public double? RateOfKnown(ChestCandidate chest)
    {
        NotePurity(chest);
        Breaths breaths = chest.Breaths;

        // What breathes where a visitor came to rest is the patient only if it keeps the patient's rate.
        if (!chest.Exists || (chest.IsCovered && !IsSameRate(breaths.Bpm, place.Bpm)))
        {
            return null;
        }

        bool isLeap = Math.Abs(breaths.Bpm - place.Bpm ?? 0) > LeapShare * place.Bpm;
        bool isRegular = breaths.Bpm is not null && breaths.Regularity >= (isLeap ? NewRegularity : KnownRegularity);
        _leapSeconds = isLeap && isRegular ? _leapSeconds + 1 : 0;
        if (isRegular)
        {
            _lastRegular = field.Now;
            return isLeap && _leapSeconds < LeapSeconds ? null : Measurable(breaths.Bpm);
        }

        bool areBreaths = !place.HasMoved && breaths.DepthPixels / place.DepthPixels is > 0.4f and < 4;
        bool goOn = breaths.SecondsSinceSwing < Math.Min(60 / breaths.MeanBpm ?? 0, LongestIrregularPause);
        return areBreaths && goOn && field.Now - _lastRegular > IrregularSeconds + (60 / place.Bpm)
            ? Measurable(breaths.MeanBpm)
            : null;
    }

    private void NotePurity(ChestCandidate chest) =>
        _pureSeconds = Math.Clamp(
            _pureSeconds + (chest.Purity >= SwayGuard.PureShare ? 1 : -PureSeconds / 2),
            0,
            2 * PureSeconds
        );

    private double? Measurable(double? bpm)
    {
        bool isProven = bpm >= SwayGuard.SlowBpm || _pureSeconds >= PureSeconds;
        bool isSampled = field.StepSeconds <= LongestStepSeconds && 60 / bpm >= LeastStepsPerBreath * field.StepSeconds;
        return isProven && isSampled && bpm is >= LeastBpm and <= MostBpm ? bpm : null;
    }
}
