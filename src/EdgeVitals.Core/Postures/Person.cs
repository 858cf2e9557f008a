using System.Numerics;

namespace EdgeVitals.Core.Postures;

/// <summary>Someone who is followed from look to look, and what their history says of how they are now.</summary>
internal sealed class Person
{
    /// <summary>Most real people who lie score over this, and folds of bedding do not.</summary>
    public const float PlainScore = 0.25f;

    /// <summary>Someone is on the floor after lying there this long. Picking something up takes less.</summary>
    private const double FloorSeconds = 8;

    /// <summary>And after this many looks have shown it, since a single skeleton can be wrong.</summary>
    private const int FloorLooks = 3;

    /// <summary>Nobody gets from lying to their feet within this time without being seen to sit.</summary>
    private const double RollSeconds = 3;

    /// <summary>An upright body that shifts by this many torso lengths walks, and so does not lie.</summary>
    private const float StepTorsos = 0.8f;

    /// <summary>A squat is half as high as standing. Below this share, someone lies towards or away from the camera.</summary>
    private const float FlatShare = 0.36f;

    /// <summary>Someone who lies stretched out is at least this share of the bed's length, though further away.</summary>
    private const float LaidOutShare = 0.4f;

    /// <summary>From the ceiling, a body that points this far from the way that standing ones lean is level.</summary>
    private const float LevelDegrees = 45;

    /// <summary>A torso that has risen towards the camera is shorter than this share of its length when lying.</summary>
    private const float FoldedShare = 0.8f;

    /// <summary>And its head has come this many torso lengths towards the feet.</summary>
    private const float FoldTorsos = 0.5f;

    /// <summary>A skeleton is exact enough to compare with from this score.</summary>
    private const float RestingScore = 0.35f;

    /// <summary>Sitting up takes less than this.</summary>
    private const double RiseSeconds = 8;

    private Skeleton? _resting;
    private double _restingAt;
    private Stance _lastLook;
    private Skeleton _lying;
    private double _lyingAt;
    private Vector2? _firstUpright;
    private bool _hasWalked;
    private bool _hasRolledOut;
    private float _stature;
    private int _plainLooks;
    private int _downLooks;

    /// <summary>False for a place in the roster that nobody holds.</summary>
    public bool IsPresent { get; private set; }

    public Skeleton Body { get; private set; }

    public double SeenAt { get; private set; }

    public int Sightings { get; private set; }

    /// <summary>The looks in a row that should have shown them, and did not.</summary>
    public int Misses { get; set; }

    /// <summary>They have not been missed in a whole round of views.</summary>
    public bool IsInSight => IsPresent && Misses < LookPlanner.Turns;

    /// <summary>It changes only when two looks in a row differ from it.</summary>
    public Stance Stance { get; private set; }

    /// <summary>They were first seen in the bed, with nobody having come in.</summary>
    public bool BeganInBed { get; private set; }

    public bool WasInBed { get; private set; }

    public bool WasUp { get; private set; }

    public double DownSince { get; private set; }

    /// <summary>They were seen to lie with their legs, and so are not someone who leans against the bed.</summary>
    public bool IsPlainlyDown => _plainLooks >= FloorLooks;

    /// <summary>More looks are needed to say how they are.</summary>
    public bool IsInDoubt => _lastLook != Stance || (Stance == Stance.Down && _downLooks < FloorLooks);

    public bool IsOnFloor(double now) =>
        IsPresent && Stance == Stance.Down && _downLooks >= FloorLooks && now - DownSince >= FloorSeconds;

    public void Begin(bool beganInBed)
    {
        IsPresent = true;
        BeganInBed = beganInBed;
        WasInBed = false;
        WasUp = false;
        _plainLooks = 0;
        Sightings = 0;
        Stance = Stance.Unclear;
        _lastLook = Stance.Unclear;
        _lyingAt = double.NegativeInfinity;
        _stature = 0;
        _resting = null;
        _downLooks = 0;
        ForgetSteps();
    }

    public void End() => IsPresent = false;

