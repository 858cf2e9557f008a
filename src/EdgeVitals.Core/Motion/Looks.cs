using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Motion;

/// <summary>
/// What some blocks looked like once, so as to tell later whether they show the same things. A change of light, or a
/// shift of a pixel or two, leaves them the same.
/// </summary>
internal sealed class Looks(MotionField field)
{
    private const int Cells = BlockGrid.CellsPerBlock;

    /// <summary>Two looks differ when this share of their detail is not common to them.</summary>
    private const float DifferingShare = 0.3f;

    private readonly float[] _cells = new float[field.Grid.Count * Cells];
    private BlockSet _taken;

    public void Take(BlockSet blocks)
    {
        _taken |= blocks;
        foreach (int block in blocks)
        {
            field[block].Look.CopyTo(_cells.AsSpan(block * Cells, Cells));
        }
    }

    public void Forget() => _taken = default;

    /// <summary>Those of the blocks that no longer look as they did when they were taken.</summary>
    public BlockSet Changed(BlockSet blocks)
    {
        BlockSet changed = default;
        Span<float> then = stackalloc float[Cells];
        foreach (int block in blocks & _taken)
        {
            ReadOnlySpan<float> now = field[block].Look;
            _cells.AsSpan(block * Cells, Cells).CopyTo(then);
            float gain = (Vectors.Sum(now) + Cells) / (Vectors.Sum(then) + Cells);
            Vectors.Scale(then, gain);
            float detail = BlockTemplate.Spread(now) + BlockTemplate.Spread(then);
            Vectors.Mix(then, 1, now, -1);
            float floor = BlockMotion.Floor(now, field.Noise) * Math.Max(1, gain * gain / 4);
            if (BlockTemplate.Spread(then) > floor + (DifferingShare * detail))
            {
                changed |= BlockSet.Of(block);
            }
        }

        return changed;
    }
}
