using EdgeVitals.Core;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>A recording's frames, upright, with square pixels and their real times counted from 0.</summary>
/// <remarks>
/// Where the size changes but not the shape, it is the same view, and is scaled to the size before so that readings go
/// on. Another shape is another view: it keeps its size, and measuring starts again.
/// </remarks>
public sealed class RecordedVideo : IFrameSource
{
    private readonly IStoredFrames _stored;
    private readonly bool _keepsFirstFormat;
    private readonly FramePool _fittedPool = new();
    private FrameFitter? _fitter;

    internal RecordedVideo(IStoredFrames stored, bool keepsFirstFormat)
    {
        _stored = stored;
        _keepsFirstFormat = keepsFirstFormat;
    }

    public double? Progress => _stored.Progress;

    public string? Warning => _stored.Warning;

    /// <summary>After the first frame: the width over the height of a pixel.</summary>
    public double PixelAspect => _fitter?.PixelAspect ?? 1;

    /// <summary>The Unix time of the first frame, where pictures are named after theirs; otherwise 0.</summary>
    public double StartSeconds => (_stored as PictureFolder)?.StartSeconds ?? 0;

    /// <param name="path">A video file, a folder of numbered pictures, a Y4M file or pipe, or "-" for Y4M on standard
    /// input.</param>
    /// <exception cref="InputException">Here or at a read: the input is missing, empty, not a video, untimed, or past a
    /// limit.</exception>
    public static RecordedVideo Open(string path, VideoOptions options) =>
        new(VideoInput.OpenStored(path, options, new FramePool()), options.KeepsFirstFormat);

    /// <summary>Whether <see cref="Open"/> would take this folder for a recording.</summary>
    public static bool HoldsPictures(string folder) => PictureNames.AnyIn(folder);

    public Frame? Read(CancellationToken cancellation)
    {
        if (_stored.Read(cancellation) is not { } frame)
        {
            return null;
        }

        if (_keepsFirstFormat)
        {
            _fitter ??= new FrameFitter(frame.Format, _stored.PixelAspect);
        }
        else if (_fitter?.IsFilledBy(frame.Format, _stored.PixelAspect) != true)
        {
            _fitter = FrameFitter.ToSquarePixels(frame.Format, _stored.PixelAspect);
        }

        if (frame.Format == _fitter.Format)
        {
            return frame;
        }

        using (frame)
        {
            Frame fitted = _fittedPool.Rent(_fitter.Format);
            _fitter.Fit(frame, _stored.PixelAspect, fitted);
            return fitted;
        }
    }

    public void Dispose() => _stored.Dispose();
}
