using System.Numerics;
using static EdgeVitals.Core.Postures.Directions;

namespace EdgeVitals.Core.Postures;

/// <summary>
/// Tells a stance from one skeleton and the mattress. Distances are in torso lengths. Someone who lies with their head
/// away from the camera looks upright here: only their history tells, which <see cref="FloorHistory"/> keeps.
/// </summary>
internal static class StanceJudge
{
    /// <summary>A limb within this of upright carries weight.</summary>
    private const float PlumbDegrees = 28;

    /// <summary>A torso within this of upright is held up. A raised backrest mostly leans further.</summary>
    private const float RaisedDegrees = 40;

    /// <summary>Someone whose torso is within this of being over their feet is balanced on them.</summary>
    private const float BalancedDegrees = 33;

    /// <summary>
    /// A standing thigh is about 0.8 torsos high. A sitting one points at the camera, and looks shorter.
    /// </summary>
    private const float LeastStandingThigh = 0.6f;

    /// <summary>An outline is drawn by hand, so a joint is outside it only beyond this.</summary>
    private const float Slack = 0.25f;

    /// <summary>Legs that hang over the side reach this far out. Feet that stick out at the end do not.</summary>
    private const float LeastOverhang = 0.5f;

    /// <summary>How far the middle of a lying body can be above the mattress.</summary>
    private const float BodyThickness = 0.5f;

    /// <summary>
    /// From the ceiling, a lying torso is about a quarter of the bed's length, and an upright one far less.
    /// </summary>
    private const float ShortTorsoShare = 0.14f;

    /// <summary>Sitting up brings the head to within this share of the bed's length from its middle.</summary>
    private const float SittingHeadShare = 0.22f;

    /// <summary>A head and shoulders alone are believed from this score, which pillows do not reach.</summary>
    private const float LeastBustScore = 0.3f;

    /// <summary>A torso is this many times as long as the way from the ears to the shoulders.</summary>
    private const float NecksPerTorso = 2.3f;

    public static Stance Of(Skeleton body, Mattress bed)
    {
        if (!body.HasTorso || body.Torso == Vector2.Zero)
        {
            return Stance.Unclear;
        }

        if (Stands(body, bed, Up) || Stands(body, bed, bed.UpAt(body.Hips.Place)))
        {
            return Stance.Standing;
        }

        float torso = body.Torso.Length();
        bool isSeated = IsRaised(body, bed) && bed.DistanceTo(body.Hips.Place) < Slack * torso;
        bool isCarried = bed.Carries(body.Centre, BodyThickness * torso) || bed.DistanceTo(body.Hips.Place) < 0;
        if (isSeated || isCarried)
        {
            return InBed(body, bed);
        }

        return IsHeldUp(body, bed) ? Stance.Crouching : BesideBed(body, bed);
    }

    /// <summary>A head and shoulders that lie in the bed, with the hips that the blanket hides; else null.</summary>
    public static Skeleton? UnderBlanket(Skeleton body, Mattress bed)
    {
        bool isBust =
            body is { Head.IsSeen: true, Shoulders.IsSeen: true, Hips.IsSeen: false, Score: >= LeastBustScore };
        Vector2 hips = body.Shoulders.Place + (NecksPerTorso * (body.Shoulders.Place - body.Head.Place));
        Skeleton whole = new(
            body.Head,
            body.Shoulders,
            body.Shoulders with
            {
                Place = hips,
            },
            default,
            default,
            body.Score
        );
        bool isWithin = bed.DistanceTo(body.Head.Place) < 0 && bed.DistanceTo(hips) < 0;
        return isBust && isWithin && Of(whole, bed) == Stance.LyingInBed ? whole : null;
    }

    private static bool Stands(Skeleton body, Mattress bed, Vector2 up)
    {
        float torso = body.Torso.Length();
        Vector2 thigh = body.Hips.Place - body.Knees.Place;
        bool hasStraightLegs =
            body.Knees.IsSeen
            && Vector2.Dot(thigh, up) > LeastStandingThigh * torso
            && DegreesBetween(thigh, up) < RaisedDegrees
            && DegreesBetween(body.Hips.Place - body.Feet, up) < PlumbDegrees;

        // Seen from the bed's foot, someone who lies in it has such legs too, but is within its outline.
        bool isTorsoWithin =
            bed.DistanceTo(body.Shoulders.Place) < Slack * torso && bed.DistanceTo(body.Hips.Place) < 0;
        bool isAlongBed =
            bed.DistanceTo(body.Feet) < LeastOverhang * torso || DegreesBetweenLines(bed.Axis, up) < RaisedDegrees;
        bool restsOnBed = bed.Viewpoint switch
        {
            Viewpoint.Side => false,
            Viewpoint.Slant => isTorsoWithin && isAlongBed,
            _ => isTorsoWithin,
        };
        return hasStraightLegs && !restsOnBed;
    }

