using System.Numerics;

namespace EdgeVitals.Devices.Simulation;

/// <summary>
/// Where a whole body's joints are, in face widths from where its face rests in bed: X across, Y towards the feet. Each
/// place but the head's lies midway between the left joint and the right.
/// </summary>
internal readonly record struct Limbs(Vector2 Head, Vector2 Shoulders, Vector2 Hips, Vector2 Knees, Vector2 Ankles)
{
    public static Limbs Lying => new(new(0, 0), new(0, 1.15f), new(0, 3.3f), new(0, 5), new(0, 6.5f));

    /// <summary>From above, the torso is short and the head is near the bed's middle.</summary>
    public static Limbs Sitting => Lying with { Head = new(0, 1.5f), Shoulders = new(0, 2.35f) };

    public static Limbs OnEdge =>
        new(new(-0.9f, 0.6f), new(-0.9f, 1.7f), new(-1.1f, 3.5f), new(-2.7f, 3.8f), new(-2.9f, 5.4f));

    public static Limbs Standing => Lying.Shifted(new(-3.1f, -0.2f));

    public static Limbs Fallen =>
        new(new(-3.5f, 0.5f), new(-3.4f, 1.6f), new(-3.1f, 3.7f), new(-3.6f, 5.2f), new(-3.2f, 6.7f));

    public static Limbs Between(Limbs from, Limbs to, float share) =>
        new(
            Vector2.Lerp(from.Head, to.Head, share),
            Vector2.Lerp(from.Shoulders, to.Shoulders, share),
            Vector2.Lerp(from.Hips, to.Hips, share),
            Vector2.Lerp(from.Knees, to.Knees, share),
            Vector2.Lerp(from.Ankles, to.Ankles, share)
        );

    public Limbs Shifted(Vector2 by) => new(Head + by, Shoulders + by, Hips + by, Knees + by, Ankles + by);
}