    public void See(Skeleton body, Stance stance, Mattress bed, double now)
    {
        Body = body;
        SeenAt = now;
        Sightings++;
        Misses = 0;
        if (stance.IsUpBesideBed())
        {
            stance = Reconsider(stance, bed);
        }
        else if (stance.IsInBed())
        {
            ForgetSteps();
            stance = stance == Stance.LyingInBed && HasFoldedUp(bed) ? Stance.SittingInBed : stance;
            NoteRest(stance);
            _lying = body;
            _lyingAt = stance == Stance.LyingInBed ? now : double.NegativeInfinity;
        }

        Stance = _lastLook != Stance || Sightings == 2 ? stance : Stance;
        _lastLook = stance;
        WasInBed |= Stance.IsInBed();
        WasUp |= Stance.IsUpBesideBed();
        CountDown(stance);
    }

    /// <summary>
    /// From the ceiling, sitting up shortens the torso and brings the head towards hips that stay. Sliding down the bed
    /// moves both.
    /// </summary>
    private bool HasFoldedUp(Mattress bed)
    {
        if (bed.Viewpoint != Viewpoint.Above || Body.Score < RestingScore || _resting is not { } resting)
        {
            return false;
        }

        float torsoSquared = resting.Torso.LengthSquared();
        float headShift = Vector2.Dot(resting.Top - Body.Top, resting.Torso) / torsoSquared;
        float hipShift = Vector2.Dot(resting.Hips.Place - Body.Hips.Place, resting.Torso) / torsoSquared;
        bool isShorter = Body.Torso.Length() < FoldedShare * resting.Torso.Length();
        bool isInLine = Directions.DegreesBetween(Body.Torso, resting.Torso) < LevelDegrees;
        return isShorter && isInLine && headShift > FoldTorsos && headShift > 2 * hipShift;
    }

    /// <summary>The pose is taken anew only now and then, so that a slow rise does not carry it along.</summary>
    private void NoteRest(Stance stance)
    {
        bool isDue = _resting is null || (SeenAt - _restingAt > RiseSeconds && IsAtRest());
        if (stance == Stance.LyingInBed && Body.Score >= RestingScore && isDue)
        {
            _resting = Body;
            _restingAt = SeenAt;
        }
    }

    private bool IsAtRest() => Vector2.Distance(Body.Top, _lying.Top) < Body.Torso.Length() / 10;

    private void CountDown(Stance stance)
    {
        if (stance == Stance.Down)
        {
            DownSince = _downLooks++ == 0 ? SeenAt : DownSince;
            _plainLooks += Body.HasLegs && Body.Score >= PlainScore ? 1 : 0;
        }
        else if (Stance != Stance.Down)
        {
            _downLooks = 0;
            _plainLooks = 0;
        }
    }

    private void ForgetSteps()
    {
        _firstUpright = null;
        _hasWalked = false;
        _hasRolledOut = false;
    }

    /// <summary>A body that looks upright may be lying with its head away from the camera.</summary>
    private Stance Reconsider(Stance stance, Mattress bed)
    {
        float torso = Body.Torso.Length();
        if (_firstUpright is null)
        {
            // Getting up lifts the shoulders in the picture, and falling out does not.
            bool hasRisen = Body.Shoulders.Place.Y < _lying.Shoulders.Place.Y - (torso / 4);
            _hasRolledOut = SeenAt - _lyingAt <= RollSeconds && !hasRisen;
        }

        // A body that rolls out is still on its way for a moment.
        bool isFalling = _hasRolledOut && SeenAt - _lyingAt <= RollSeconds;
        _firstUpright = isFalling ? Body.Centre : _firstUpright ?? Body.Centre;
        _hasWalked |= Vector2.Distance(Body.Centre, _firstUpright.Value) > StepTorsos * torso;

        float height = Body.Most.Y - Body.Least.Y;
        bool isFlat = bed.Viewpoint != Viewpoint.Above && Body.Ankles.IsSeen && height < FlatShare * _stature;
        _stature = stance == Stance.Standing && !isFlat ? height : _stature;
        bool isClearOfBed = bed.DistanceTo(Body.Centre) > 0 && bed.DistanceTo(Body.Hips.Place) > 0;
        bool isLaidOut = Vector2.Distance(Body.Top, Body.Feet) > LaidOutShare * bed.Length;
        bool isLevel =
            bed.IsUprightFromAbove && Directions.DegreesBetween(Body.Torso, bed.UpAt(Body.Centre)) > LevelDegrees;
        return isClearOfBed && (isFlat || ((_hasRolledOut || isLevel) && isLaidOut && !_hasWalked))
            ? Stance.Down
            : stance;
    }
}
