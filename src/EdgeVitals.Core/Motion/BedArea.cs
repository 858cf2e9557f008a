using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Motion;

/// <summary>The blocks of a zone that show the mattress. Without an outline, the zone's edge is the bed's.</summary>
internal sealed class BedArea
{
    /// <summary>
    /// What lies this far out, or half as far with this share on the rim, is a curtain or the next bed.
    /// </summary>
    private const double MostOutward = 0.7;
    private const double RimShare = 0.25;

    /// <summary>Seen from the side, most of someone who sits in the bed is above its outline.</summary>
    private const double HeldShare = 0.15;

    private readonly BlockGrid _grid;

    /// <param name="outline">In pixels; null if the bed has none.</param>
    public BedArea(BlockGrid grid, Polygon? outline)
    {
        _grid = grid;
        HasOutline = outline is not null;
        foreach (int block in grid.All)
        {
            Box box = grid.BoxOf(block);
            Mattress |= outline?.Contains(box.CentreX, box.CentreY) ?? true ? BlockSet.Of(block) : default;
        }

        // An outline that is smaller than a block says no more than the zone does.
        Mattress = Mattress.IsEmpty ? grid.All : Mattress;
        Near = grid.Grow(Mattress);
    }

    public bool HasOutline { get; }

    public BlockSet Mattress { get; }

    /// <summary>The mattress and the blocks that touch it, into which bedding and elbows reach.</summary>
    public BlockSet Near { get; }

    /// <summary>Whether a chest in these blocks is in the bed, and not on the floor or in a chair.</summary>
    public bool Holds(BlockSet chest) => chest.ShareIn(Near) >= 0.5 && chest.ShareIn(Mattress) >= HeldShare;

    /// <summary>Whether these blocks lie where a zone takes in its surroundings. An outline settles that.</summary>
    public bool IsAtTheEdge(BlockSet blocks)
    {
        double outward = _grid.Outwardness(blocks);
        bool isOutward = outward > MostOutward || (outward > MostOutward / 2 && blocks.ShareIn(_grid.Rim) > RimShare);
        return isOutward && !(HasOutline && blocks.ShareIn(Mattress) > 0.8);
    }
}
