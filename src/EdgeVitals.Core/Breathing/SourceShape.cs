using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Breathing;

/// <summary>
/// Tells a breath from other motion by its shape: a chest bends, and its neighbouring parts go the same way.
/// </summary>
internal static class SourceShape
{
    /// <summary>
    /// A thing shifts and turns; the whole picture also swells, when a lens hunts. The rest are bends.
    /// </summary>
    private const int ThingMotions = 3;
    private const int PictureMotions = 4;
    private const int Motions = 12;

    /// <summary>Real chests agree by 0.85 or more, and codecs by about 0.1.</summary>
    private const double LeastAgreement = 0.45;

    /// <summary>
    /// Real pictures that were shifted whole bend by under 0.1; a torso that fills the picture, the stiffest chest, by
    /// 0.27.
    /// </summary>
    private const double RigidBending = 0.15;

    /// <summary>
    /// Fine stripes seem to shift further than they do, so a whole picture may seem to bend by this much. That is
    /// allowed for as the share of the zone that does nothing else rises from the second number to all of it.
    /// </summary>
    private const double SeemingBending = 0.38;
    private const double MostOfZone = 0.78;

    /// <summary>
    /// Beyond this root mean square, steps no longer measure a motion and its shape cannot be judged. That torso moves
    /// half as much.
    /// </summary>
    private const double LargestCells = 0.7;

    /// <summary>A block does nothing else if the source explains this share of its motion.</summary>
    private const float ZoneRuledShare = 0.5f;
    private const float HeadRuledShare = 0.75f;

    /// <summary>A body that sways seems to bend by less than this.</summary>
    private const double SwayBending = 0.45;

    /// <summary>A smaller part of the zone may be a chest that rises as one piece.</summary>
    private const double LargeShare = 0.22;

    public static bool IsLarge(MotionSource source, MotionField field) =>
        source.Blocks.Count >= LargeShare * field.Grid.Count;

    /// <summary>Whether it is a pattern of light or of compression, and no motion.</summary>
    public static bool IsArtefact(MotionSource source, MotionField field) =>
        source.Blocks.Count > 2 && Agreement(source, field) < LeastAgreement;

    /// <summary>Whether it is a shaking camera, or a swaying photograph.</summary>
    /// <param name="head">The blocks of a face. A thing that takes its face along unbent is rigid at any size.</param>
    public static bool IsRigid(MotionSource source, MotionField field, BlockSet head)
    {
        if (source.SizePixels > LargestCells * field.Grid.CellPixels && source.Blocks.Count > 4)
        {
            return true;
        }

        // A living head may rise with each breath, but it also goes its own ways.
        bool takesHead = head.ShareIn(source.Core & source.Ruled(HeadRuledShare)) > 0.5;
        if (!takesHead && !IsLarge(source, field))
        {
            return false;
        }

        double bending = Bending(source, field, ThingMotions);
        if (bending > 1 && IsWholePicture(source, field))
        {
            return Bending(source, field, PictureMotions) < SeemingBending;
        }

        double ruled = takesHead ? 1 : source.Witnesses().ShareIn(source.Ruled(ZoneRuledShare));
        return bending
            < double.Lerp(RigidBending, SeemingBending, Math.Clamp((ruled - MostOfZone) / (1 - MostOfZone), 0, 1));
    }

    public static bool IsWholePicture(MotionSource source, MotionField field) =>
        IsLarge(source, field)
        && field.Grid.SpannedShare(source.InStep) >= MostOfZone
        && source.Witnesses().ShareIn(source.InStep) >= MostOfZone;

    /// <summary>Whether it plainly bends, as a chest does and a swaying body does not.</summary>
    public static bool Bends(MotionSource source, MotionField field) =>
        Bending(source, field, ThingMotions) > SwayBending;

    /// <summary>
    /// From -1 to 1: how well neighbouring blocks agree on the direction. A codec's key frames, and flicker through a
    /// tone curve, push each block its own way and give about 0.
    /// </summary>
    private static double Agreement(MotionSource source, MotionField field)
    {
        double sum = 0;
        int pairs = 0;
        foreach (int block in source.Blocks)
        {
            Vector2 direction = Direction(source, field, block);
            foreach (int other in (field.Grid.Grow(BlockSet.Of(block)) & source.Blocks) - BlockSet.Of(block))
            {
                sum += Vector2.Dot(direction, Direction(source, field, other));
                pairs++;
            }
        }

        return sum / Math.Max(1, pairs);
    }

    /// <summary>
    /// How much the source bends, against how much it shifts and turns as one piece. Only smooth bends count, and every
    /// block counts alike, so the errors of single blocks average out.
    /// </summary>
    private static double Bending(MotionSource source, MotionField field, int rigidMotions)
    {
        int length = 2 * field.Grid.Count;
        Span<float> pattern = stackalloc float[length],
            bases = stackalloc float[Motions * length];
        (double centreX, double centreY) = field.Grid.CentreOf(source.Blocks);
        foreach (int block in source.Blocks)
        {
            Box box = field.Grid.BoxOf(block);
            Symmetric texture = field[block].Texture * (1 / field[block].Texture.Trace);
            texture.Root(source.Pattern(block)).CopyTo(pattern[(2 * block)..]);
            for (int motion = 0; motion < Motions; motion++)
            {
                (double x, double y) = Displacement(
                    motion,
                    (box.CentreX - centreX) / box.Width,
                    (box.CentreY - centreY) / box.Width
                );
                texture
                    .Root(field[block].Response(new Vector2((float)x, (float)y)))
                    .CopyTo(bases[((motion * length) + (2 * block))..]);
            }
        }

        double rigid = 1e-20,
            bent = 0;
        for (int motion = 0; motion < Motions; motion++)
        {
            Span<float> basis = bases.Slice(motion * length, length);
            for (int earlier = 0; earlier < motion; earlier++)
            {
                Span<float> other = bases.Slice(earlier * length, length);
                Vectors.Mix(basis, 1, other, -Vectors.Dot(basis, other));
            }

            Vectors.Scale(basis, 1 / MathF.Sqrt(Vectors.Dot(basis, basis) + 1e-6f));
            double energy = Math.Pow(Vectors.Dot(basis, pattern), 2);
            rigid += motion < rigidMotions ? energy : 0;
            bent += motion < rigidMotions ? 0 : energy;
        }

        return Math.Sqrt(bent / rigid);
    }

    /// <summary>Two shifts, a turn and a zoom; then two shears; then six bulges.</summary>
    private static (double X, double Y) Displacement(int motion, double x, double y) =>
        motion switch
        {
            0 => (1, 0),
            1 => (0, 1),
            2 => (-y, x),
            3 => (x, y),
            4 => (x, -y),
            5 => (y, x),
            6 => (x * x, 0),
            7 => (x * y, 0),
            8 => (y * y, 0),
            9 => (0, x * x),
            10 => (0, x * y),
            _ => (0, y * y),
        };

    /// <summary>
    /// Along an edge nothing is seen, so the direction is that in which the block's texture is pulled.
    /// </summary>
    private static Vector2 Direction(MotionSource source, MotionField field, int block)
    {
        Vector2 pull = field[block].Texture * source.Pattern(block);
        return pull / (pull.Length() + 1e-20f);
    }
}
