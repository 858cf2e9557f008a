using System.Numerics;

namespace EdgeVitals.Core.Postures;

/// <summary>
/// How someone lay in the bed. From the ceiling, sitting up shows only against that: the torso shortens, and the head
/// comes towards hips that stay. Sliding down the bed moves both.
/// </summary>
internal struct BedHistory
{
    /// <summary>
    /// A torso that has risen towards the camera is shorter than this share of its length when lying.
    /// </summary>
    private const float FoldedShare = 0.8f;

    /// <summary>Its head has come this many torso lengths towards the feet.</summary>
    private const float FoldTorsos = 0.5f;

    /// <summary>A torso that has turned further than this lies another way, and cannot be compared.</summary>
    private const float InLineDegrees = 45;

    /// <summary>A skeleton is exact enough to compare from this score.</summary>
    private const float LeastScore = 0.35f;

    /// <summary>
    /// Sitting up takes less than this. The resting pose is kept as long, so that it does not rise too.
    /// </summary>
    private const double RiseSeconds = 8;

    /// <summary>A head that shifts by less than this many torso lengths between looks is at rest.</summary>
    private const float RestTorsos = 0.1f;

    /// <summary>Nobody gets from lying to their feet within this time without being seen to sit.</summary>
    private const double RollSeconds = 3;

    /// <summary>Getting up lifts the shoulders in the picture by more than this many torso lengths.</summary>
    private const float LiftTorsos = 0.25f;

    private Skeleton? _resting;
    private double _restingAt;
    private Skeleton _last;

    /// <summary>Null unless their last look in the bed showed them lying.</summary>
    private double? _lyingAt;

    public Stance Reconsider(Skeleton body, Stance stance, Mattress bed, double now)
    {
        bool isComparable = stance == Stance.LyingInBed && body.Score >= LeastScore;
        if (isComparable && bed.Viewpoint == Viewpoint.Above && _resting is { } resting && HasFolded(resting, body))
        {
            stance = Stance.SittingInBed;
        }
        else if (isComparable && (_resting is null || (now - _restingAt > RiseSeconds && IsAtRest(body))))
        {
            _resting = body;
            _restingAt = now;
        }

        _last = body;
        _lyingAt = stance == Stance.LyingInBed ? now : null;
        return stance;
    }

    /// <summary>Whether a body beside the bed has come there straight from lying, and without rising.</summary>
    public readonly bool CouldBeRollingOut(Skeleton body, double now) =>
        now - _lyingAt <= RollSeconds
        && _last.Shoulders.Place.Y - body.Shoulders.Place.Y < LiftTorsos * body.Torso.Length();

    private static bool HasFolded(Skeleton resting, Skeleton body)
    {
        Vector2 perTorso = resting.Torso / resting.Torso.LengthSquared();
        float headShift = Vector2.Dot(resting.Top - body.Top, perTorso);
        float hipShift = Vector2.Dot(resting.Hips.Place - body.Hips.Place, perTorso);
        bool isShorter = body.Torso.Length() < FoldedShare * resting.Torso.Length();
        bool isInLine = Directions.DegreesBetween(body.Torso, resting.Torso) < InLineDegrees;
        return isShorter && isInLine && headShift > FoldTorsos && headShift > 2 * hipShift;
    }

    private readonly bool IsAtRest(Skeleton body) =>
        Vector2.Distance(body.Top, _last.Top) < RestTorsos * body.Torso.Length();
}
