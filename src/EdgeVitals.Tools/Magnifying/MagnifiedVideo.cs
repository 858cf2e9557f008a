using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Magnification.Video;

namespace EdgeVitals.Tools.Magnifying;

/// <summary>Frames in, finished frames out. It holds only as many as the filter's delay needs.</summary>
/// <param name="findFaces">Null to magnify the whole frame.</param>
/// <param name="write">Gets each finished frame, and must not keep it.</param>
internal sealed class MagnifiedVideo(
    MagnifyOptions options,
    FrameFormat format,
    Func<Frame, Zone[]>? findFaces,
    bool beside,
    Action<Frame> write
) : IDisposable
{
    private const long MaxHeldBytes = 2L << 30;

    private readonly VideoMagnifier _magnifier = VideoMagnifier.Create(options, format);
    private readonly Queue<(Frame Frame, Zone[]? Faces)> _held = new();
    private readonly Frame _magnified = new(format);
    private readonly Frame? _both = beside ? new Frame(Compositor.BesideFormat(format)) : null;

    /// <summary>Takes over the frame.</summary>
    public void Push(Frame frame)
    {
        if (frame.Format != format)
        {
            throw new InputException($"the picture changes its size or colour format at {frame.TimeSeconds:0.0} s");
        }

        _held.Enqueue((frame, findFaces?.Invoke(frame)));
        if ((long)_held.Count * format.ByteCount > MaxHeldBytes)
        {
            throw new InputException(
                $"this variant holds {_magnifier.DelaySeconds} s of frames, which is over the limit of 2 GiB; "
                    + "scale the video down, or choose gdown-iir"
            );
        }

        _magnifier.Observe(frame);
        WriteUpTo(frame.TimeSeconds - _magnifier.DelaySeconds);
    }

    public void Finish() => WriteUpTo(double.PositiveInfinity);

    public void Dispose()
    {
        _magnified.Dispose();
        _both?.Dispose();
    }

    private void WriteUpTo(double timeSeconds)
    {
        while (_held.TryPeek(out (Frame Frame, Zone[]? Faces) next) && next.Frame.TimeSeconds <= timeSeconds)
        {
            using Frame original = _held.Dequeue().Frame;
            _magnifier.Render(original, _magnified);
            if (next.Faces is not null)
            {
                Compositor.KeepFaces(original, _magnified, next.Faces);
            }

            if (_both is not null)
            {
                Compositor.PutBeside(original, _magnified, _both);
            }

            write(_both ?? _magnified);
        }
    }
}
