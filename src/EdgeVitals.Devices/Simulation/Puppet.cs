using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Tracking;

namespace EdgeVitals.Devices.Simulation;

/// <summary>
/// A body in pyjamas, without its head. It bends, so it is drawn afresh on each frame, as rounded sticks.
/// </summary>
internal sealed class Puppet(Face place, Rgb skin)
{
    private static readonly Rgb Jacket = new(168, 84, 80);
    private static readonly Rgb Trousers = new(52, 60, 92);

    /// <summary>From face widths in the person's own directions to a shift in pixels.</summary>
    public (double X, double Y) Shift(Vector2 by)
    {
        (double x, double y) = place.Point(by.X, by.Y);
        return (x - place.X, y - place.Y);
    }

    /// <param name="chestPixels">How far breathing has lifted the shoulders.</param>
    public void LayOn(Canvas canvas, Limbs body, (double X, double Y) shake, double chestPixels)
    {
        Vector2 shoulders = body.Shoulders - new Vector2(0, (float)(chestPixels / place.Size));
        ReadOnlySpan<float> sides = [-1, 1];
        foreach (float side in sides)
        {
            var apart = new Vector2(0.42f * side, 0);
            Stick(body.Ankles + apart, body.Ankles + (1.5f * apart) + new Vector2(0, 0.35f), 0.18f, skin * 0.85f);
            Stick(body.Knees + apart, body.Ankles + apart - new Vector2(0, 0.2f), 0.26f, Trousers);
            Stick(body.Hips + (0.9f * apart), body.Knees + apart, 0.36f, Trousers);
        }

        Stick(body.Head, shoulders, 0.24f, skin * 0.72f);
        Stick(shoulders + new Vector2(0, 0.4f), body.Hips - new Vector2(0, 0.5f), 0.7f, Jacket);
        Stick(shoulders - new Vector2(0.6f, 0), shoulders + new Vector2(0.6f, 0), 0.3f, Jacket);
        foreach (float side in sides)
        {
            Vector2 elbow = Vector2.Lerp(shoulders, body.Hips, 0.55f) + new Vector2(1.1f * side, 0);
            Vector2 wrist = body.Hips + new Vector2(1.05f * side, 0.1f);
            Stick(elbow, wrist, 0.17f, skin * 0.9f);
            Stick(wrist, wrist + new Vector2(0, 0.3f), 0.19f, skin * 0.9f);
            Stick(shoulders + new Vector2(0.8f * side, 0.05f), elbow, 0.24f, Jacket * 0.92f);
        }

        void Stick(Vector2 from, Vector2 to, float radius, Rgb colour) =>
            DrawStick(canvas, InPixels(from, shake), InPixels(to, shake), radius * (float)place.Size, colour);
    }

    /// <summary>It is darker towards its edge, and has folds that move with its first end.</summary>
    private static void DrawStick(Canvas canvas, Vector2 from, Vector2 to, float radius, Rgb colour)
    {
        Vector2 least = Vector2.Max(Vector2.Min(from, to) - new Vector2(radius + 1), Vector2.Zero);
        Vector2 most = Vector2.Min(Vector2.Max(from, to) + new Vector2(radius + 1), new(canvas.Width, canvas.Height));
        Vector2 along = to - from;
        float perLength = 1 / Math.Max(along.LengthSquared(), 1e-3f);
        for (int y = (int)least.Y; y < most.Y; y++)
        {
            float folds = 0.06f * MathF.Sin(9 * (y - from.Y) / radius);
            for (int x = (int)least.X; x < most.X; x++)
            {
                Vector2 offset = new Vector2(x + 0.5f, y + 0.5f) - from;
                float distance = (offset - (along * Math.Clamp(Vector2.Dot(offset, along) * perLength, 0, 1))).Length();
                float cover = Math.Clamp(0.5f + ((radius - distance) / 1.5f), 0, 1);
                float light = 1.05f + folds - (0.3f * distance * distance / (radius * radius));
                int at = (y * canvas.Stride) + x;
                canvas.Channels[0][at] = float.Lerp(canvas.Channels[0][at], colour.R * light, cover);
                canvas.Channels[1][at] = float.Lerp(canvas.Channels[1][at], colour.G * light, cover);
                canvas.Channels[2][at] = float.Lerp(canvas.Channels[2][at], colour.B * light, cover);
            }
        }
    }

    private Vector2 InPixels(Vector2 joint, (double X, double Y) shake)
    {
        (double x, double y) = place.Point(joint.X, joint.Y);
        return new Vector2((float)(x + shake.X), (float)(y + shake.Y));
    }
}
