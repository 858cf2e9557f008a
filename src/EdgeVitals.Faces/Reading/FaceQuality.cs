using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Faces.Models;
using EdgeVitals.Messages;

namespace EdgeVitals.Faces.Reading;

/// <summary>
/// Whether a face is seen well enough to be known. Poor pictures of different people look alike to the model.
/// </summary>
/// <param name="Flaw">Null for none.</param>
/// <param name="Gain">What brings a dim face up to the light that the models were trained in.</param>
internal readonly record struct FaceQuality(NoNameReason? Flaw, float Gain)
{
    public const int LeastWidthPixels = 60;

    private const float MaxTurnDegrees = 35;

    /// <summary>
    /// Levels between the face's darkest and brightest parts. A rule on its mean would count dark skin as bad light.
    /// </summary>
    private const float LeastContrast = 16;

    /// <summary>The brightest parts of a well-lit face reach this, whatever its colour.</summary>
    private const float LitLevel = 140;

    /// <summary>
    /// Change over 2 pixels against change over 8. It is 0.25 without any edge, and 0.4 to 0.55 in a sharp face.
    /// </summary>
    private const double LeastSharpness = 0.32;

    /// <summary>
    /// Lips or a cheek have this share of the brow's redness, in any skin and light. A white, blue or green mask has
    /// none.
    /// </summary>
    private const float LeastRednessShare = 0.25f;

    /// <summary>With a brow less red than this, the picture has too little colour to show a mask.</summary>
    private const float LeastBrowRedness = 0.05f;

    /// <param name="crop">The face, aligned by its eyes and nose.</param>
    /// <param name="aligned">The identity model, with that crop as its input.</param>
    public static FaceQuality Of(FaceMesh mesh, Crop crop, FrameFormat format, Network aligned)
    {
        float[] middle = MiddleOf(aligned),
            levels = [.. middle];
        Array.Sort(levels);
        float dark = levels[levels.Length * 2 / 100],
            bright = levels[levels.Length * 98 / 100];
        int side = aligned.Side / 2;
        NoNameReason? flaw = mesh switch
        {
            { WidthPixels: < LeastWidthPixels } => NoNameReason.TooSmall,
            _ when IsCutOff(crop, format) => NoNameReason.CutOff,
            _ when bright - dark < LeastContrast => NoNameReason.BadLight,
            _ when Math.Min(Sharpness(middle, side, 1), Sharpness(middle, side, side)) < LeastSharpness =>
                NoNameReason.Blurred,
            _ when Math.Max(Math.Abs(mesh.YawDegrees), Math.Abs(mesh.PitchDegrees)) > MaxTurnDegrees =>
                NoNameReason.TurnedAway,
            _ when IsMasked(aligned) => NoNameReason.Covered,
            _ => null,
        };
        return new FaceQuality(flaw, Math.Max(1, LitLevel / Math.Max(bright, LeastContrast)));
    }

    /// <summary>
    /// Brows and lips must be in the picture. The mesh cannot tell, since it squeezes itself into what there is.
    /// </summary>
    private static bool IsCutOff(Crop crop, FrameFormat format)
    {
        var picture = new Box(0, 0, format.Width, format.Height);
        Vector2[] corners = [crop.At(0.2f, 0.2f), crop.At(0.8f, 0.2f), crop.At(0.3f, 0.85f), crop.At(0.7f, 0.85f)];
        return corners.Any(corner => !picture.Contains(corner.X, corner.Y));
    }

    /// <summary>The green of the part from brows to mouth: half the input's side.</summary>
    private static float[] MiddleOf(Network aligned)
    {
        int margin = aligned.Side / 4,
            side = aligned.Side / 2;
        float[] middle = new float[side * side];
        for (int i = 0; i < middle.Length; i++)
        {
            int x = margin + (i % side),
                y = margin + (i / side);
            middle[i] = aligned.Input[(3 * ((y * aligned.Side) + x)) + 1];
        }

        return middle;
    }

    /// <param name="next">How far the next pixel lies in the direction that is judged.</param>
    private static double Sharpness(float[] levels, int side, int next)
    {
        const int Near = 2,
            Far = 8;
        double near = 0,
            far = 0;
        for (int y = 0; y < side - Far; y++)
        {
            for (int at = y * side; at < ((y + 1) * side) - Far; at++)
            {
                float small = levels[at + (Near * next)] - levels[at],
                    large = levels[at + (Far * next)] - levels[at];
                near += small * small;
                far += large * large;
            }
        }

        return Math.Sqrt(near / (far + 1));
    }

    /// <summary>
    /// The places are those of an aligned face, and the cheeks' lie above a beard and below most glasses.
    /// </summary>
    private static bool IsMasked(Network aligned)
    {
        float brow = Redness(aligned, 0.49f, 0.27f);
        float[] lipsAndCheeks =
        [
            Redness(aligned, 0.49f, 0.72f),
            Redness(aligned, 0.31f, 0.59f),
            Redness(aligned, 0.67f, 0.59f),
        ];
        return brow >= LeastBrowRedness && lipsAndCheeks.Max() < LeastRednessShare * brow;
    }

    private static float Redness(Network aligned, float x, float y)
    {
        const int Reach = 4;
        int column = (int)(x * aligned.Side),
            row = (int)(y * aligned.Side);
        Vector3 sum = Vector3.One;
        for (int down = -Reach; down <= Reach; down++)
        {
            for (int right = -Reach; right <= Reach; right++)
            {
                sum += new Vector3(aligned.Input.AsSpan(3 * (((row + down) * aligned.Side) + column + right)));
            }
        }

        return (sum.X - sum.Z) / Vector3.Sum(sum);
    }
}
