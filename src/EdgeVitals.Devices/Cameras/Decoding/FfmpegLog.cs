using System.Text;
using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Reads ffmpeg's standard error: the format and time of each frame, the input's length, and what went wrong.
/// </summary>
internal sealed class FfmpegLog
{
    // ffmpeg announces a frame before writing it, and a full pipe stops it; only tiny frames let it run this far ahead.
    private const int MaxPending = 1 << 20;

    private readonly Queue<Announcement> _times = new();
    private bool _ended;
    private double? _inputStartSeconds;

    /// <summary>Of the first frame.</summary>
    public FrameFormat? Format { get; private set; }

    /// <summary>The frame whose time was taken last.</summary>
    public Announcement Taken { get; private set; }

    /// <summary>The time of the first frame on the container's clock, which ffmpeg moves to begin at 0.</summary>
    public double FirstSeconds { get; private set; }

    public double? StatedSeconds { get; private set; }

    public double? StatedFramesPerSecond { get; private set; }

    /// <summary>The first error, which is the cause of those that follow.</summary>
    public string? Error { get; private set; }

    /// <summary>Set when the frames are past the size limit.</summary>
    public InputException? Refusal { get; private set; }

    public void Add(ReadOnlySpan<byte> line)
    {
        if (line.StartsWith("[Parsed_showinfo"u8))
        {
            if (line.After("[info]"u8).StartsWith("n:"u8))
            {
                AddFrame(line);
            }
        }
        else if (line.StartsWith("[info]   Duration: "u8))
        {
            StatedSeconds ??= line.After("Duration:"u8).ClockSeconds() is > 0 and var length ? length : null;
            _inputStartSeconds ??= line.After("start:"u8).Number() is > 0 and var start ? start : 0;
        }
        else if (line.StartsWith("[info]"u8))
        {
            AddDescription(line);
        }
        else if (Format is null && line.IndexOf("exceeds specified max pixel count"u8) >= 0)
        {
            _ = ParseFormat(line.After("Picture size"u8), PixelLayout.Gbr);
        }
        else if (
            Error is null
            && (line.After("[error]"u8) is { IsEmpty: false } error ? error : line.After("[fatal]"u8))
                is { IsEmpty: false } text
        )
        {
            Error = Encoding.UTF8.GetString(text).Trim();
        }
    }

    public void End()
    {
        lock (_times)
        {
            _ended = true;
            Monitor.Pulse(_times);
        }
    }

    /// <summary>Waits for the next frame's announcement. False when ffmpeg has ended.</summary>
    public bool TryTakeTime(out double seconds)
    {
        lock (_times)
        {
            while (_times.Count == 0 && !_ended)
            {
                Monitor.Wait(_times);
            }

            bool isTaken = _times.TryDequeue(out Announcement next);
            Taken = isTaken ? next : Taken;
            seconds = next.Seconds;
            return isTaken;
        }
    }

    // These lines also quote the file's name and tags, which may say anything.
    private void AddDescription(ReadOnlySpan<byte> line)
    {
        if (
            line.After("[info]"u8).StartsWith("Stream #"u8)
            && line.IndexOf(" Video: "u8) >= 0
            && line.IndexOf(" fps,"u8) is > 0 and var end
        )
        {
            double rate = line[(line[..end].LastIndexOf((byte)' ') + 1)..].Number();
            StatedFramesPerSecond ??= rate >= Y4mHeader.MinFramesPerSecond ? rate : null;
        }
    }

    private void AddFrame(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> layout = line.After(" fmt:"u8);
        FrameFormat? format = ParseFormat(
            line.After(" s:"u8),
            layout.StartsWith("gbrp"u8) ? PixelLayout.Gbr
                : layout.StartsWith("yuv422p"u8) ? PixelLayout.Yuv422
                : PixelLayout.Yuv420
        );
        double seconds = line.After(" pts:"u8).Number() / 1e6;
        ReadOnlySpan<byte> aspect = line.After(" sar:"u8);
        if (Format is null)
        {
            Format = format;
            FirstSeconds = (_inputStartSeconds ?? 0) + (double.IsFinite(seconds) ? seconds : 0);
        }

        lock (_times)
        {
            _ended |= _times.Count == MaxPending;
            if (!_ended && format is not null)
            {
                _times.Enqueue(
                    new(seconds, format.Value, FrameFitter.AspectOf(aspect.Number(), aspect.After("/"u8).Number()))
                );
            }

            Monitor.Pulse(_times);
        }
    }

    private FrameFormat? ParseFormat(ReadOnlySpan<byte> size, PixelLayout layout)
    {
        try
        {
            return new FrameFormat((int)size.Number(), (int)size.After("x"u8).Number(), layout);
        }
        catch (InputException refusal)
        {
            Refusal ??= refusal;
            End();
            return null;
        }
    }

    public readonly record struct Announcement(double Seconds, FrameFormat Format, double PixelAspect);
}
