namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// A picture's size and colour format as its codec spells them: good for comparing, and for nothing else.
/// </summary>
internal readonly record struct CodedShape(long Width, long Height, long Colour = 0);

/// <summary>What a sequence parameter set of H.264 or H.265 says.</summary>
/// <remarks>
/// OpenCV reads files where FFmpeg's programs are not installed, so <c>ffprobe</c> cannot be relied on for this. There
/// a bare stream must still be timed, and a change of size must still be noticed before OpenCV gives stale pixels.
/// The rate that <c>ffprobe</c> gives a stream would not do either: it is 25 both where 25 is stated and where nothing
/// is, and a stream joined from two rates gets one of them.
/// </remarks>
internal readonly record struct SequenceHeader(CodedShape Shape, double? FramesPerSecond)
{
    /// <summary>Real ones have a few dozen bytes, or a few hundred with scaling lists.</summary>
    public const int MaxBytes = 2048;

    /// <summary>
    /// An encoder without a fixed rate states its clock here, which ticks 1000 times a second or faster.
    /// </summary>
    private const double LeastRate = 1,
        MostRate = 500;

    private static ReadOnlySpan<byte> StartCode => [0, 0, 1];

    /// <summary>
    /// The headers that begin in the first <paramref name="length"/> bytes of a stream of either codec.
    /// </summary>
    public static List<SequenceHeader> FindAll(ReadOnlySpan<byte> stream, int length)
    {
        List<SequenceHeader> headers = [];
        for (int at = 0; stream[at..].IndexOf(StartCode) is >= 0 and var next && at + next < length; )
        {
            at += next + StartCode.Length;
            if (Parse(stream[at..Math.Min(stream.Length, at + MaxBytes)]) is { } header)
            {
                headers.Add(header);
            }
        }

        return headers;
    }

    /// <summary>Passes over the start of the "video usability information", which the two codecs share.</summary>
    public static void SkipAppearance(BitReader bits)
    {
        const int explicitAspect = 255;
        bits.Skip(bits.Flag() && bits.Bits(8) == explicitAspect ? 32 : 0);
        // Overscan.
        bits.Skip(bits.Flag() ? 1 : 0);
        if (bits.Flag())
        {
            // The signal's type and range, and its colour tags.
            bits.Skip(4);
            bits.Skip(bits.Flag() ? 24 : 0);
        }

        // Where the colour samples lie.
        bits.SkipCodes(bits.Flag() ? 2 : 0);
    }

    public static double? ReadRate(BitReader bits, int ticksPerFrame)
    {
        if (!bits.Flag())
        {
            return null;
        }

        double tick = bits.Bits(32);
        double rate = bits.Bits(32) / (tick * ticksPerFrame);
        return rate is >= LeastRate and <= MostRate && !bits.IsPastEnd ? rate : null;
    }

    // The first bytes of either codec's header mean something to the other that no camera writes.
    private static SequenceHeader? Parse(ReadOnlySpan<byte> unit)
    {
        if (unit is not ([0x27 or 0x47 or 0x67, ..] or [0x42, 0x01, ..]))
        {
            return null;
        }

        BitReader bits = BitReader.Unescaped(unit.IndexOf(StartCode) is >= 0 and var end ? unit[..end] : unit);
        SequenceHeader header = unit[0] == 0x42 ? H265Header.Read(bits) : H264Header.Read(bits);
        return bits.IsPastEnd ? null : header;
    }
}
