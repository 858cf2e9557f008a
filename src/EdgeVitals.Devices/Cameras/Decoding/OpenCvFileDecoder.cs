using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// A file read through OpenCV for as long as its picture keeps its size. After a change OpenCV gives stale pixels and
/// no error, so ffmpeg takes over before one; where that is not installed, the file ends there with a warning. ffmpeg
/// also gets a file of which OpenCV gives no frame, such as a stream that begins long before its first key frame.
/// </summary>
internal sealed class OpenCvFileDecoder(string fullPath, FramePool pool, string ffmpeg = "ffmpeg") : IDecoder
{
    /// <summary>
    /// Packets that give no frame, as before a cut, put the decoder ahead of its count by up to the distance of key
    /// frames.
    /// </summary>
    private const int LookAheadPackets = 600;

    private readonly ShapeChangeFinder _finder = new(fullPath);
    private IDecoder _decoder = OpenCvDecoder.ForFile(fullPath, pool);
    private bool _hasLookedForFfmpeg;
    private long _count;
    private double _lastSeconds,
        _shiftSeconds;

    public double? StatedSeconds => _decoder.StatedSeconds;

    public double? StatedFramesPerSecond => _decoder.StatedFramesPerSecond;

    public double FirstSeconds => _decoder.FirstSeconds;

    public double PixelAspect => _decoder.PixelAspect;

    public bool EndedAtChange { get; private set; }

    public Frame? Read(CancellationToken cancellation)
    {
        _finder.SearchUpTo(_count + LookAheadPackets);
        if (_finder.ChangeAt is not null)
        {
            _ = HandOver(cancellation);
        }

        EndedAtChange = _decoder is OpenCvDecoder && _count >= _finder.ChangeAt;
        Frame? frame = EndedAtChange ? null : _decoder.Read(cancellation);
        if (frame is null && _count == 0 && HandOver(cancellation))
        {
            frame = _decoder.Read(cancellation);
        }

        if (frame is not null)
        {
            frame.TimeSeconds += _shiftSeconds;
            _lastSeconds = frame.TimeSeconds;
            _count++;
        }

        return frame;
    }

    public void Dispose()
    {
        _decoder.Dispose();
        _finder.Dispose();
    }

    /// <summary>False if that has been tried before, or ffmpeg is not installed.</summary>
    private bool HandOver(CancellationToken cancellation)
    {
        bool isPossible = !_hasLookedForFfmpeg && ChildProcess.Find(ffmpeg) is not null;
        _hasLookedForFfmpeg = true;
        if (!isPossible)
        {
            return false;
        }

        _decoder.Dispose();
        _decoder = new FfmpegDecoder(FfmpegInput.ForFile(fullPath), ffmpeg) { Pool = pool };
        for (long skipped = 0; skipped < _count && _decoder.Read(cancellation) is { } frame; skipped++)
        {
            // The two count their times from different origins.
            _shiftSeconds = double.IsFinite(_lastSeconds - frame.TimeSeconds) ? _lastSeconds - frame.TimeSeconds : 0;
            frame.Dispose();
        }

        return true;
    }
}
