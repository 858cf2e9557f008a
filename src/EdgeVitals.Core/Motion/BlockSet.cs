namespace EdgeVitals.Core.Motion;

/// <summary>
/// Some of a <see cref="BlockGrid"/>'s blocks, by number. It is a plain value, so working with it allocates nothing.
/// </summary>
internal readonly record struct BlockSet(UInt128 Low, UInt128 High)
{
    public const int Capacity = 2 * Half;

    private const int Half = 128;

    public int Count => (int)(UInt128.PopCount(Low) + UInt128.PopCount(High));

    public bool IsEmpty => (Low | High) == 0;

    public static BlockSet operator |(BlockSet a, BlockSet b) => new(a.Low | b.Low, a.High | b.High);

    public static BlockSet operator &(BlockSet a, BlockSet b) => new(a.Low & b.Low, a.High & b.High);

    public static BlockSet operator -(BlockSet a, BlockSet b) => new(a.Low & ~b.Low, a.High & ~b.High);

    public static BlockSet Of(int block) =>
        block < Half ? new(UInt128.One << block, 0) : new(0, UInt128.One << (block - Half));

    public bool Contains(int block) => Overlaps(Of(block));

    public bool Overlaps(BlockSet other) => !(this & other).IsEmpty;

    /// <summary>The share of these blocks that lie in the other set; 0 if there are none.</summary>
    public double ShareIn(BlockSet other) => IsEmpty ? 0 : (double)(this & other).Count / Count;

    public Enumerator GetEnumerator() => new(this);

    public struct Enumerator(BlockSet blocks)
    {
        private UInt128 _low = blocks.Low,
            _high = blocks.High;

        public int Current { get; private set; }

        public bool MoveNext()
        {
            if (_low != 0)
            {
                Current = (int)UInt128.TrailingZeroCount(_low);
                _low &= _low - 1;
                return true;
            }

            if (_high != 0)
            {
                Current = Half + (int)UInt128.TrailingZeroCount(_high);
                _high &= _high - 1;
                return true;
            }

            return false;
        }
    }
}
