using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Breathing;

/// <summary>
/// One body's breathing, wherever in a bed it shows: once a second a rate or the reason for having none, and what the
/// chest's place shows.
/// </summary>
internal sealed class BreathingMonitor
{
    /// <summary>
    /// For this long after the first rate, a chest of clearly more merit can turn out to be the patient's.
    /// </summary>
    private const double ProbationSeconds = 45;
    private const double ClearlyMore = 1.4;

    private const double AcquiringSeconds = 30;
    private const double SettlingSeconds = 4;
    private const double TurnSeconds = 2.5;
    private const double RecentSeconds = 15;

    /// <summary>One gasp may be a cough or a sigh. Two give no number, and three are the danger itself.</summary>
    private const int DoubtfulGasps = 2;
    private const int SureGasps = 3;

    private readonly MotionField _field;
    private readonly CameraMotion _camera;
    private readonly MotionHistory _history;
    private readonly ChestFinder _finder;
    private readonly ChestWitness _witness;
    private readonly RateGate _gate;
    private double _began = double.NaN;
    private double _lastMoved = double.NegativeInfinity;
    private double _firstRate = double.NaN;
    private double _lastStill = double.NegativeInfinity;
    private double _lastRate;
    private int _stillSeconds;

    /// <summary>
    /// Since the last rate there was a pause or a long gap; and after it the chest's place looked different.
    /// </summary>
    private bool _wasUnwatched;
    private bool _isDisplaced;

    public BreathingMonitor(MotionField field, BedArea bed)
    {
        _field = field;
        _camera = new CameraMotion(field);
        _history = new MotionHistory(field, _camera);
        Place = new ChestPlace(field.Grid);
        _finder = new ChestFinder(field, bed, _history, Place);
        _witness = new ChestWitness(field, _history, Place);
        _gate = new RateGate(field, Place);
    }

    public ChestPlace Place { get; }

    /// <summary>As of the last <see cref="Read"/>.</summary>
    public ChestSight Sight { get; private set; }

    /// <summary>The last rate, unless it is too old to go by.</summary>
    public double? RecentBpm => Place.Bpm > 0 && _field.Now - _lastRate < RecentSeconds ? Place.Bpm : null;

    /// <summary>Where other people were seen to breathe while the patient was being looked for.</summary>
    public BlockSet Others { get; private set; }

    private bool IsChestMoving =>
        Place.Chest.ShareIn(_field.Moving) > 0.5 || (Place.IsKnown && _field.Now - _lastMoved < SettlingSeconds);

    /// <summary>Call after each picture that the field has read.</summary>
    public void Add()
    {
        // Until the chest is known, a torso that fills the picture cannot be told from the room.
        _camera.Update(Place.IsKnown ? _field.Grid.All - Place.Chest : default);
        Place.IsShaken = _camera.IsMoving;
        _history.Add();
        if (double.IsNaN(_began) || _field.StepSeconds > MotionHistory.LongestGapSeconds)
        {
            _began = _field.Now;
            _wasUnwatched = true;
        }
    }

    /// <summary>The patient's place is moving outright, which hides their breaths.</summary>
    /// <param name="beganOnTheBody">Otherwise it may be something that comes over them.</param>
    public void NoteMovement(Movement movement, bool beganOnTheBody)
    {
        // A shift in the seat leaves the chest much as it was. After a turn, its past would only mislead.
        bool isTurn = movement.Seconds > TurnSeconds && movement.LastMoved > _lastMoved;
        NoteChange(movement.Touched, forgetsPast: isTurn);
        _lastMoved = movement.LastMoved;
        if (beganOnTheBody)
        {
            _witness.NoteOwnMovement(movement.Began);
        }
    }

    /// <summary>Someone else has changed these blocks, and the patient may now lie anywhere among them.</summary>
    public void NoteCover(BlockSet blocks)
    {
        NoteChange(blocks, forgetsPast: true);
        _lastMoved = _field.Now;
    }

    /// <summary>No chest has been found, but a pulse shows that one is in these blocks.</summary>
    public void Suppose(BlockSet chest) => Place.Suppose(chest);

    /// <summary>Whether something in these blocks moves as a living body does.</summary>
    public bool Swings(BlockSet blocks)
    {
        int stirring = 0;
        foreach (int block in blocks)
        {
            stirring += _history.Stirs(block) ? 1 : 0;
        }

        return stirring > blocks.Count / 4;
    }

    public void Forget()
    {
        Place.Forget();
        _finder.ForgetOwn();
        _witness.Forget();
        _history.Clear(_field.Grid.All);
        Others = default;
        _isDisplaced = false;
        _began = double.NaN;
        _firstRate = double.NaN;
    }

