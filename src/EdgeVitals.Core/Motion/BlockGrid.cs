using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Motion;

/// <summary>
/// A zone cut into about 200 square blocks of 8x8 cells, whatever its size. A zone too small for one block has none.
/// </summary>
internal sealed class BlockGrid
{
    public const int CellsAcross = 8,
        CellsPerBlock = CellsAcross * CellsAcross;

    /// <summary>16x12 at 640x480: a chest seen from the ceiling then covers some twenty.</summary>
    private const int WantedBlocks = 192;

    private readonly BlockSet[] _neighbours;

    public BlockGrid(Box zone)
    {
        int width = (int)zone.Width,
            height = (int)zone.Height;
        CellPixels = Math.Max(1, (int)Math.Round(Math.Sqrt((double)width * height / (WantedBlocks * CellsPerBlock))));
        while (width / BlockPixels * (height / BlockPixels) > BlockSet.Capacity)
        {
            CellPixels++;
        }

        Columns = width / BlockPixels;
        Rows = height / BlockPixels;
        Left = (int)zone.X + (width % BlockPixels / 2);
        Top = (int)zone.Y + (height % BlockPixels / 2);
        All = Inside(new Box(Left, Top, Columns * BlockPixels, Rows * BlockPixels));
        _neighbours = [.. Enumerable.Range(0, Count).Select(block => Inside(BoxOf(block).Grown(BlockPixels)))];
        Rim = All - Inside(BoundsOf(All).Grown(-BlockPixels));
    }

    public int CellPixels { get; }

    public int BlockPixels => CellPixels * CellsAcross;

    public int Columns { get; }

    public int Rows { get; }

    public int Count => Columns * Rows;

    public int Left { get; }

    public int Top { get; }

    public BlockSet All { get; }

    /// <summary>The outermost blocks, through which everyone comes and goes.</summary>
    public BlockSet Rim { get; }

    public Box BoxOf(int block) =>
        new(Left + (block % Columns * BlockPixels), Top + (block / Columns * BlockPixels), BlockPixels, BlockPixels);

    /// <summary>The blocks whose centres lie in a box.</summary>
    public BlockSet Inside(Box box)
    {
        BlockSet blocks = default;
        for (int block = 0; block < Count; block++)
        {
            Box own = BoxOf(block);
            if (box.Contains(own.CentreX, own.CentreY))
            {
                blocks |= BlockSet.Of(block);
            }
        }

        return blocks;
    }

    /// <summary>The blocks that a box reaches into.</summary>
    public BlockSet Under(Box box) => Inside(box.Grown(BlockPixels / 2.0));

    /// <summary>The blocks, and all that lie within so many steps of one. A step may be diagonal.</summary>
    public BlockSet Grow(BlockSet blocks, int steps = 1)
    {
        for (int step = 0; step < steps; step++)
        {
            foreach (int block in blocks)
            {
                blocks |= _neighbours[block];
            }
        }

        return blocks;
    }

    /// <summary>
    /// Those of <paramref name="within"/> that can be reached from the seed in strides of up to
    /// <paramref name="reach"/> blocks.
    /// </summary>
    public BlockSet Connected(BlockSet seed, BlockSet within, int reach)
    {
        BlockSet found = seed & within;
        for (BlockSet front = seed; !front.IsEmpty; found |= front)
        {
            front = (Grow(front, reach) & within) - found;
        }

        return found;
    }

    public Box BoundsOf(BlockSet blocks)
    {
        double left = double.MaxValue,
            top = double.MaxValue,
            right = 0,
            bottom = 0;
        foreach (int block in blocks)
        {
            Box box = BoxOf(block);
            left = Math.Min(left, box.X);
            top = Math.Min(top, box.Y);
            right = Math.Max(right, box.X + box.Width);
            bottom = Math.Max(bottom, box.Y + box.Height);
        }

        return blocks.IsEmpty ? default : new Box(left, top, right - left, bottom - top);
    }

    /// <summary>The share of the zone that lies within the blocks' bounds.</summary>
    public double SpannedShare(BlockSet blocks)
    {
        Box bounds = BoundsOf(blocks);
        return bounds.Width * bounds.Height / (Math.Max(1, Count) * BlockPixels * BlockPixels);
    }

    public (double X, double Y) CentreOf(BlockSet blocks)
    {
        double x = 0,
            y = 0;
        foreach (int block in blocks)
        {
            x += BoxOf(block).CentreX;
            y += BoxOf(block).CentreY;
        }

        int count = Math.Max(1, blocks.Count);
        return (x / count, y / count);
    }

    /// <summary>How far out the blocks' centre lies: 0 in the middle of the zone, 1 on its edge.</summary>
    public double Outwardness(BlockSet blocks)
    {
        (double x, double y) = CentreOf(blocks);
        double across = ((x - Left) / (Columns * BlockPixels)) - 0.5,
            down = ((y - Top) / (Rows * BlockPixels)) - 0.5;
        return 2 * Math.Max(Math.Abs(across), Math.Abs(down));
    }

    /// <summary>The distance between the centres of two sets, in blocks.</summary>
    public double Distance(BlockSet a, BlockSet b)
    {
        (double X, double Y) from = CentreOf(a),
            to = CentreOf(b);
        return double.Hypot(from.X - to.X, from.Y - to.Y) / BlockPixels;
    }
}
