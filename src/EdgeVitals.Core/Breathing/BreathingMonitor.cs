using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Breathing;

/// <summary>
/// One body's breathing, wherever in a zone it shows: once a second a rate or the reason for having none, and the time
/// since the last breath.
/// </summary>
internal sealed class BreathingMonitor
{
    /// <summary>Under this is a stop with a breath now and then, and over the other a tremor.</summary>
    private const double LeastBpm = 2.5,
        MostBpm = 96;

    /// <summary>With fewer pictures to a breath, a fast rate would pass for a slow one.</summary>
    private const double LeastStepsPerBreath = 3,
        LongestStepSeconds = 0.26;

    /// <summary>
    /// A chest that is not known yet must have lain still this long, with this many intervals and this share of them
    /// agreeing.
    /// </summary>
    private const double NewStillSeconds = 12,
        NewRegularity = 0.75,
        KnownRegularity = 0.55;
    private const int NewIntervals = 4;

    /// <summary>
    /// And under this share of the blocks in and around it may be moving outright, as those of a swinging thing are.
    /// </summary>
    private const double CalmShare = 0.2;

    /// <summary>Someone who has just come in, and stands for a moment, is not taken for a patient.</summary>
    private const double NewcomerStillSeconds = 35;

    /// <summary>
    /// For this long after the first rate, a chest of clearly more merit can still turn out to be the patient's.
    /// </summary>
    private const double ProbationSeconds = 45,
        ClearlyMore = 1.4;

    /// <summary>Clear breaths without a rhythm get their plain count after this long.</summary>
    private const double IrregularSeconds = 12,
        LongestIrregularPause = 14;

    private const double AcquiringSeconds = 30,
        SettlingSeconds = 4;

    /// <summary>With this share of it under a visitor, a chest is hidden.</summary>
    private const double HiddenShare = 0.3;

    private const double SameRateShare = 0.15;

    /// <summary>
    /// A rate that is this far from the last must be regular and must persist: a pause and a sigh in a row look much
    /// like slow breathing.
    /// </summary>
    private const double LeapShare = 0.25;
    private const int LeapSeconds = 3;

    private readonly MotionField _field;
    private readonly MotionHistory _history;
    private readonly ChestFinder _finder;
    private double _began = double.NaN,
        _lastMoved = double.NegativeInfinity,
        _firstRate = double.NaN,
        _lastRegular,
        _withoutBreath;
    private double? _proposedBpm;
    private int _leapSeconds;

    public BreathingMonitor(MotionField field)
    {
        _field = field;
        _history = new MotionHistory(field);
        Place = new ChestPlace(field);
        _finder = new ChestFinder(field, _history, Place);
    }

    public ChestPlace Place { get; }

    /// <summary>Where other people were seen to breathe while the patient was being looked for.</summary>
    public BlockSet Others { get; private set; }

    /// <summary>How long nothing has breathed where the patient is, while it would have shown.</summary>
    public int SecondsWithoutBreath => (int)_withoutBreath;

    /// <summary>Since anything swung at the patient's place, a visitor over it included.</summary>
    public double SecondsSinceAnySwing =>
        _finder.Own.Exists ? _finder.Own.Breaths.SecondsSinceSwing : double.PositiveInfinity;

    /// <summary>Call after each picture that the field has read.</summary>
    public void Add()
    {
        _history.Add();
        if (_field.HasRestarted || double.IsNaN(_began))
        {
            _began = _field.Now;
            _withoutBreath = 0;
        }
    }

    /// <summary>The body is moving outright, which is a sign of life and hides its breaths.</summary>
    public void NoteMovement(BlockSet blocks)
    {
        if (Place.IsKnown)
        {
            Place.NoteMovement(blocks);
            _history.Clear(Place.Area);
        }

        _lastMoved = _field.Now;
        _withoutBreath = 0;
    }

    public void Forget()
    {
        Place.Forget();
        _history.Clear(_field.Grid.All);
        Others = default;
        _began = _firstRate = double.NaN;
        _withoutBreath = 0;
    }

    /// <summary>Call once a second.</summary>
    /// <param name="formerChest">
    /// Where the bed's patient lay before they left. Someone who lies down there is no passer-by.
    /// </param>
    public Vital Read(BreathingContext context, BlockSet formerChest = default)
    {
        bool isSearching = Place.DepthPixels == 0 || _field.Now - _firstRate < ProbationSeconds;
        _finder.Search(context, everywhere: isSearching);
        if (isSearching)
        {
            Others = _finder.Others;
        }

        ChestCandidate chest = Choose(isSearching);
        bool isNew = Place.DepthPixels == 0 || chest != _finder.Own;
        bool isHidden = Place.DepthPixels > 0 && Place.Chest.ShareIn(context.Covered) > HiddenShare;
        double? bpm = isNew ? RateOfNew(chest, formerChest) : RateOfKnown(chest);
        bool isAmbiguous = isNew && HasRival(chest);
        CountSecondWithoutBreath(isHidden);
        if (bpm is not { } rate || isAmbiguous)
        {
            return Vital.Silent(isHidden || (isAmbiguous && bpm is not null) ? VitalStatus.Ambiguous : Reason());
        }

        if (isNew)
        {
            Place.Forget();
            _firstRate = double.IsNaN(_firstRate) ? _field.Now : _firstRate;
        }

        Place.NoteBreathing(chest.IsCovered ? chest.Core : chest.Core - context.Covered, chest.Breaths, rate);
        _withoutBreath = Math.Min(_withoutBreath, Math.Min(chest.Breaths.SecondsSinceSwing, 2 * 60 / rate));
        return Vital.Measured(rate, 0.6 + (0.4 * chest.Breaths.Regularity));
    }

