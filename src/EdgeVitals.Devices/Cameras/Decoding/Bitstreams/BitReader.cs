namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Reads the fields of a codec's header, the highest bit first. Past the end it gives zeros, and says so.
/// </summary>
internal sealed class BitReader(byte[] bytes)
{
    private int _position;

    public bool IsPastEnd => _position > 8 * bytes.Length;

    /// <summary>
    /// For an H.264 or H.265 unit, in which a 3 follows each pair of zeros that could be taken for a start code.
    /// </summary>
    public static BitReader Unescaped(ReadOnlySpan<byte> unit)
    {
        var plain = new List<byte>(unit.Length);
        for (int i = 0; i < unit.Length; i++)
        {
            if (!unit[..(i + 1)].EndsWith((ReadOnlySpan<byte>)[0, 0, 3]))
            {
                plain.Add(unit[i]);
            }
        }

        return new BitReader([.. plain]);
    }

    public bool Flag()
    {
        int at = _position++;
        return at / 8 < bytes.Length && ((bytes[at / 8] >> (7 - (at % 8))) & 1) == 1;
    }

    public long Bits(int count)
    {
        long value = 0;
        for (int i = 0; i < count; i++)
        {
            value = (value << 1) | (Flag() ? 1L : 0);
        }

        return value;
    }

    /// <summary>An exponential Golomb code, of at most 32 bits.</summary>
    public long Code()
    {
        int zeros = 0;
        while (zeros < 32 && !Flag())
        {
            zeros++;
        }

        return (1L << zeros) - 1 + Bits(zeros);
    }

    public long SignedCode()
    {
        long code = Code();
        return code % 2 == 1 ? (code + 1) / 2 : -code / 2;
    }

    public void Skip(int bits) => _position += bits;

    public void SkipCodes(long count)
    {
        for (long i = 0; i < count && !IsPastEnd; i++)
        {
            _ = Code();
        }
    }
}
