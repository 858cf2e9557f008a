namespace EdgeVitals.Core.Motion;

/// <summary>One connected movement, from its first step until it has rested: a turn, a walk, a waving hand.</summary>
internal sealed class Movement(BlockGrid grid)
{
    /// <summary>Blocks whose centre is this far out are at the zone's edge.</summary>
    public const double EdgeOutwardness = 0.72;

    private const double EarlySeconds = 0.7;

    /// <summary>
    /// Fewer blocks than this may still settle after a movement has left, or be swallowed by another without mixing
    /// with it.
    /// </summary>
    private const int StrayBlocks = 5;

    private BlockSet _sinceExit;

    public bool IsOpen { get; set; }

    public double Began { get; private set; }

    public double LastMoved { get; private set; }

    public BlockSet Origin { get; private set; }

    public BlockSet Touched { get; private set; }

    /// <summary>
    /// What it touched at first. A body moves all at once; a thing that is laid on it comes from elsewhere.
    /// </summary>
    public BlockSet Early { get; private set; }

    /// <summary>The blocks at the zone's edge in which it was last seen.</summary>
    public BlockSet Exit { get; private set; }

    /// <summary>All of it that was moving when it first reached the zone's edge.</summary>
    public BlockSet AtTheEdge { get; private set; }

    /// <summary>It came in through the zone's edge, or began on someone who did.</summary>
    public bool IsVisitor { get; set; }

    /// <summary>It ran into one of the other kind, so that it is not known whose it is.</summary>
    public bool IsMixed { get; private set; }

    public double Seconds => LastMoved - Began;

    public bool EndsAtTheEdge => !Exit.IsEmpty && _sinceExit.Count < StrayBlocks;

    public void Open(double now, BlockSet origin)
    {
        IsOpen = true;
        IsVisitor = IsMixed = false;
        Began = LastMoved = now;
        Origin = Early = Touched = origin;
        AtTheEdge = Exit = _sinceExit = default;
    }

    /// <param name="blocks">All of it that moves in this step.</param>
    public void Add(BlockSet blocks, double now)
    {
        LastMoved = now;
        Touched |= blocks;
        Early |= Seconds <= EarlySeconds ? blocks : default;

        AtTheEdge = AtTheEdge.IsEmpty && blocks.Overlaps(grid.Rim) ? blocks : AtTheEdge;
        if (blocks.Overlaps(grid.Rim) && grid.Outwardness(blocks) > EdgeOutwardness)
        {
            Exit = (EndsAtTheEdge ? Exit : default) | (blocks & grid.Rim);
            _sinceExit = default;
        }
        else
        {
            _sinceExit |= blocks;
        }
    }

    /// <summary>Takes in a smaller movement that it has run into.</summary>
    /// <param name="body">Where the patient is known to lie.</param>
    public void Swallow(Movement other, BlockSet body)
    {
        // A visitor's shadow may move before they do.
        Movement inner = IsVisitor ? other : this;
        if (
            other.IsVisitor != IsVisitor
            && Math.Abs(other.Began - Began) <= EarlySeconds
            && !inner.Early.Overlaps(body)
        )
        {
            IsVisitor = true;
            other.IsVisitor = true;
        }

        IsMixed |= other.IsMixed || (other.IsVisitor != IsVisitor && other.Touched.Count >= StrayBlocks);
        Touched |= other.Touched;
        Early |= other.Began - Began <= EarlySeconds ? other.Early : default;
        other.IsOpen = false;
    }
}
