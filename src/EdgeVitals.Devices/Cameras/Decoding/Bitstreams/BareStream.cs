using EdgeVitals.Core;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Compressed pictures one after another, with no container to time them. A decoder would guess 25 a second.
/// </summary>
internal enum BareStream
{
    None,

    /// <summary>H.264 or H.265, whose headers may state a rate.</summary>
    H26x,

    /// <summary>JPEG or PNG, which never do.</summary>
    Pictures,
}

internal static class BareStreams
{
    private const int ChunkBytes = 1 << 20;

    /// <param name="start">The file's first bytes.</param>
    public static BareStream KindOf(ReadOnlySpan<byte> start, string path)
    {
        if (IsContainer(start))
        {
            return BareStream.None;
        }

        // MPEG-1, 2 and 4 use the same start code, with higher numbers after it, and time their pictures themselves.
        ReadOnlySpan<byte> afterZeros = start.TrimStart((byte)0);
        if (start.Length - afterZeros.Length >= 2 && afterZeros is [1, > 0 and < 0x80, ..])
        {
            return BareStream.H26x;
        }

        bool isPng = start is [0x89, (byte)'P', (byte)'N', (byte)'G', ..] && start.IndexOf("acTL"u8) < 0;
        bool isMultipart = start.TrimStart("\r\n"u8).StartsWith("--"u8) && start.IndexOf("image/jpeg"u8) >= 0;
        if (start is [0xFF, 0xD8, 0xFF, ..] || isPng || isMultipart)
        {
            return BareStream.Pictures;
        }

        // A capture from the network begins in the middle of a picture, and has only its name to go by.
        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".H264" or ".264" or ".AVC" or ".H265" or ".265" or ".HEVC" => BareStream.H26x,
            ".MJPEG" or ".MJPG" => BareStream.Pictures,
            _ => BareStream.None,
        };
    }

    /// <summary>The rate that every header of an H.264 or H.265 stream states, or null if they state none.</summary>
    /// <exception cref="InputException">They disagree.</exception>
    public static double? StatedRate(Stream file, string path)
    {
        var rates = new HashSet<double?>();
        byte[] chunk = new byte[ChunkBytes + SequenceHeader.MaxBytes];
        for (long position = 0; position < file.Length && rates.Count < 2; position += ChunkBytes)
        {
            file.Position = position;
            int length = file.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
            rates.UnionWith(
                SequenceHeader.FindAll(chunk.AsSpan(0, length), ChunkBytes).Select(header => header.FramesPerSecond)
            );
        }

        return rates.Count < 2
            ? rates.FirstOrDefault()
            : throw new InputException(
                $"{path} states different frame rates in its parts; read them apart, or give the true one with --fps"
            );
    }

    private static bool IsContainer(ReadOnlySpan<byte> start)
    {
        bool isMp4 = start.Length >= 8 && start[0] == 0 && !start[4..8].ContainsAnyExceptInRange((byte)'a', (byte)'z');
        bool isMatroska = start is [0x1A, 0x45, 0xDF, 0xA3, ..];
        return isMp4
            || isMatroska
            || ContainerLength.IsMpegStream(start)
            || start.StartsWith("RIFF"u8)
            || start.StartsWith("FLV"u8)
            || start.StartsWith("DHAV"u8)
            || start.StartsWith("IMKH"u8);
    }
}
