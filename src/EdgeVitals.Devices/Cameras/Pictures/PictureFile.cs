using EdgeVitals.Core.Imaging;
using StbImageSharp;

namespace EdgeVitals.Devices.Cameras;

/// <summary>Reads one picture, to the same pixels whichever decoder is chosen for videos.</summary>
internal static class PictureFile
{
    /// <summary>Twice the largest frame, uncompressed at 16 bits.</summary>
    private const long MaxBytes = 12L * FrameFormat.MaxSide * FrameFormat.MaxSide;

    private static readonly HashSet<string> Usual = new(
        [".png", ".jpg", ".jpeg", ".bmp"],
        StringComparer.OrdinalIgnoreCase
    );
    private static readonly HashSet<string> ThroughFfmpeg = new(
        [".tif", ".tiff", ".pgm", ".ppm", ".webp"],
        StringComparer.OrdinalIgnoreCase
    );

    public static bool HasKnownExtension(string name) =>
        Usual.Contains(Path.GetExtension(name)) || ThroughFfmpeg.Contains(Path.GetExtension(name));

    /// <summary>Null if the file is damaged or cannot be opened.</summary>
    /// <exception cref="Core.InputException">The picture is past the size limit, or needs ffmpeg and that is not
    /// installed.</exception>
    public static Frame? Read(string path, FramePool pool, CancellationToken cancellation)
    {
        if (ThroughFfmpeg.Contains(Path.GetExtension(path)))
        {
            using var decoder = new FfmpegDecoder(FfmpegInput.ForFile(Path.GetFullPath(path))) { Pool = pool };
            return decoder.Read(cancellation);
        }

        try
        {
            return new FileInfo(path).Length is > 0 and <= MaxBytes ? Decode(File.ReadAllBytes(path), pool) : null;
        }
        catch (Exception problem)
            when (problem
                    is IOException
                        or UnauthorizedAccessException
                        or InvalidOperationException
                        or ArgumentException
            )
        {
            return null;
        }
    }

    private static Frame? Decode(byte[] file, FramePool pool)
    {
        if (ImageInfo.FromStream(new PictureStream(file)) is not { Width: > 0, Height: not 0 } size)
        {
            return null;
        }

        // Refuses a size past the limit before a picture of it is made. A BMP that runs from the top has a negative
        // height.
        _ = new FrameFormat(size.Width, (int)Math.Min(Math.Abs((long)size.Height), int.MaxValue), PixelLayout.Gbr);
        ImageResult picture = ImageResult.FromStream(new PictureStream(file), ColorComponents.RedGreenBlue);
        Frame frame = pool.Rent(new FrameFormat(picture.Width, picture.Height, PixelLayout.Gbr));
        BgrPlanes.Split(picture.Data, frame.Bytes, isRedFirst: true);
        return frame;
    }
}
