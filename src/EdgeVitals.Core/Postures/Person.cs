namespace EdgeVitals.Core.Postures;

/// <summary>Someone who is followed from look to look.</summary>
internal sealed class Person
{
    /// <summary>Most real people who lie score over this, and folds of bedding do not.</summary>
    public const float PlainScore = 0.25f;

    /// <summary>Someone is on the floor after lying there this long. Picking something up takes less.</summary>
    private const double FloorSeconds = 8;

    /// <summary>And after this many looks have shown it, since a single skeleton can be wrong.</summary>
    private const int FloorLooks = 3;

    private BedHistory _inBed;
    private FloorHistory _besideBed;
    private Stance _lastLook;
    private int _downLooks;
    private int _plainLooks;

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

    /// <summary>The bed is theirs: they lay in it, or were first seen in it with nobody having come in.</summary>
    public bool OwnsBed { get; set; }

    public bool WasInBed { get; private set; }

    public bool WasUp { get; private set; }

    public double DownSince { get; private set; }

    /// <summary>They were seen to lie with their legs, and so are not someone who leans against the bed.</summary>
    public bool IsPlainlyDown => _plainLooks >= FloorLooks;

    /// <summary>More looks are needed to say how they are.</summary>
    public bool IsInDoubt => _lastLook != Stance || (Stance == Stance.Down && _downLooks < FloorLooks);

    public bool IsOnFloor(double now) =>
        IsPresent && Stance == Stance.Down && _downLooks >= FloorLooks && now - DownSince >= FloorSeconds;

    public void Begin(bool ownsBed)
    {
        IsPresent = true;
        OwnsBed = ownsBed;
        WasInBed = false;
        WasUp = false;
        Sightings = 0;
        Stance = Stance.Unclear;
        _lastLook = Stance.Unclear;
        _inBed = default;
        _besideBed = default;
        _downLooks = 0;
        _plainLooks = 0;
    }

    public void End() => IsPresent = false;

    /// <param name="stance">As this one skeleton shows it.</param>
    public void See(Skeleton body, Stance stance, Mattress bed, double now)
    {
        Body = body;
        SeenAt = now;
        Sightings++;
        Misses = 0;
        if (stance.IsInBed())
        {
            stance = _inBed.Reconsider(body, stance, bed, now);
            _besideBed = default;
        }
        else if (stance.IsUpBesideBed())
        {
            stance = _besideBed.Reconsider(body, stance, bed, _inBed.CouldBeRollingOut(body, now));
        }

        Stance = _lastLook != Stance ? stance : Stance;
        _lastLook = stance;
        OwnsBed |= Stance == Stance.LyingInBed;
        WasInBed |= Stance.IsInBed();
        WasUp |= Stance.IsUpBesideBed();
        CountDown(stance);
    }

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
}
