namespace EdgeVitals.Core.Motion;

/// <summary>
/// Groups the moving blocks into movements, tells a visitor's from the patient's, and knows which blocks visitors
/// cover.
/// </summary>
internal sealed class MovementTracker(MotionField field)
{
    /// <summary>A movement has ended after this long.</summary>
    private const double RestSeconds = 1.5;

    /// <summary>Blocks this near each other move for one reason.</summary>
    private const int ReachBlocks = 2;

    private const int MaxMovements = 8;

    /// <summary>After a longer gap, nothing is known of who is where.</summary>
    private const double UnwatchedSeconds = 6;

    /// <summary>
    /// A block that keeps moving for this long, with no longer gaps than these, may show a fan or a curtain.
    /// </summary>
    private const double FixtureSeconds = 26,
        FixtureGapSeconds = 8;

    private readonly Movement[] _movements =
    [
        .. Enumerable.Range(0, MaxMovements).Select(_ => new Movement(field.Grid)),
    ];
    private readonly double[] _busySince = new double[field.Grid.Count];
    private readonly Looks _rest = new(field);
    private BlockSet _visited;
    private BlockSet _busy;

    /// <summary>All movements; those that are under way are open.</summary>
    public ReadOnlySpan<Movement> Movements => _movements;

    /// <summary>The blocks in which someone who came in is moving, or has come to rest. Up to a second old.</summary>
    public BlockSet Covered { get; private set; }

    /// <summary>The blocks that people who came in have passed through.</summary>
    public BlockSet Visited => _visited;

    /// <summary>The blocks that never rest for long.</summary>
    public BlockSet Fixtures { get; private set; }

    /// <summary>Call after each picture that the field has read.</summary>
    /// <param name="body">Where the patient is known to lie.</param>
    public void Update(BlockSet body)
    {
        if (field.StepSeconds > UnwatchedSeconds)
        {
            Array.ForEach(_movements, movement => movement.IsOpen = false);
            _visited = default;
            Covered = default;
        }

        BlockSet moving = field.Moving - (Fixtures - body);
        if (moving.IsEmpty)
        {
            return;
        }

        // What moves now is joined through what has just moved, so that a body's two edges are one movement.
        BlockSet recent = moving | (field.MovedWithin(RestSeconds) & TouchedByOpenMovements());
        foreach (int block in moving)
        {
            if (moving.Contains(block))
            {
                BlockSet group = field.Grid.Connected(BlockSet.Of(block), recent, ReachBlocks);
                Assign(group & moving, group, body);
                moving -= group;
            }
        }
    }

    /// <summary>Closes one movement that has come to rest, and gives it; null if none has.</summary>
    public Movement? TakeEnded()
    {
        foreach (Movement movement in _movements)
        {
            if (movement.IsOpen && field.Now - movement.LastMoved > RestSeconds)
            {
                movement.IsOpen = false;
                return movement;
            }
        }

        return null;
    }

    /// <summary>Call once a second.</summary>
    public void Survey()
    {
        Covered = Changed(_visited) | (field.MovedWithin(RestSeconds) & _visited);
        BlockSet open = TouchedByOpenMovements();
        if (Covered.IsEmpty)
        {
            _visited &= open;
        }

        _rest.Take(field.Grid.All - _visited - open - field.Spoilt);
        FindFixtures();
    }

    /// <summary>Those of the blocks that no longer look as they did before they were moved or visited.</summary>
    public BlockSet Changed(BlockSet blocks) => _rest.Changed(blocks);

    /// <summary>
    /// Whoever has come to rest in these blocks is not in the bed, and counts as a visitor from now on.
    /// </summary>
    public void Disown(BlockSet blocks) => _visited |= blocks;

    /// <summary>No visitor covers these blocks, nor any that were reached on the same way in.</summary>
    /// <returns>The blocks that are freed, and that do not look as they did before the visit.</returns>
    public BlockSet Release(BlockSet blocks)
    {
        BlockSet visit = field.Grid.Connected(blocks, _visited, reach: 1);
        _visited -= visit;
        Covered -= visit;
        return Changed(visit);
    }

    private BlockSet TouchedByOpenMovements()
    {
        BlockSet touched = default;
        foreach (Movement movement in _movements)
        {
            touched |= movement.IsOpen ? movement.Touched : default;
        }

        return touched;
    }

    private void Assign(BlockSet moving, BlockSet group, BlockSet body)
    {
        Movement? owner = null;
        foreach (Movement movement in _movements)
        {
            if (
                movement.IsOpen
                && movement.Touched.Overlaps(group - (movement.LastMoved == field.Now ? moving : default))
            )
            {
                owner = owner is null ? movement : Merge(owner, movement, body);
            }
        }

        owner ??= OpenMovement(field.OriginOf(moving), body);
        if (owner is null)
        {
            return;
        }

        owner.Add(moving, field.Now);
        if (owner.IsVisitor)
        {
            _visited |= owner.Touched;
        }
    }

    private static Movement Merge(Movement a, Movement b, BlockSet body)
    {
        (Movement larger, Movement smaller) = a.Touched.Count >= b.Touched.Count ? (a, b) : (b, a);
        larger.Swallow(smaller, body);
        return larger;
    }

    private Movement? OpenMovement(BlockSet origin, BlockSet body)
    {
        Movement? free = Array.Find(_movements, movement => !movement.IsOpen);
        free?.Open(field.Now, origin);
        free?.IsVisitor = CameIn(origin, body);
        return free;
    }

    private bool CameIn(BlockSet origin, BlockSet body)
    {
        bool isAtTheEdge = origin.Overlaps(field.Grid.Rim) && field.Grid.Outwardness(origin) > Movement.EdgeOutwardness;
        bool isOnAVisitor = origin.ShareIn(Covered | (field.Grid.Grow(Covered) - body)) >= 0.5;
        return isOnAVisitor || (isAtTheEdge && origin.ShareIn(body) < 0.5);
    }

    private void FindFixtures()
    {
        BlockSet busy = field.MovedWithin(FixtureGapSeconds);
        foreach (int block in busy - _busy)
        {
            _busySince[block] = field.Now;
        }

        _busy = busy;
        Fixtures = default;
        foreach (int block in busy)
        {
            if (field.Now - _busySince[block] > FixtureSeconds)
            {
                Fixtures |= BlockSet.Of(block);
            }
        }
    }
}
