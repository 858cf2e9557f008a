namespace EdgeVitals.Core.Motion;

/// <summary>One connected movement, from its first step until it has rested: a turn, a walk, a waving hand.</summary>
internal sealed class Movement(BlockGrid grid)
{
    /// <summary>Blocks whose centre is this far out are at the zone's edge.</summary>
    public const double EdgeOutwardness = 0.72;

    /// <summary>The origin is what moved in this time. A walker covers two blocks in it.</summary>
    private const double OriginSeconds = 0.15;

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

    /// <summary>The blocks in which it went on for more than a jolt, such as that of a clock's hand.</summary>
    public BlockSet Sustained { get; private set; }

    /// <summary>The blocks at the zone's edge in which it was last seen.</summary>
    public BlockSet Exit { get; private set; }

    /// <summary>It came in through the zone's edge, or began on someone who did.</summary>
    public bool IsVisitor { get; set; }

    /// <summary>It ran into one of the other kind, so that it is not known whose it is.</summary>
    public bool IsMixed { get; private set; }

    public double Seconds => LastMoved - Began;

    public bool IsNew => Seconds <= OriginSeconds;

    public bool EndsAtTheEdge => !Exit.IsEmpty && _sinceExit.Count < StrayBlocks;

    public void Open(double now)
    {
        IsOpen = true;
        IsVisitor = IsMixed = false;
        Began = LastMoved = now;
        Origin = Touched = Sustained = Exit = _sinceExit = default;
    }

    /// <param name="blocks">All of it that moves in this step.</param>
    public void Add(BlockSet blocks, BlockSet displaced, double now)
    {
        LastMoved = now;
        Touched |= blocks;
        Sustained |= blocks & displaced;
        if (IsNew)
        {
            Origin |= blocks;
        }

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
    public void Swallow(Movement other)
    {
        IsMixed |= other.IsMixed || (other.IsVisitor != IsVisitor && other.Touched.Count >= StrayBlocks);
        Touched |= other.Touched;
        Sustained |= other.Sustained;
        other.IsOpen = false;
    }
}
