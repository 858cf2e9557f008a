using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Breathing;

/// <summary>
/// Tells a breath from other motion by its shape: a chest bends, and its neighbouring parts go the same way.
/// </summary>
internal static class SourceShape
{
    private const int RigidMotions = 3,
        Motions = 12;

    /// <summary>Real chests agree by 0.85 or more, and codecs by about 0.1.</summary>
    private const double LeastAgreement = 0.45;

    /// <summary>
    /// Real pictures that were shifted whole bend by under 0.1; a torso that fills the picture, the stiffest chest, by
    /// 0.27.
    /// </summary>
    private const double RigidBending = 0.15;

    /// <summary>
    /// Fine stripes that shift by pixels seem to bend by this much. But then next to nothing in the zone stays out of
    /// step.
    /// </summary>
    private const double SeemingBending = 0.4,
        WholeZone = 0.93;

    /// <summary>
    /// Beyond this root mean square, steps no longer measure a motion and its shape cannot be judged. That torso moves
    /// half as much.
    /// </summary>
    private const double LargestCells = 0.7;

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

        bool takesHead = head.ShareIn(source.Core) > 0.5;
        if (!takesHead && !IsLarge(source, field))
        {
            return false;
        }

        bool isAllInStep = takesHead || source.Witnesses().ShareIn(source.InStep) >= WholeZone;
        return Bending(source, field) < (isAllInStep ? SeemingBending : RigidBending);
    }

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
            (float x, float y) = Direction(source, field, block);
            foreach (int other in (field.Grid.Grow(BlockSet.Of(block)) & source.Blocks) - BlockSet.Of(block))
            {
                (float otherX, float otherY) = Direction(source, field, other);
                sum += (x * otherX) + (y * otherY);
                pairs++;
            }
        }

        return sum / Math.Max(1, pairs);
    }

    /// <summary>
    /// How much the source bends, against how much it shifts and turns as one piece. Only smooth bends count, and every
    /// block counts alike, so the errors of single blocks average out.
    /// </summary>
    private static double Bending(MotionSource source, MotionField field)
    {
        int length = 2 * field.Grid.Count;
        Span<float> pattern = stackalloc float[length],
            bases = stackalloc float[Motions * length];
        (double centreX, double centreY) = field.Grid.CentreOf(source.Blocks);
        foreach (int block in source.Blocks)
        {
            Box box = field.Grid.BoxOf(block);
            float weight = 1 / MathF.Sqrt(field[block].Texture);
            Put(pattern, block, source.Pattern(block), weight);
            for (int motion = 0; motion < Motions; motion++)
            {
                (double x, double y) = Displacement(
                    motion,
                    (box.CentreX - centreX) / box.Width,
                    (box.CentreY - centreY) / box.Width
                );
                Put(bases[(motion * length)..], block, field[block].Response(x, y), weight);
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
            rigid += motion < RigidMotions ? energy : 0;
            bent += motion < RigidMotions ? 0 : energy;
        }

        return Math.Sqrt(bent / rigid);
    }

    /// <summary>Two shifts and a turn; then three even stretches; then six bulges.</summary>
    private static (double X, double Y) Displacement(int motion, double x, double y) =>
        motion switch
        {
            0 => (1, 0),
            1 => (0, 1),
            2 => (-y, x),
            3 => (x, 0),
            4 => (0, y),
            5 => (y, x),
            6 => (x * x, 0),
            7 => (x * y, 0),
            8 => (y * y, 0),
            9 => (0, x * x),
            10 => (0, x * y),
            _ => (0, y * y),
        };

    private static void Put(Span<float> signals, int block, (float First, float Second) values, float weight)
    {
        signals[2 * block] = weight * values.First;
        signals[(2 * block) + 1] = weight * values.Second;
    }

    private static (float X, float Y) Direction(MotionSource source, MotionField field, int block)
    {
        (float first, float second) = source.Pattern(block);
        (float x, float y) = field[block].Pull(first, second);
        float length = MathF.Sqrt((x * x) + (y * y)) + 1e-20f;
        return (x / length, y / length);
    }
}