    /// <summary>Call once a second.</summary>
    /// <param name="formerChest">
    /// Where the patient lay before they left. Whoever lies down there is no passer-by.
    /// </param>
    public Vital Read(BreathingContext context, BlockSet formerChest = default)
    {
        _witness.Look(context.Covered, _finder.Own.Breaths.Bpm);
        if (_witness.Sight == ChestSight.Hidden && !Place.Chest.Overlaps(context.Covered))
        {
            SeekAnew();
        }

        _lastStill = _witness.Sight == ChestSight.Still && Place.DepthPixels > 0 ? _field.Now : _lastStill;
        Place.HasRested = _field.Now - _lastStill < 2 * RecentSeconds;
        bool isSearching = Place.DepthPixels == 0 || _field.Now - _firstRate < ProbationSeconds;
        _finder.Search(context, everywhere: isSearching);
        Others = isSearching ? _finder.Others : Others;
        Sight =
            _isDisplaced && _witness.Sight != ChestSight.Moving ? ChestSight.Hidden
            : _finder.Gasps >= SureGasps && _witness.Sight == ChestSight.Moving ? ChestSight.Gasping
            : _witness.Sight;

        ChestCandidate chest = Choose(isSearching);
        bool isNew = Place.DepthPixels == 0 || chest != _finder.Own;
        double? bpm = isNew
            ? _gate.RateOfNew(chest, isNewcomer: chest.IsCovered && !chest.Core.Overlaps(formerChest))
            : _gate.RateOfKnown(chest);

        // A rhythm on a chest that has lain still for a whole breath of it is a lens, a lamp or the heart.
        _stillSeconds =
            Sight is ChestSight.Moving or ChestSight.Hidden || isNew
                ? 0
                : _stillSeconds + (Sight == ChestSight.Still ? 1 : 0);
        bool isUnseen =
            _stillSeconds > 60 / bpm || (_stillSeconds > 0 && Place.IsShaken && !RateGate.IsSameRate(bpm, Place.Bpm));
        if (
            bpm is not { } rate
            || _finder.Gasps >= DoubtfulGasps
            || isUnseen
            || IsChestMoving
            || !HasSwungSinceMoving(chest)
        )
        {
            return Vital.Silent(Reason(context.Covered));
        }

        if (isNew && HasRival(chest))
        {
            return Vital.Silent(VitalStatus.Ambiguous);
        }

        Adopt(chest, rate, isNew, context.Covered);
        return Vital.Measured(rate, 0.6 + (0.4 * chest.Breaths.Regularity));
    }

    private void NoteChange(BlockSet blocks, bool forgetsPast)
    {
        _witness.NoteCover();
        if (Place.IsKnown)
        {
            Place.NoteMovement(blocks);
        }

        if (forgetsPast)
        {
            _history.Clear(Place.Area);
            _finder.ForgetOwn();
        }
    }

    /// <summary>
    /// The place shows something else. If that came about unseen, the patient may be anywhere in the bed.
    /// </summary>
    private void SeekAnew()
    {
        if (_wasUnwatched && Place.DepthPixels > 0)
        {
            Forget();
            _isDisplaced = true;
        }
        else
        {
            Place.NoteMovement(Place.Chest);
        }
    }

    private void Adopt(ChestCandidate chest, double rate, bool isNew, BlockSet covered)
    {
        _lastRate = _field.Now;
        _wasUnwatched = false;
        _isDisplaced = false;
        if (isNew)
        {
            Place.Forget();
            _finder.ForgetOwn();
            _firstRate = double.IsNaN(_firstRate) ? _field.Now : _firstRate;
        }
        else
        {
            _finder.KeepOwn();
        }

        BlockSet blocks = chest.IsCovered ? chest.Core : chest.Core - covered;
        _witness.NoteBreathing(blocks, chest.Breaths.DepthPixels);
        Place.NoteBreathing(blocks.IsEmpty ? chest.Core : blocks, chest.Breaths.DepthPixels, rate);
    }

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
            (own.Breaths.Bpm is not null || (Sight == ChestSight.Moving && _finder.IsOneBody(best, own)))
            && !best.IsCovered
            && best.Breaths.Bpm is not null
            && _finder.Outranks(best, own, ClearlyMore);
        return isSearching && isOutdone ? best : own;
    }

    /// <summary>The breaths before a movement do not show that anyone is still there after it.</summary>
    private bool HasSwungSinceMoving(ChestCandidate chest) =>
        !Place.HasMoved || chest.Breaths.SecondsSinceSwing < _field.Now - _lastMoved - 1;

    private bool HasRival(ChestCandidate chest)
    {
        ChestCandidate rival = _finder.RunnerUp;
        return rival.Breaths.Bpm is not null
            && !RateGate.IsSameRate(rival.Breaths.Bpm, chest.Breaths.Bpm)
            && ClearlyMore * rival.Merit > chest.Merit
            && 2 * rival.Core.Count > chest.Core.Count;
    }

    private VitalStatus Reason(BlockSet visitors)
    {
        if (_field.Now - _lastMoved < SettlingSeconds || IsChestMoving || _finder.ShakePixels > 0.03)
        {
            return VitalStatus.Motion;
        }

        if (Sight == ChestSight.Hidden && Place.DepthPixels > 0)
        {
            return Place.Chest.Overlaps(visitors) ? VitalStatus.Ambiguous : VitalStatus.NoSubject;
        }

        return _field.Now - Math.Max(_began, _lastMoved) < AcquiringSeconds
            ? VitalStatus.Acquiring
            : VitalStatus.WeakSignal;
    }
}