    private static bool IsSameRate(double? a, double? b) => Math.Abs(a - b ?? double.NaN) < SameRateShare * b;

    private ChestCandidate Choose(bool isSearching)
    {
        ChestCandidate own = _finder.Own;
        ChestCandidate best = _finder.Best;
        if (Place.DepthPixels == 0)
        {
            return best;
        }

        // Only a chest that is breathing gives way. One that has stopped must not be replaced by a visitor's.
        bool isOutdone =
            own.Breaths.Bpm is not null
            && !best.IsCovered
            && best.Breaths.Bpm is not null
            && best.Merit > ClearlyMore * own.Merit;
        return isSearching && isOutdone ? best : own;
    }

    private bool HasRival(ChestCandidate chest)
    {
        ChestCandidate rival = _finder.RunnerUp;
        return rival.Breaths.Bpm is not null
            && !IsSameRate(rival.Breaths.Bpm, chest.Breaths.Bpm)
            && ClearlyMore * rival.Merit > chest.Merit
            && 2 * rival.Core.Count > chest.Core.Count;
    }

    private double? RateOfNew(ChestCandidate chest, BlockSet formerChest)
    {
        bool isNewcomer = chest.IsCovered && !chest.Core.Overlaps(formerChest);
        bool isRegular = chest.Breaths is { Regularity: >= NewRegularity, Intervals: >= NewIntervals };
        bool isSettled = chest.StillSeconds >= (isNewcomer ? NewcomerStillSeconds : NewStillSeconds);
        bool isCalm = _field.Grid.Grow(chest.Core).ShareIn(_field.MovedWithin(SettlingSeconds)) < CalmShare;
        double? before = _proposedBpm;
        _proposedBpm = isRegular && isSettled && isCalm ? Measurable(chest.Breaths.Bpm) : null;
        _lastRegular = _field.Now;
        return IsSameRate(before, _proposedBpm) ? _proposedBpm : null;
    }

    private double? RateOfKnown(ChestCandidate chest)
    {
        Breaths breaths = chest.Breaths;

        // What breathes where a visitor came to rest is the patient only if it keeps the patient's rate.
        if (!chest.Exists || !Place.IsInView || (chest.IsCovered && !IsSameRate(breaths.Bpm, Place.Bpm)))
        {
            return null;
        }

        bool isLeap = Math.Abs(breaths.Bpm - Place.Bpm ?? 0) > LeapShare * Place.Bpm;
        bool isRegular = breaths.Bpm is not null && breaths.Regularity >= (isLeap ? NewRegularity : KnownRegularity);
        _leapSeconds = isLeap && isRegular ? _leapSeconds + 1 : 0;
        if (isRegular)
        {
            _lastRegular = _field.Now;
            return isLeap && _leapSeconds < LeapSeconds ? null : Measurable(breaths.Bpm);
        }

        bool areBreaths = !Place.HasMoved && breaths.DepthPixels / Place.DepthPixels is > 0.4f and < 4;
        bool goOn = breaths.SecondsSinceSwing < 60 / breaths.MeanBpm && _withoutBreath < LongestIrregularPause;
        return areBreaths && goOn && _field.Now - _lastRegular > IrregularSeconds + (60 / Place.Bpm)
            ? Measurable(breaths.MeanBpm)
            : null;
    }

    private double? Measurable(double? bpm)
    {
        bool isSampled =
            _field.StepSeconds <= LongestStepSeconds && 60 / bpm >= LeastStepsPerBreath * _field.StepSeconds;
        return isSampled && bpm is >= LeastBpm and <= MostBpm ? bpm : null;
    }

    private void CountSecondWithoutBreath(bool isHidden)
    {
        ChestCandidate chest = Place.DepthPixels > 0 ? _finder.Own : _finder.Best;
        bool isShaken = Math.Max(_finder.ShakePixels, _finder.HidingPixels) > Place.DepthPixels / 4;
        if (!isHidden && !isShaken && Place.IsInView && _field.StepSeconds <= LongestStepSeconds)
        {
            _withoutBreath++;
        }

        _withoutBreath = Math.Min(_withoutBreath, _finder.SecondsSinceShift);
        if (chest.Exists)
        {
            _withoutBreath = Math.Min(_withoutBreath, chest.Breaths.SecondsSinceSwing);
        }
    }

    private VitalStatus Reason()
    {
        if (_field.Now - _lastMoved < SettlingSeconds || _finder.ShakePixels > 0.03)
        {
            return VitalStatus.Motion;
        }

        if (Place.DepthPixels > 0 && !Place.IsInView)
        {
            return VitalStatus.NoSubject;
        }

        return _field.Now - Math.Max(_began, _lastMoved) < AcquiringSeconds
            ? VitalStatus.Acquiring
            : VitalStatus.WeakSignal;
    }
}
