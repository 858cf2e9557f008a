using System.Numerics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Postures;

internal enum HeapVerdict
{
    /// <summary>It is too early to say.</summary>
    Open,
    Nobody,
    Body,
}

/// <summary>
/// Whether a heap is a body that the pose model cannot make out: one wrapped in a quilt, half out of the picture, or
/// seen with no model at all. It is, when someone is missing and the heap could be them.
/// </summary>
internal sealed class HeapJudge(Box zone, Mattress bed)
{
    /// <summary>The wait when someone was followed to the heap, and was lost there.</summary>
    private const double FollowedSeconds = 10;

    /// <summary>The wait otherwise. It gives a patient whose quilt has fallen the time to be seen breathing.</summary>
    private const double UnfollowedSeconds = 17;

    /// <summary>A skeleton of this score is too weak to follow, and more than a chair or a bare floor gives.</summary>
    private const float LeastTrace = 0.1f;

    /// <summary>One such skeleton can be chance.</summary>
    private const int LeastTraces = 2;

    // In shares of the bed's length.
    private const float NearShare = 0.35f;
    private const float LeastLength = 0.45f;
    private const float MostLength = 1.4f;
    private const float LeastWidth = 0.1f;

    /// <summary>A lying body is at least this many times as long as wide, even with its knees drawn up.</summary>
    private const float LeastSlimness = 1.7f;

    /// <summary>A long heap within this of upright may be someone who stands.</summary>
    private const float UprightDegrees = 35;

    private double _heapSince = double.NaN;
    private int _traces;

    /// <summary>Notes whether a look has shown a hint of a body in the heap.</summary>
    public void See(Heap heap, PoseLook look)
    {
        Follow(heap);
        foreach (Skeleton body in look.People)
        {
            Vector2 place = body.HasTorso ? body.Centre : body.Top;
            bool hasPlace = body.Shoulders.IsSeen || body.Head.IsSeen;
            _traces += body.Score >= LeastTrace && hasPlace && heap.Shape.DistanceTo(place) == 0 ? 1 : 0;
        }
    }

    public HeapVerdict Judge(Heap heap, ReadOnlySpan<Person> people, BedSigns signs, double now)
    {
        Follow(heap);
        if (now - heap.SinceSeconds < FollowedSeconds)
        {
            return HeapVerdict.Open;
        }

        bool hasTrace = _traces >= LeastTraces;
        bool isSomeoneLost = false;
        foreach (Person person in people)
        {
            if (person.Sightings < 2 || !IsNear(person.Body, heap.Shape))
            {
                continue;
            }

            if (IsUpAt(heap, person))
            {
                return HeapVerdict.Nobody;
            }

            bool couldBeThem = hasTrace || LiesLikeBody(heap.Shape) || HasVanished(person, heap.Shape);
            isSomeoneLost |= WasLostAt(heap, person) && couldBeThem;
        }

        if (isSomeoneLost)
        {
            return HeapVerdict.Body;
        }

        if (signs.IsPatientAccountedFor(heap.GrownSeconds))
        {
            return HeapVerdict.Nobody;
        }

        if (now - heap.GrownSeconds < UnfollowedSeconds)
        {
            return HeapVerdict.Open;
        }

        bool couldBeBody = LiesLikeBody(heap.Shape) || (hasTrace && bed.Viewpoint == Viewpoint.Side);
        return couldBeBody ? HeapVerdict.Body : HeapVerdict.Nobody;
    }

    /// <summary>The heap is their legs, their shadow or their chair.</summary>
    private static bool IsUpAt(Heap heap, Person person) =>
        person.IsInSight
        && person.SeenAt > heap.SinceSeconds + BedSigns.FallSeconds
        && (person.Stance.IsUpBesideBed() || person.Stance == Stance.OnEdge);

    private static bool WasLostAt(Heap heap, Person person)
    {
        bool wasSeenGoing = person.SeenAt > heap.SinceSeconds - (2 * BedSigns.FallSeconds);
        bool isUnaccounted = !person.IsInSight || person.Stance == Stance.Down;
        return wasSeenGoing && isUnaccounted && (person.WasUp || person.WasInBed) && !person.Stance.IsInBed();
    }

    private bool IsNear(Skeleton body, Patch shape) =>
        Math.Min(shape.DistanceTo(body.Hips.Place), shape.DistanceTo(body.Feet)) < NearShare * bed.Length;

    /// <summary>
    /// From the side, the model finds everyone who is upright. One whom it loses away from the zone's ends has gone
    /// down.
    /// </summary>
    private bool HasVanished(Person person, Patch shape)
    {
        double fromEnds = (zone.Width / 2) - Math.Abs(person.Body.Centre.X - zone.CentreX);
        bool isLow = shape.Least.Y > person.Body.Shoulders.Place.Y;
        return bed.Viewpoint == Viewpoint.Side && isLow && fromEnds > NearShare * bed.Length;
    }

    private void Follow(Heap heap)
    {
        _traces = heap.SinceSeconds == _heapSince ? _traces : 0;
        _heapSince = heap.SinceSeconds;
    }

    private bool LiesLikeBody(Patch shape)
    {
        float length = shape.Length / bed.Length;
        bool hasBodySize = length is > LeastLength and < MostLength && shape.Width > LeastWidth * bed.Length;
        bool isUpright = Directions.DegreesBetweenLines(shape.Axis, bed.UpAt(shape.Centre)) < UprightDegrees;
        return hasBodySize && shape.Length > LeastSlimness * shape.Width && !isUpright;
    }
}
