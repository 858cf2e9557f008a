using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Scales frames into one format without distorting them: a picture of another shape gets black bars.
/// </summary>
/// <param name="pixelAspect">The width over the height of that format's pixels.</param>
public sealed class FrameFitter(FrameFormat format, double pixelAspect)
{
    /// <summary>
    /// A face that is this much too wide or narrow is still found, so the 10% of PAL and NTSC cost no scaling.
    /// </summary>
    private const double HarmlessStretch = 1.12;

    private readonly PlaneScaler[] _scalers = [new(), new(), new()];

    public FrameFormat Format => format;

    public double PixelAspect => pixelAspect;

    /// <summary>To the shape in which a player shows such frames.</summary>
    public static FrameFitter ToSquarePixels(FrameFormat stored, double pixelAspect)
    {
        if (IsHarmless(pixelAspect))
        {
            return new FrameFitter(stored, pixelAspect);
        }

        double width = stored.Width * pixelAspect,
            shrink = Math.Min(1, FrameFormat.MaxSide / width);
        return new FrameFitter(
            new FrameFormat(Side(width * shrink), Side(stored.Height * shrink), stored.Layout, stored.FullRange),
            1
        );
    }

    /// <param name="fromAspect">The width over the height of the pixels of <paramref name="from"/>.</param>
    /// <param name="to">A frame of <see cref="Format"/>, with the layout of <paramref name="from"/>.</param>
    public void Fit(Frame from, double fromAspect, Frame to)
    {
        double stretch = IsFilledBy(from.Format, fromAspect) ? 1 : StretchToFill(from.Format, fromAspect);
        for (int index = 0; index < format.PlaneCount; index++)
        {
            Plane plane = to.Plane(index);
            if (stretch != 1)
            {
                plane.Pixels.Fill((byte)(index > 0 && format.Layout != PixelLayout.Gbr ? 128 : 0));
            }

            int width = Side(plane.Width / Math.Max(1, stretch)),
                height = Side(plane.Height * Math.Min(1, stretch));
            int corner = ((plane.Height - height) / 2 * plane.Stride) + ((plane.Width - width) / 2);
            _scalers[index].Scale(from.Plane(index), new Plane(plane.Pixels[corner..], width, height, plane.Stride));
        }

        to.TimeSeconds = from.TimeSeconds;
    }

    /// <summary>What a file states, or 1 where it states nothing that could be true.</summary>
    internal static double AspectOf(double width, double height) =>
        width / height is >= 0.1 and <= 10 and var aspect ? aspect : 1;

    /// <summary>Whether such frames have the shape of <see cref="Format"/>, and need no bars.</summary>
    internal bool IsFilledBy(FrameFormat from, double fromAspect) => IsHarmless(StretchToFill(from, fromAspect));

    private double StretchToFill(FrameFormat from, double fromAspect) =>
        format.Width * pixelAspect / format.Height / (from.Width * fromAspect / from.Height);

    private static bool IsHarmless(double stretch) => stretch is >= 1 / HarmlessStretch and <= HarmlessStretch;

    private static int Side(double pixels) => Math.Max(1, (int)Math.Round(pixels));
}
