using System.Numerics;

namespace EdgeVitals.Devices.Simulation;

/// <summary>What a whole body and its quilt do: a few moves, one after the other. Times are in seconds.</summary>
/// <param name="QuiltAt">When the quilt begins to slide.</param>
/// <param name="QuiltTo">Where it comes to rest, in face widths.</param>
/// <param name="OutAt">From when the bed is without them.</param>
internal sealed record Act(double QuiltAt, Vector2 QuiltTo, Move[] Moves, double OutAt = double.PositiveInfinity)
{
    private const double QuiltSeconds = 2;

    /// <summary>Pushed down to the foot of the bed, and over its end.</summary>
    private static readonly Vector2 ThrownBack = new(0, 5.6f);

    public static Act SitsUp(double at) =>
        new(at, ThrownBack, [new(at + 1, 2, Limbs.Sitting), new(at + 5, 2, Limbs.OnEdge)]);

    public static Act WalksOff(double at) =>
        SitsUp(at) with
        {
            Moves =
            [
                .. SitsUp(at).Moves,
                new(at + 12, 1.5, Limbs.Standing),
                new(at + 14, 6, Limbs.Standing.Shifted(new(0, 10))),
            ],
            OutAt = at + 12,
        };

    public static Act Falls(double at) => new(at, ThrownBack, [new(at + 4, 1.5, Limbs.Fallen)], OutAt: at + 4);

    public static Act LosesQuilt(double at) => new(at, new(-3.2f, 0), []);

    public Vector2 Quilt(double time) => QuiltTo * Ease((time - QuiltAt) / QuiltSeconds);

    public Limbs Body(double time)
    {
        Limbs body = Limbs.Lying;
        foreach (Move move in Moves)
        {
            body = Limbs.Between(body, move.To, Ease((time - move.At) / move.Seconds));
        }

        return body;
    }

    private static float Ease(double share) => (float)(1 - Math.Cos(Math.PI * Math.Clamp(share, 0, 1))) / 2;
}

internal readonly record struct Move(double At, double Seconds, Limbs To);
