using System.Text;
using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Writes frames as YUV4MPEG2, in the format of the first. Y4M has one fixed rate, so the frames' own times are not
/// kept; and it has no RGB, so <see cref="PixelLayout.Gbr"/> is rounded to full-range 444. The caller keeps the stream,
/// and disposes it.
/// </summary>
internal sealed class Y4mWriter(Stream stream, double framesPerSecond)
{
    private FrameFormat? _format;
    private Frame? _converted;

    public double PixelAspect { get; init; } = 1;

    public void Write(Frame frame)
    {
        if (_format is null)
        {
            _format = frame.Format;
            stream.Write(Encoding.ASCII.GetBytes($"{new Y4mHeader(frame.Format, framesPerSecond, PixelAspect)}\n"));
        }
        else if (_format != frame.Format)
        {
            throw new InputException(
                "the picture changes its size or colour format part of the way through, which Y4M cannot hold"
            );
        }

        ReadOnlySpan<byte> picture = frame.Format.Layout == PixelLayout.Gbr ? ToYuv(frame).Bytes : frame.Bytes;
        try
        {
            stream.Write("FRAME\n"u8);
            stream.Write(picture);
        }
        catch (ArgumentOutOfRangeException tooLarge)
        {
            // This is how .NET reports EFBIG.
            throw new IOException(
                "the video is larger than a file may be here (4 GB on FAT32); write a .mp4, or to another disk",
                tooLarge
            );
        }
    }

    private static byte Round(float value) => (byte)Math.Clamp((int)(value + 0.5f), 0, 255);

    private Frame ToYuv(Frame frame)
    {
        _converted ??= new Frame(
            new FrameFormat(frame.Format.Width, frame.Format.Height, PixelLayout.Yuv444, fullRange: true)
        );
        FrameFormat format = _converted.Format;
        Span<byte> from = frame.Bytes,
            to = _converted.Bytes;
        int size = format.Width * format.Height;
        for (int i = 0; i < size; i++)
        {
            (float y, float u, float v) = format.FromRgb(new Rgb(from[(2 * size) + i], from[i], from[size + i]));
            to[i] = Round(y);
            to[size + i] = Round(u);
            to[(2 * size) + i] = Round(v);
        }

        return _converted;
    }
}
