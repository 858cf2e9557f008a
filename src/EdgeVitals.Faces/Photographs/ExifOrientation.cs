using System.Buffers.Binary;

namespace EdgeVitals.Faces.Photographs;

/// <summary>Finds the tag by which a camera says how its picture is to be turned: 1, as stored, to 8.</summary>
internal static class ExifOrientation
{
    private const int AsStored = 1,
        Tag = 0x0112,
        EntryBytes = 12;

    /// <summary>A tag that is missing or damaged counts as 1, as it does in a viewer.</summary>
    public static int Of(ReadOnlySpan<byte> file)
    {
        try
        {
            ReadOnlySpan<byte> exif = file[0] == 0xFF ? InJpeg(file) : InPng(file);
            return exif.IsEmpty ? AsStored : InFirstDirectory(exif);
        }
        catch (Exception cutShort) when (cutShort is ArgumentOutOfRangeException or IndexOutOfRangeException)
        {
            return AsStored;
        }
    }

    /// <summary>Segments are 0xFF, a kind, and a length that counts itself.</summary>
    private static ReadOnlySpan<byte> InJpeg(ReadOnlySpan<byte> file)
    {
        const byte App1 = 0xE1,
            StartOfScan = 0xDA;
        for (ReadOnlySpan<byte> rest = file[2..]; rest[0] == 0xFF && rest[1] != StartOfScan; )
        {
            if (rest[1] == App1 && rest[4..].StartsWith("Exif\0\0"u8))
            {
                return rest[10..];
            }

            bool isFiller = rest[1] == 0xFF;
            rest = rest[(isFiller ? 1 : 2 + BinaryPrimitives.ReadUInt16BigEndian(rest[2..]))..];
        }

        return [];
    }

    /// <summary>Chunks are a length, a name, the data and a checksum.</summary>
    private static ReadOnlySpan<byte> InPng(ReadOnlySpan<byte> file)
    {
        for (ReadOnlySpan<byte> rest = file[8..]; !rest.IsEmpty; )
        {
            ReadOnlySpan<byte> data = rest.Slice(8, BinaryPrimitives.ReadInt32BigEndian(rest));
            if (rest[4..].StartsWith("eXIf"u8))
            {
                return data;
            }

            rest = rest[(12 + data.Length)..];
        }

        return [];
    }

    private static int InFirstDirectory(ReadOnlySpan<byte> tiff)
    {
        bool isLittle = tiff[0] == 'I';
        int Short(ReadOnlySpan<byte> at) =>
            isLittle ? BinaryPrimitives.ReadUInt16LittleEndian(at) : BinaryPrimitives.ReadUInt16BigEndian(at);
        int start = isLittle
            ? BinaryPrimitives.ReadInt32LittleEndian(tiff[4..])
            : BinaryPrimitives.ReadInt32BigEndian(tiff[4..]);
        for (int i = 0; i < Short(tiff[start..]); i++)
        {
            ReadOnlySpan<byte> entry = tiff.Slice(start + 2 + (i * EntryBytes), EntryBytes);
            if (Short(entry) == Tag && Short(entry[8..]) is >= 1 and <= 8 and int orientation)
            {
                return orientation;
            }
        }

        return AsStored;
    }
}
