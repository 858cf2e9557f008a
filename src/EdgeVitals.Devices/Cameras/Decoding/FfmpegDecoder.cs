using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>A file, USB camera or stream read through an ffmpeg child process, straight into pooled frames.</summary>
internal sealed class FfmpegDecoder(FfmpegInput input, string program = "ffmpeg") : IDecoder
{
    private FfmpegLog _log = new();
    private ChildProcess? _child;
    private bool _isOld;

    public FramePool Pool { get; init; } = new();

    public double? StatedSeconds => _log.StatedSeconds;

    public double? StatedFramesPerSecond => _log.StatedFramesPerSecond;

    public double FirstSeconds => _log.FirstSeconds;

    public double PixelAspect => _log.Taken.PixelAspect;

    public string? Warning => _log.Error;

    public Frame? Read(CancellationToken cancellation)
    {
        Frame? frame = ReadFromChild(cancellation);
        cancellation.ThrowIfCancellationRequested();

        // Asking for the version first would cost every start a second process.
        if (
            frame is null
            && !_isOld
            && _log.Error?.Contains("Unrecognized option 'fps_mode'", StringComparison.Ordinal) == true
        )
        {
            Dispose();
            _child = null;
            _log = new FfmpegLog();
            _isOld = true;
            return Read(cancellation);
        }

        return frame;
    }

    public void Dispose() => _child?.Dispose();

    private Frame? ReadFromChild(CancellationToken cancellation)
    {
        _child ??= new ChildProcess(
            program,
            input.CommandLine(_isOld),
            _log.Add,
            _log.End,
            input.Script?.Invoke(_isOld) ?? ""
        );
        using CancellationTokenRegistration kill = _child.KillOn(cancellation);
        if (!_log.TryTakeTime(out double seconds) || _log.Format is not { } format)
        {
            return _log.Refusal is { } refusal ? throw refusal : null;
        }

        Frame frame = Pool.Rent(input.KeepsSizes && !_isOld ? _log.Taken.Format : format);
        if (_child.Output.ReadAtLeast(frame.Bytes, frame.Bytes.Length, throwOnEndOfStream: false) < frame.Bytes.Length)
        {
            frame.Dispose();
            return null;
        }

        frame.TimeSeconds = seconds;
        return frame;
    }
}
