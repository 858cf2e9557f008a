using System.Numerics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Postures;

/// <summary>From where the camera sees the bed.</summary>
internal enum Viewpoint
{
    /// <summary>From about the bed's own height: up in the picture is up in the room.</summary>
    Side,

    /// <summary>From high on a wall: up in the picture is up in the room, or further away.</summary>
    Slant,

    /// <summary>From the ceiling: someone who stands is short, or leans away from the picture's middle.</summary>
    Above,
}

/// <summary>
/// A bed's outline in pixels. Its length is the room's yardstick, and its shape tells from where the camera looks.
/// </summary>
internal sealed class Mattress
{
    /// <summary>A mattress is at most 2.5 times as long as wide, so a thinner outline is seen from low down.</summary>
    private const float ThinnestFromAbove = 2.7f;

    /// <summary>
    /// From the ceiling, a mattress fills this much of the rectangle around it. Perspective skews it.
    /// </summary>
    private const float LeastFillFromAbove = 0.88f;

    private readonly Polygon _outline;
    private readonly Vector2[] _corners;
    private readonly Vector2 _pictureCentre;

    public Mattress(Polygon outline, Vector2 pictureCentre)
    {
        Vector2[] corners = [.. outline.Corners.Select(corner => new Vector2((float)corner.X, (float)corner.Y))];
        _outline = outline;
        _corners = corners;
        _pictureCentre = pictureCentre;
        Least = corners.Aggregate(Vector2.Min);
        Most = corners.Aggregate(Vector2.Max);

        // The smallest rectangle around a shape lies along one of its sides.
        (Vector2 From, Vector2 To)[] sides = [.. corners.Zip([.. corners[1..], corners[0]])];
        Vector2 along = sides
            .Where(side => side.From != side.To)
            .Select(side => Vector2.Normalize(side.To - side.From))
            .DefaultIfEmpty(Vector2.UnitX)
            .MinBy(direction => Extent(direction) * Extent(Across(direction)));
        Axis = Extent(along) >= Extent(Across(along)) ? along : Across(along);
        Length = Math.Max(1, Extent(Axis));

        float width = Extent(Across(Axis));
        float area = MathF.Abs(sides.Sum(side => Directions.Cross(side.From, side.To))) / 2;
        bool isLevel = Directions.DegreesBetweenLines(Axis, Vector2.UnitX) < 30;
        Viewpoint =
            isLevel && Length > ThinnestFromAbove * width ? Viewpoint.Side
            : area >= LeastFillFromAbove * Length * width ? Viewpoint.Above
            : Viewpoint.Slant;
    }

    /// <summary>The corners of the upright rectangle around it.</summary>
    public Vector2 Least { get; }

    public Vector2 Most { get; }

    public Vector2 Centre => (Least + Most) / 2;

    /// <summary>Along the bed, towards its head or its foot.</summary>
    public Vector2 Axis { get; }

    /// <summary>About 2 metres.</summary>
    public float Length { get; }

    public Viewpoint Viewpoint { get; }

    /// <summary>
    /// A level rectangle may be a loosely drawn view from the side. An upright one is surely from above.
    /// </summary>
    public bool IsUprightFromAbove => Viewpoint == Viewpoint.Above && MathF.Abs(Axis.Y) > MathF.Abs(Axis.X);

    /// <summary>The way from the feet to the head of someone who stands at a place.</summary>
    public Vector2 UpAt(Vector2 place) =>
        Viewpoint == Viewpoint.Above && place != _pictureCentre
            ? Vector2.Normalize(place - _pictureCentre)
            : Directions.Up;

    /// <summary>How far a place is outside the outline. Inside, it is negative.</summary>
    public float DistanceTo(Vector2 place)
    {
        float nearest = float.MaxValue;
        Vector2 from = _corners[^1];
        foreach (Vector2 to in _corners)
        {
            Vector2 side = to - from;
            float share = Math.Clamp(Vector2.Dot(place - from, side) / Math.Max(side.LengthSquared(), 1e-6f), 0, 1);
            nearest = Math.Min(nearest, Vector2.Distance(place, from + (share * side)));
            from = to;
        }

        return _outline.Contains(place.X, place.Y) ? -nearest : nearest;
    }

    /// <summary>
    /// Whether something at a place can rest on the mattress. Unless it is seen from above, a body stands out over the
    /// outline's far side by its own thickness.
    /// </summary>
    public bool Carries(Vector2 place, float thickness) =>
        DistanceTo(place) <= 0
        || (Viewpoint != Viewpoint.Above && DistanceTo(place - (Directions.Up * thickness)) <= 0);

    private static Vector2 Across(Vector2 direction) => new(-direction.Y, direction.X);

    private float Extent(Vector2 direction) =>
        _corners.Max(corner => Vector2.Dot(corner, direction)) - _corners.Min(corner => Vector2.Dot(corner, direction));
}
