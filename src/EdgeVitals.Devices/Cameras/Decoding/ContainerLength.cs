using System.Buffers.Binary;
using System.Numerics;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Tells whether an MP4, AVI or Matroska file is shorter than its own headers say. Decoders end on such a file as on a
/// whole one.
/// </summary>
internal static class ContainerLength
{
    // A day of fragmented MP4 has fewer top-level parts than this.
    private const int MaxParts = 200_000;

    private delegate long PartLength(ReadOnlySpan<byte> header);

    public static bool IsCutShort(Stream file)
    {
        Span<byte> header = stackalloc byte[16];
        PartLength? measure = null;
        long position = 0,
            length = file.Length;
        for (int part = 0; part < MaxParts && position + header.Length <= length; part++)
        {
            file.Position = position;
            file.ReadExactly(header);
            measure ??=
                header.StartsWith("RIFF"u8) ? Riff
                : header[4..].StartsWith("ftyp"u8) ? Box
                : Ebml;
            long size = measure(header);
            if (size <= 0 || size > length - position)
            {
                return size > 0;
            }

            position += size;
        }

        return false;
    }

    /// <summary>
    /// Whether this is an MPEG transport or program stream. Those state no length, and decoders guess one from their
    /// ends.
    /// </summary>
    public static bool IsMpegStream(ReadOnlySpan<byte> start)
    {
        const int packetBytes = 188,
            stampedPacketBytes = 192,
            sync = 0x47;
        bool hasPackets = start.Length > packetBytes && start[0] == sync && start[packetBytes] == sync;
        bool hasStampedPackets =
            start.Length > 4 + stampedPacketBytes && start[4] == sync && start[4 + stampedPacketBytes] == sync;
        return hasPackets || hasStampedPackets || start is [0, 0, 1, 0xBA, ..];
    }

    /// <summary>How long an MP4 plays, by its movie header; null for any other file.</summary>
    public static double? MovieSeconds(Stream file)
    {
        Span<byte> header = stackalloc byte[48];
        long position = 0;
        for (int part = 0; part < MaxParts && position <= file.Length - header.Length; part++)
        {
            file.Position = position;
            file.ReadExactly(header);
            if (header[4..].StartsWith("moov"u8) && header[12..].StartsWith("mvhd"u8))
            {
                bool hasLongTimes = header[16] == 1;
                double ticksPerSecond = BinaryPrimitives.ReadUInt32BigEndian(header[(hasLongTimes ? 36 : 28)..]);
                double ticks = hasLongTimes
                    ? BinaryPrimitives.ReadUInt64BigEndian(header[40..])
                    : BinaryPrimitives.ReadUInt32BigEndian(header[32..]);
                return ticks > 0 && ticksPerSecond > 0 ? ticks / ticksPerSecond : null;
            }

            // Fragments follow the movie header, so the search never goes through them.
            if (Box(header) is not (> 0 and var size) || size > file.Length)
            {
                break;
            }

            position += size;
        }

        return null;
    }

    // Each of these gives 0 for a part that is unknown or of open length.
    private static long Riff(ReadOnlySpan<byte> header) =>
        header.StartsWith("RIFF"u8)
        && BinaryPrimitives.ReadUInt32LittleEndian(header[4..]) is not uint.MaxValue and var size
            ? size + 8L
            : 0;

    private static long Box(ReadOnlySpan<byte> header)
    {
        uint size = BinaryPrimitives.ReadUInt32BigEndian(header);
        return header[4..8].ContainsAnyExceptInRange((byte)'a', (byte)'z') ? 0
            : size == 1 ? BinaryPrimitives.ReadInt64BigEndian(header[8..])
            : size;
    }

    private static long Ebml(ReadOnlySpan<byte> header)
    {
        const uint head = 0x1A45DFA3,
            segment = 0x18538067;
        if (BinaryPrimitives.ReadUInt32BigEndian(header) is not (head or segment) || header[4] == 0)
        {
            return 0;
        }

        int bytes = 8 - BitOperations.Log2(header[4]);
        ulong open = (1UL << (7 * bytes)) - 1,
            size = (BinaryPrimitives.ReadUInt64BigEndian(header[4..]) >> (64 - (8 * bytes))) & open;
        return size == open ? 0 : 4 + bytes + (long)size;
    }
}
