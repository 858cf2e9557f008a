using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// A compressed video. Times, errors and warnings are decided here, so that they are the same with either decoder.
/// </summary>
internal sealed class VideoFile : IStoredFrames
{
    // Sound often runs on a little after the picture, and counts in the stated length.
    private const double CompleteShare = 0.9,
        SlackSeconds = 1;
    private const double UsualFramesPerSecond = 25;

    /// <summary>A photograph needs no rate, and a phone's may have a preview or a depth map behind it.</summary>
    private const int MaxPreviews = 3;

    private readonly string _path;
    private readonly bool _isCutShort,
        _lengthIsGuessed;
    private readonly double? _framesPerSecond,
        _statedSeconds;
    private readonly IDecoder _decoder;
    private readonly RisingTimes _statedTimes;
    private Frame? _first;
    private long _count;
    private double _lastSeconds;

    /// <param name="file">The same file, open; the caller disposes it.</param>
    /// <param name="start">Its first bytes.</param>
    public VideoFile(string path, Stream file, ReadOnlySpan<byte> start, VideoOptions options, FramePool pool)
    {
        _path = path;
        BareStream bare = BareStreams.KindOf(start, path);
        _lengthIsGuessed = ContainerLength.IsMpegStream(start);
        _isCutShort = ContainerLength.IsCutShort(file);
        _framesPerSecond = options.FramesPerSecond
            ?? (bare == BareStream.H26x ? BareStreams.StatedRate(file, path) : null);
        double? movieSeconds = ContainerLength.MovieSeconds(file);
        string fullPath = Path.GetFullPath(path);
        _decoder = OpenCvLibrary.IsChosen(options.Decoder)
            ? new OpenCvFileDecoder(fullPath, pool)
            : new FfmpegDecoder(FfmpegInput.ForFile(fullPath)) { Pool = pool };
        try
        {
            _first = ReadFirst(isTimed: bare == BareStream.None || _framesPerSecond is not null);
        }
        catch (InputException)
        {
            _decoder.Dispose();
            throw;
        }

        // OpenCV also counts the frames that an MP4 keeps, hidden, from before a cut. A bare stream has no length at
        // all.
        double? stated = movieSeconds < _decoder.StatedSeconds ? movieSeconds : _decoder.StatedSeconds;
        _statedSeconds = bare == BareStream.None ? stated : null;
        _statedTimes = new RisingTimes(1 / (_decoder.StatedFramesPerSecond ?? UsualFramesPerSecond));
    }

    public double? Progress =>
        _statedSeconds is > 0 and var length ? (_count > 0 ? Math.Min(1, _statedTimes.Last / length) : 0) : null;

    public string? Warning { get; private set; }

    public double PixelAspect => _decoder.PixelAspect;

    public Frame? Read(CancellationToken cancellation)
    {
        Frame? frame = _first ?? Decode(cancellation);
        _first = null;
        if (frame is null)
        {
            Warning = EarlyEnd();
            return null;
        }

        double stated = _statedTimes.Next(frame.TimeSeconds);
        frame.TimeSeconds = _lastSeconds = (_count / _framesPerSecond) ?? stated;
        _count++;
        return frame;
    }

    public void Dispose() => _decoder.Dispose();

    private Frame ReadFirst(bool isTimed)
    {
        Frame first = Decode(CancellationToken.None)
            ?? throw new InputException(
                _isCutShort
                    ? $"{_path} is cut short, and no frame of it can be read"
                    : $"{_path} is not a video, or is damaged"
            );

        for (int extra = 0; !isTimed && Decode(CancellationToken.None) is { } frame; extra++)
        {
            frame.Dispose();
            if (extra == MaxPreviews)
            {
                throw new InputException(
                    $"{_path} states no frame rate, and a guess would scale every reading; give it with --fps"
                );
            }
        }

        return first;
    }

    private Frame? Decode(CancellationToken cancellation)
    {
        try
        {
            return _decoder.Read(cancellation);
        }
        catch (InputException problem)
        {
            throw new InputException($"{_path}: {problem.Message}", problem);
        }
    }

    private string? EarlyEnd()
    {
        if (_decoder is OpenCvFileDecoder { EndedAtChange: true })
        {
            return $"{_path} changes the size of its picture after {_lastSeconds:0.0} s; "
                + "install ffmpeg to read the rest";
        }

        if (_isCutShort)
        {
            return $"{_path} is cut short after {_lastSeconds:0.0} s";
        }

        double endSeconds = Math.Max(0, _decoder.FirstSeconds) + _statedTimes.Last;
        return !_lengthIsGuessed && endSeconds + SlackSeconds < _statedSeconds * CompleteShare
            ? $"{_path} may be damaged: its picture ends after {_statedTimes.Last:0.0} s of {_statedSeconds:0.0} s"
            : null;
    }
}
