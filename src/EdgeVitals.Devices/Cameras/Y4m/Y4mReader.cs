using System.Text;
using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Reads 8-bit YUV4MPEG2 (420, 422, 444, mono) straight into pooled frames. Times count from 0 at the header's rate.
/// </summary>
public sealed class Y4mReader : IFrameSource, IStoredFrames
{
    /// <summary>The longest header line, of the stream or of a frame.</summary>
    internal const int MaxLineBytes = 1024;

    private readonly Stream _stream;
    private readonly string _name;
    private long _count;
    private bool _ended;

    /// <summary>Reads the header. The reader owns the stream from here on.</summary>
    /// <param name="name">What messages call the input.</param>
    /// <exception cref="InputException">The stream is empty, is not Y4M, or is past a limit.</exception>
    public Y4mReader(Stream stream, string name)
        : this(stream, name, null) { }

    /// <param name="framesPerSecond">The true rate, in place of the header's.</param>
    internal Y4mReader(Stream stream, string name, double? framesPerSecond)
    {
        _stream = stream;
        _name = name;
        try
        {
            (Format, FramesPerSecond, PixelAspect) = Y4mHeader.Parse(ReadHeader(), framesPerSecond);
        }
        catch (InputException problem)
        {
            stream.Dispose();
            throw new InputException($"{name}: {problem.Message}", problem);
        }
    }

    public FrameFormat Format { get; }

    public double FramesPerSecond { get; }

    /// <summary>The width over the height of a pixel.</summary>
    public double PixelAspect { get; }

    internal FramePool Pool { get; init; } = new();

    public double? Progress => _stream.CanSeek && _stream.Length > 0 ? (double)_stream.Position / _stream.Length : null;

    public string? Warning { get; private set; }

    /// <exception cref="InputException">There is not even one whole frame.</exception>
    public Frame? Read(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_ended)
        {
            return null;
        }

        Span<byte> mark = stackalloc byte[6];
        int length = _stream.ReadAtLeast(mark, mark.Length, throwOnEndOfStream: false);
        if (length < mark.Length)
        {
            return End(length == 0 ? null : "is cut short");
        }

        if (!mark.StartsWith("FRAME"u8) || (mark[5] != '\n' && !SkipLine()))
        {
            return End("is damaged");
        }

        Frame frame = Pool.Rent(Format);
        if (_stream.ReadAtLeast(frame.Bytes, frame.Bytes.Length, throwOnEndOfStream: false) < frame.Bytes.Length)
        {
            frame.Dispose();
            return End("is cut short");
        }

        frame.TimeSeconds = _count++ / FramesPerSecond;
        return frame;
    }

    public void Dispose() => _stream.Dispose();

    private Frame? End(string? problem)
    {
        _ended = true;
        if (_count == 0)
        {
            throw new InputException(
                problem is null ? $"{_name} has no frames" : $"{_name} {problem} in its first frame"
            );
        }

        Warning = problem is null ? null : $"{_name} {problem} after {_count / FramesPerSecond:0.0} s";
        return null;
    }

    private string ReadHeader()
    {
        var line = new StringBuilder();
        for (
            int next = _stream.ReadByte();
            next != '\n' || line.Length < Y4mHeader.Magic.Length;
            next = _stream.ReadByte()
        )
        {
            string? problem =
                next < 0 ? (line.Length == 0 ? "it is empty" : "it is cut short in its Y4M header")
                : line.Length < Y4mHeader.Magic.Length && next != Y4mHeader.Magic[line.Length]
                    ? "it is not Y4M video (with ffmpeg, -f yuv4mpegpipe)"
                : line.Length == MaxLineBytes ? $"the Y4M header is over {MaxLineBytes} bytes long"
                : null;
            line.Append(problem is null ? (char)next : throw new InputException(problem));
        }

        return line.ToString();
    }

    private bool SkipLine()
    {
        int next = 0;
        for (int i = 0; i < MaxLineBytes && next is not ('\n' or -1); i++)
        {
            next = _stream.ReadByte();
        }

        return next == '\n';
    }
}
