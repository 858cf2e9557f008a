using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Tracking;

/// <summary>
/// Enough of a face to tell the patient from someone leaning in, who is nearer to the camera, at another angle, or of
/// another colour. It recognises nobody and is never stored.
/// </summary>
/// <param name="Tone">The logarithm of the skin's colour over the room's, which a change of light leaves alone.</param>
internal readonly record struct Appearance(Face Face, Rgb Tone)
{
    private const double MaxSizeRatio = 1.3,
        MaxTurnRadians = 1.1,
        MaxDistanceWidths = 2.5,
        PillowWidths = 1.5;
    private const float MaxBrightnessChange = 0.4f,
        MaxHueChange = 0.15f;

    public static Appearance Of(Frame frame, Face face, Box zone)
    {
        const int Side = 6,
            Count = Side * Side;
        Span<float> skin = stackalloc float[3 * Count],
            room = stackalloc float[3 * Count],
            tone = stackalloc float[3];
        ColourGrid.Read(frame, Box.Square(face.X, face.Y, 0.7 * face.Size), Side, skin);
        ColourGrid.Read(frame, Box.Square(face.X, face.Y, 4 * face.Size).Within(zone), Side, room);
        for (int channel = 0; channel < 3; channel++)
        {
            tone[channel] = MathF.Log(
                (Quantile.Median(skin.Slice(channel * Count, Count)) + 4)
                    / (Quantile.Median(room.Slice(channel * Count, Count)) + 4)
            );
        }

        return new Appearance(face, new Rgb(tone[0], tone[1], tone[2]));
    }

    /// <summary>Whether this face is about where the other was, and as far from the camera.</summary>
    public bool IsInThePlaceOf(Appearance other) =>
        Face.DistanceTo(other.Face) < PillowWidths * Face.Size && SizeDifference(other) <= 1;

    /// <summary>0 for the same look; above 1 for what is probably someone else.</summary>
    public double Difference(Appearance other)
    {
        Rgb change = Tone - other.Tone;
        double pose = Math.Max(
            Face.TurnFrom(other.Face) / MaxTurnRadians,
            Face.DistanceTo(other.Face) / Face.Size / MaxDistanceWidths
        );
        double colour = Math.Max(
            Math.Abs(change.G) / MaxBrightnessChange,
            Math.Abs(change.R - change.G) / MaxHueChange
        );
        return Math.Max(SizeDifference(other), Math.Max(pose, colour));
    }

    private double SizeDifference(Appearance other) =>
        Math.Abs(Math.Log(Face.Size / other.Face.Size)) / Math.Log(MaxSizeRatio);
}