    private static Stance InBed(Skeleton body, Mattress bed)
    {
        float torso = body.Torso.Length();
        bool isRaised = IsRaised(body, bed);
        bool isFromSide = bed.Viewpoint == Viewpoint.Side;
        bool areFeetInTheAir = isFromSide && body.Feet.Y < bed.Centre.Y;
        float overhang = body.HasLegs && !areFeetInTheAir ? bed.DistanceTo(body.Feet) / torso : 0;
        bool areKneesOut = body.Knees.IsSeen && bed.DistanceTo(body.Knees.Place) > Slack * torso;
        bool areFeetDown = isFromSide && body.Feet.Y > bed.Most.Y + (LeastOverhang * torso);
        if (isRaised ? overhang > Slack : overhang > LeastOverhang && (areKneesOut || areFeetDown))
        {
            return Stance.OnEdge;
        }

        return isRaised ? Stance.SittingInBed : Stance.LyingInBed;
    }

    private static bool IsRaised(Skeleton body, Mattress bed)
    {
        float torso = body.Torso.Length();

        // Unless the bed is seen from the side, a torso that lies along it may point upwards too.
        bool isClearOfMattress = bed.Viewpoint == Viewpoint.Side || bed.DistanceTo(body.Top) > LeastOverhang * torso;
        bool risesOverBed = DegreesBetween(body.Torso, Up) < RaisedDegrees && isClearOfMattress;
        bool risesFromLap =
            bed.Viewpoint == Viewpoint.Slant
            && body.Knees.IsSeen
            && DegreesBetween(body.Torso, Up) < PlumbDegrees
            && DegreesBetweenLines(body.Torso, bed.Axis) > RaisedDegrees
            && DegreesBetween(body.Torso, body.Hips.Place - body.Knees.Place) > RaisedDegrees;
        bool risesTowardsCamera =
            bed.Viewpoint == Viewpoint.Above
            && torso < ShortTorsoShare * bed.Length
            && MathF.Abs(Vector2.Dot(body.Top - bed.Centre, bed.Axis)) < SittingHeadShare * bed.Length;
        return risesOverBed || risesFromLap || risesTowardsCamera;
    }

    private static bool IsHeldUp(Skeleton body, Mattress bed)
    {
        Vector2 up = bed.UpAt(body.Hips.Place);
        bool isUpright =
            DegreesBetween(body.Torso, Up) < RaisedDegrees || DegreesBetween(body.Torso, up) < RaisedDegrees;
        bool isBalanced = body.HasLegs && DegreesBetween(body.Centre - body.Feet, up) < BalancedDegrees;
        bool isShort = bed.Viewpoint == Viewpoint.Above && body.Torso.Length() < ShortTorsoShare * bed.Length;

        // From higher up, someone who is curled up on their side looks the same as one on their knees.
        Vector2 thigh = body.Hips.Place - body.Knees.Place;
        bool kneels =
            bed.Viewpoint == Viewpoint.Side
            && body.Knees.IsSeen
            && -thigh.Y > LeastStandingThigh * body.Torso.Length()
            && DegreesBetween(thigh, Up) < PlumbDegrees;
        return isUpright || isBalanced || isShort || kneels;
    }

    /// <summary>A level torso beyond the bed, whose legs the bed hides, is a nurse who leans over it.</summary>
    private static Stance BesideBed(Skeleton body, Mattress bed)
    {
        bool isBehindBed = bed.Viewpoint != Viewpoint.Above && body.Centre.Y < bed.Centre.Y;
        bool isOffTheFloor = isBehindBed && (bed.Viewpoint == Viewpoint.Side || !body.HasLegs);
        return isOffTheFloor ? Stance.Unclear : Stance.Down;
    }
}
