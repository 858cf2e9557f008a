using EdgeVitals.Core.Imaging;
using OpenCvSharp;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// A file or USB camera read through OpenCV. A read cannot be interrupted, but one from a silent camera times out.
/// </summary>
internal sealed class OpenCvDecoder : IDecoder
{
    private const int AspectWidth = 40,
        AspectHeight = 41,
        OrientationDegrees = 48,
        OrientationAuto = 49,
        TimeInFrames = 71;

    private readonly Mat _picture = new();
    private readonly VideoCapture _capture;
    private bool _started;

    private OpenCvDecoder(VideoCapture capture)
    {
        _capture = capture;
        if (
            capture.IsOpened()
            && capture.Fps is >= Y4mHeader.MinFramesPerSecond and <= Y4mHeader.MaxFramesPerSecond and var rate
        )
        {
            StatedFramesPerSecond = rate;
            StatedSeconds = capture.Get(VideoCaptureProperties.FrameCount) is > 0 and var count ? count / rate : null;
        }
    }

    public FramePool Pool { get; init; } = new();

    public double? StatedSeconds { get; }

    public double? StatedFramesPerSecond { get; }

    public double FirstSeconds { get; private set; }

    public double PixelAspect { get; private init; } = 1;

    public static OpenCvDecoder ForFile(string fullPath, FramePool pool)
    {
        var capture = new VideoCapture($"file:{fullPath}", VideoCaptureAPIs.FFMPEG);
        capture.Set(OrientationAuto, 1);
        double aspect = FrameFitter.AspectOf(capture.Get(AspectWidth), capture.Get(AspectHeight));
        bool isOnItsSide = Math.Abs(capture.Get(OrientationDegrees) % 180) == 90;
        return new OpenCvDecoder(capture) { Pool = pool, PixelAspect = isOnItsSide ? 1 / aspect : aspect };
    }

    public static OpenCvDecoder ForDevice(string path, int fourCc, int width, int height, double framesPerSecond)
    {
        var capture = new VideoCapture(path, VideoCaptureAPIs.V4L2);
        capture.Set(VideoCaptureProperties.FourCC, fourCc);
        capture.Set(VideoCaptureProperties.FrameWidth, width);
        capture.Set(VideoCaptureProperties.FrameHeight, height);
        capture.Set(VideoCaptureProperties.Fps, framesPerSecond);
        return new OpenCvDecoder(capture);
    }

    public unsafe Frame? Read(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!_started && _capture.IsOpened() && _capture.FrameWidth > 0)
        {
            // Refuses a size past the limit before a picture of it is made.
            _ = new FrameFormat(_capture.FrameWidth, _capture.FrameHeight, PixelLayout.Gbr);
        }

        if (!TryGrab())
        {
            return null;
        }

        int width = _picture.Cols,
            height = _picture.Rows;
        Frame frame = Pool.Rent(new FrameFormat(width, height, PixelLayout.Gbr));
        BgrPlanes.Split(new ReadOnlySpan<byte>(_picture.DataPointer, width * height * 3), frame.Bytes);

        // OpenCV says 0 where it has no time, as for the last frames of some files.
        double seconds = _capture.Get(VideoCaptureProperties.PosMsec) / 1000;
        frame.TimeSeconds = seconds == 0 && _started ? double.NaN : seconds;
        FirstSeconds = _started ? FirstSeconds : (_capture.Get(TimeInFrames) / StatedFramesPerSecond) ?? 0;
        _started = true;
        return frame;
    }

    public void Dispose()
    {
        _capture.Dispose();
        _picture.Dispose();
    }

    private bool TryGrab()
    {
        try
        {
            return _capture.IsOpened()
                && _capture.Read(_picture)
                && !_picture.Empty()
                && _picture.Type() == MatType.CV_8UC3
                && _picture.IsContinuous();
        }
        catch (OpenCVException)
        {
            // A picture that it cannot convert: the input ends here, and the caller says so.
            return false;
        }
    }
}
