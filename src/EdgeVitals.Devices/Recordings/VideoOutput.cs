using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using Microsoft.Win32.SafeHandles;

namespace EdgeVitals.Devices.Recordings;

/// <summary>
/// Writes frames of one format as a video: Y4M by itself, and other formats through <c>ffmpeg</c>. The name's extension
/// chooses.
/// </summary>
public sealed class VideoOutput : IDisposable
{
    private const double MaxGapSeconds = 600;

    private readonly double _framesPerSecond;
    private readonly string? _input;
    private readonly OutputFile? _file;
    private readonly (string Program, Func<ColourTags, double, string[]> Codec)? _ffmpeg;
    private readonly FileStream? _stream;
    private Y4mWriter? _y4m;
    private FfmpegEncoder? _encoder;
    private long _written;

    /// <param name="path">
    /// A .mp4 or .mov (H.264), a .mkv or .avi (FFV1), a .y4m, or "-" for Y4M on standard output.
    /// </param>
    /// <param name="input">What is being read. It must not be replaced, and its colour tags are kept.</param>
    public VideoOutput(string path, double framesPerSecond, string? input = null)
    {
        _framesPerSecond = framesPerSecond;
        _input = input;
        Func<ColourTags, double, string[]>? codec = Path.GetExtension(path).ToUpperInvariant() switch
        {
            _ when path == "-" => Console.IsOutputRedirected
                ? null
                : throw new InputException("Y4M is not written to a terminal; redirect it or name a file"),
            ".Y4M" => null,
            ".MP4" or ".MOV" => FfmpegEncoder.H264,
            ".MKV" or ".AVI" => FfmpegEncoder.Lossless,
            _ => throw new InputException($"{path}: the name of a video must end in .mp4, .mov, .mkv, .avi or .y4m"),
        };
        _ffmpeg = codec is null
            ? null
            : (
                ChildProcess.Find("ffmpeg")
                    ?? throw new InputException($"{path}: this format needs ffmpeg; install it, or write a .y4m"),
                codec
            );
        _file = path == "-" ? null : new OutputFile(path, input);
        if (codec is null)
        {
            // Not the console's own stream, which hides a closed pipe and would go on writing to nobody.
            _stream = _file is null
                ? new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0)
                : new FileStream(
                    _file.WorkingPath,
                    FileMode.Create,
                    FileAccess.Write,
                    FileShare.ReadWrite,
                    bufferSize: 0
                );
        }
    }

    /// <summary>The width over the height of a pixel.</summary>
    public double PixelAspect { get; init; } = 1;

    /// <summary>
    /// Writes a frame at the place of its time. The video's rate is fixed, so a frame after a gap is repeated
    /// and one that comes much too early is left out; rates in the picture then stay what they were.
    /// </summary>
    public void Write(Frame frame)
    {
        double late = (frame.TimeSeconds * _framesPerSecond) - _written;
        if (late > MaxGapSeconds * _framesPerSecond)
        {
            throw new InputException(
                $"the picture has a gap of {late / _framesPerSecond:0} s; "
                    + $"the longest that is filled is {MaxGapSeconds} s"
            );
        }

        if (_ffmpeg is var (program, codec))
        {
            _encoder ??= new FfmpegEncoder(
                program,
                frame.Format,
                _framesPerSecond,
                codec(ColourTags.Of(_input), PixelAspect),
                _file!.WorkingPath
            );
        }
        else
        {
            _y4m ??= new Y4mWriter(_stream!, _framesPerSecond) { PixelAspect = PixelAspect };
        }

        // Up to three quarters of a frame is jitter, not a gap.
        for (long copies = Math.Abs(late) < 0.75 ? 1 : (long)Math.Round(late) + 1; copies > 0; copies--, _written++)
        {
            _y4m?.Write(frame);
            _encoder?.Write(frame);
        }
    }

    /// <summary>Completes the video and gives it its name.</summary>
    public void Commit()
    {
        _encoder?.Finish();
        _file?.Commit();
    }

    public void Dispose()
    {
        _stream?.Dispose();
        _encoder?.Dispose();
        _file?.Dispose();
    }
}
