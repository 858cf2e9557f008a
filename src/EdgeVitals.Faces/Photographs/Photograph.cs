using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Recordings;
using StbImageSharp;

namespace EdgeVitals.Faces.Photographs;

/// <summary>A JPEG or PNG file, turned as its tag says.</summary>
/// <param name="Scale">How many of the file's pixels lie along one of the frame's.</param>
internal sealed record Photograph(Frame Frame, int Scale)
{
    public const int MaxMegabytes = 64,
        MaxMegapixels = 64;

    /// <summary>A larger picture is reduced. A face that is too small at this size is a fortieth of it.</summary>
    private const int MaxSide = 2048;

    /// <summary>Told from the contents, not the name. A pipe cannot be looked into, and is taken for a video.</summary>
    public static bool IsOne(string path)
    {
        if (VideoInput.IsPipe(path))
        {
            return false;
        }

        using FileStream file = InputFile.Open(path);
        Span<byte> start = stackalloc byte[8];
        return IsJpegOrPng(start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)]);
    }

    /// <exception cref="InputException">It is missing, of another kind, damaged or past a limit.</exception>
    public static Photograph Read(string path)
    {
        if (!IsOne(path))
        {
            throw new InputException($"{path} is not a JPEG or PNG file: save the photograph as one");
        }

        if (new FileInfo(path).Length > MaxMegabytes * 1_000_000L)
        {
            throw new InputException($"{path} is larger than {MaxMegabytes} MB");
        }

        byte[] bytes = File.ReadAllBytes(path);
        return Upright(Decode(bytes, path), ExifOrientation.Of(bytes));
    }

    private static bool IsJpegOrPng(ReadOnlySpan<byte> start) =>
        start is [0xFF, 0xD8, 0xFF, ..] or [0x89, (byte)'P', (byte)'N', (byte)'G', ..];

    private static ImageResult Decode(byte[] bytes, string path)
    {
        string damaged = $"{path} is damaged or cut short";
        try
        {
            using PictureStream stream = new(bytes),
                whole = new(bytes);
            ImageInfo size = ImageInfo.FromStream(stream) ?? throw new InputException(damaged);
            if ((long)size.Width * size.Height > MaxMegapixels * 1_000_000L)
            {
                throw new InputException(
                    $"{path} has {size.Width}x{size.Height} pixels: the limit is {MaxMegapixels} million"
                );
            }

            // The decoder makes up the rest of a JPEG that ends early.
            return bytes[0] == 0xFF && !HasAnEnd(bytes)
                ? throw new InputException(damaged)
                : ImageResult.FromStream(whole, ColorComponents.RedGreenBlue);
        }
        catch (Exception problem) when (problem is not InputException)
        {
            // The decoder throws no type of its own.
            throw new InputException(damaged, problem);
        }
    }

    /// <summary>The end need not be the last bytes: a phone may append a video.</summary>
    private static bool HasAnEnd(ReadOnlySpan<byte> jpeg)
    {
        // Segments are skipped up to the first scan, since a thumbnail among them has an end of its own.
        int at = 2;
        while (at + 4 < jpeg.Length && jpeg[at] == 0xFF && jpeg[at + 1] != 0xDA)
        {
            at += jpeg[at + 1] == 0xFF ? 1 : 2 + (jpeg[at + 2] << 8) + jpeg[at + 3];
        }

        return at < jpeg.Length && jpeg[at..].IndexOf((ReadOnlySpan<byte>)[0xFF, 0xD9]) >= 0;
    }

    private static Photograph Upright(ImageResult stored, int orientation)
    {
        bool isOnItsSide = orientation >= 5;
        bool runsLeft = orientation is 2 or 3 or 7 or 8,
            runsUp = orientation is 3 or 4 or 6 or 7;
        (int width, int height) = isOnItsSide ? (stored.Height, stored.Width) : (stored.Width, stored.Height);

        // Where the upright picture starts in the stored one, and how far its next column and row lie.
        int storedColumn = runsLeft ? -3 : 3,
            storedRow = (runsUp ? -3 : 3) * stored.Width;
        int origin = (runsLeft ? 3 * (stored.Width - 1) : 0) + (runsUp ? 3 * stored.Width * (stored.Height - 1) : 0);
        (int nextColumn, int nextRow) = isOnItsSide ? (storedRow, storedColumn) : (storedColumn, storedRow);

        int scale = (Math.Max(width, height) + MaxSide - 1) / MaxSide;
        var frame = new Frame(
            new FrameFormat(Math.Max(1, width / scale), Math.Max(1, height / scale), PixelLayout.Gbr)
        );
        int columns = Math.Min(scale, width),
            rows = Math.Min(scale, height);
        for (int index = 0; index < 3; index++)
        {
            Plane plane = frame.Plane(index);
            int channel = (index + 1) % 3;
            for (int i = 0; i < plane.Pixels.Length; i++)
            {
                int corner =
                    origin + channel + (scale * ((i % plane.Width * nextColumn) + (i / plane.Width * nextRow)));
                plane.Pixels[i] = Mean(stored.Data, corner, columns, nextColumn, rows, nextRow);
            }
        }

        return new Photograph(frame, scale);
    }

    private static byte Mean(byte[] pixels, int corner, int columns, int nextColumn, int rows, int nextRow)
    {
        int sum = 0;
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                sum += pixels[corner + (row * nextRow) + (column * nextColumn)];
            }
        }

        return (byte)((sum + (rows * columns / 2)) / (rows * columns));
    }
}
