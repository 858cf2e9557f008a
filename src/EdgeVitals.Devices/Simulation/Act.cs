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

    /// <summary>When they lie in the bed again, and draw the quilt up.</summary>
    public double BackAt { get; init; } = double.PositiveInfinity;

    /// <summary>After this long, it all happens again.</summary>
    public double PeriodSeconds { get; init; } = double.PositiveInfinity;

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

    /// <summary>Gets to the edge, slips off it, lies for 40 s, and climbs back in.</summary>
    public static Act SlipsOff(double at, double periodSeconds) =>
        SitsUp(at) with
        {
            Moves =
            [
                .. SitsUp(at).Moves,
                new(at + 20, 1.5, Limbs.Fallen),
                new(at + 60, 3, Limbs.OnEdge),
                new(at + 65, 3, Limbs.Lying),
            ],
            OutAt = at + 20,
            BackAt = at + 70,
            PeriodSeconds = periodSeconds,
        };

    public bool IsOut(double time) => time % PeriodSeconds >= OutAt && time % PeriodSeconds < BackAt;

    public Vector2 Quilt(double time)
    {
        time %= PeriodSeconds;
        return QuiltTo * (Ease((time - QuiltAt) / QuiltSeconds) - Ease((time - BackAt) / QuiltSeconds));
    }

    public Limbs Body(double time)
    {
        Limbs body = Limbs.Lying;
        foreach (Move move in Moves)
        {
            body = Limbs.Between(body, move.To, Ease(((time % PeriodSeconds) - move.At) / move.Seconds));
        }

        return body;
    }

    private static float Ease(double share) => (float)(1 - Math.Cos(Math.PI * Math.Clamp(share, 0, 1))) / 2;
}

internal readonly record struct Move(double At, double Seconds, Limbs To);
