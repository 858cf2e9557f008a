using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Magnification.Video;

/// <summary>Combines a frame with its magnified twin.</summary>
public static class Compositor
{
    /// <summary>
    /// A face's box holds its features; the oval reaches further, to take in the forehead, and fades out from
    /// <see cref="FullShare"/> of that.
    /// </summary>
    private const double OvalShare = 1.35,
        FullShare = 0.75;

    /// <summary>Puts the original back everywhere but in an oval around each face.</summary>
    public static void KeepFaces(Frame original, Frame magnified, IReadOnlyList<Zone> faces)
    {
        for (int index = 0; index < original.Format.PlaneCount; index++)
        {
            KeepFaces(original.Plane(index), magnified.Plane(index), faces);
        }
    }

    public static FrameFormat BesideFormat(FrameFormat format) =>
        2 * format.Width <= FrameFormat.MaxSide
            ? new FrameFormat(2 * format.Width, format.Height, format.Layout, format.FullRange)
            : throw new InputException(
                $"two pictures {format.Width} pixels wide are over the limit of {FrameFormat.MaxSide} when side by side"
            );

    public static void PutBeside(Frame left, Frame right, Frame both)
    {
        for (int index = 0; index < left.Format.PlaneCount; index++)
        {
            Plane first = left.Plane(index),
                second = right.Plane(index),
                to = both.Plane(index);
            for (int y = 0; y < to.Height; y++)
            {
                first.Row(y).CopyTo(to.Row(y));
                second.Row(y).CopyTo(to.Row(y)[^second.Width..]);
            }
        }

        both.TimeSeconds = left.TimeSeconds;
    }

    private static void KeepFaces(Plane original, Plane magnified, IReadOnlyList<Zone> faces)
    {
        float[] weights = new float[original.Width];
        for (int y = 0; y < original.Height; y++)
        {
            Array.Clear(weights);
            foreach (Zone face in faces)
            {
                double down =
                    (((y + 0.5) / original.Height) - face.Y - (face.Height / 2)) / (OvalShare * face.Height / 2);
                for (int x = 0; x < weights.Length && Math.Abs(down) < 1; x++)
                {
                    double across =
                        (((x + 0.5) / original.Width) - face.X - (face.Width / 2)) / (OvalShare * face.Width / 2);
                    weights[x] = Math.Max(
                        weights[x],
                        (float)Math.Min(1, (1 - Math.Sqrt((across * across) + (down * down))) / (1 - FullShare))
                    );
                }
            }

            Span<byte> from = original.Row(y),
                to = magnified.Row(y);
            for (int x = 0; x < weights.Length; x++)
            {
                to[x] = (byte)(from[x] + (weights[x] * (to[x] - from[x])) + 0.5f);
            }
        }
    }
}
