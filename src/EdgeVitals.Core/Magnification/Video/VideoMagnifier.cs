using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Magnification.Video;

/// <summary>Makes small changes in frames of one format visible. One thread only.</summary>
public abstract class VideoMagnifier
{
    /// <summary>
    /// A frame is rendered once those up to this much later have been observed, or the video has ended. At 0, render
    /// each frame at once.
    /// </summary>
    public virtual double DelaySeconds => 0;

    public static VideoMagnifier Create(MagnifyOptions options, FrameFormat format) =>
        options.Variant == MagnifyVariant.LpyrIir
            ? new MotionMagnifier(options, format)
            : new ColourMagnifier(options, format);

    /// <summary>Takes in the next frame, and does not keep it.</summary>
    public abstract void Observe(Frame frame);

    /// <summary>
    /// Writes the magnified <paramref name="source"/> to <paramref name="target"/>, which may be the same frame.
    /// </summary>
    public abstract void Render(Frame source, Frame target);
}
