using System.Buffers.Binary;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Reads a picture's shape from a compressed key frame, for the codecs whose streams can change it midway.
/// </summary>
internal static class KeyFrameShapes
{
    /// <summary>Null where the packet does not state it.</summary>
    public delegate CodedShape? Reader(ReadOnlySpan<byte> packet);

    /// <param name="codec">Its four letters, as OpenCV gives them.</param>
    public static Reader? For(string codec) =>
        codec.ToUpperInvariant() switch
        {
            "H264" or "HEVC" => OfH26x,
            "MJPG" => OfJpeg,
            "MPG1" or "MPG2" => OfMpeg2,
            "FMP4" => OfMpeg4,
            "VP80" => OfVp8,
            "VP90" => OfVp9,
            _ => null,
        };

    // The header in force is the last: OpenCV puts the container's own before each key frame.
    private static CodedShape? OfH26x(ReadOnlySpan<byte> packet) =>
        SequenceHeader.FindAll(packet, packet.Length) is [.., var header] ? header.Shape : null;

    private static CodedShape? OfJpeg(ReadOnlySpan<byte> packet)
    {
        // From segment to segment, since one of them may hold a thumbnail.
        for (int at = 2; at + 12 <= packet.Length && packet[at] == 0xFF; at += 2 + Big(packet[(at + 2)..]))
        {
            if (packet[at + 1] is >= 0xC0 and <= 0xC3)
            {
                return new CodedShape(Big(packet[(at + 7)..]), Big(packet[(at + 5)..]), packet[at + 11]);
            }
        }

        return null;
    }

    private static CodedShape? OfMpeg2(ReadOnlySpan<byte> packet) =>
        After(packet, [0, 0, 1, 0xB3]) is { } bits ? new CodedShape(bits.Bits(12), bits.Bits(12)) : null;

    private static CodedShape? OfMpeg4(ReadOnlySpan<byte> packet)
    {
        const int explicitAspect = 15;
        if (After(packet, [0, 0, 1, 0x20]) is not { } bits)
        {
            return null;
        }

        // The layer's type, version, aspect and buffers.
        bits.Skip(9);
        bits.Skip(bits.Flag() ? 7 : 0);
        bits.Skip(bits.Bits(4) == explicitAspect ? 16 : 0);
        if (bits.Flag())
        {
            bits.Skip(3);
            bits.Skip(bits.Flag() ? 79 : 0);
        }

        // Its outline and its clock.
        bits.Skip(3);
        int clockBits = int.Log2(Math.Max(1, (int)bits.Bits(16) - 1)) + 1;
        bits.Skip(1);
        bits.Skip(bits.Flag() ? clockBits : 0);
        return new CodedShape(bits.Bits(14), bits.Bits(14));
    }

    private static CodedShape? OfVp8(ReadOnlySpan<byte> packet) =>
        packet is [_, _, _, 0x9D, 0x01, 0x2A, _, _, _, _, ..]
            ? new CodedShape(Big(packet[6..]), Big(packet[8..]))
            : null;

    // Profile 0, which browsers record: four bits of colour tags, then the sides.
    private static CodedShape? OfVp9(ReadOnlySpan<byte> packet)
    {
        if (packet is not [>= 0x80 and <= 0x83, 0x49, 0x83, 0x42, _, _, _, _, _, ..])
        {
            return null;
        }

        var bits = new BitReader(packet[4..9].ToArray());
        bits.Skip(4);
        return new CodedShape(bits.Bits(16), bits.Bits(16));
    }

    private static BitReader? After(ReadOnlySpan<byte> packet, ReadOnlySpan<byte> code) =>
        packet.LastIndexOf(code) is >= 0 and var at
            ? new BitReader(packet[(at + code.Length)..Math.Min(packet.Length, at + 32)].ToArray())
            : null;

    private static int Big(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt16BigEndian(bytes);
}
