using EdgeVitals.Core.Beds;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>Whether some corners can be those of a mattress in a zone.</summary>
internal static class OutlineCheck
{
    /// <summary>Corners that were rounded may overshoot the zone a little.</summary>
    private const double Slack = 0.005;

    private const double LeastShareOfZone = 0.02;

    /// <summary>Null if they can; else the rest of a sentence that starts with the key.</summary>
    public static string? ProblemOf(IReadOnlyList<Corner> outline, Zone zone)
    {
        (Corner From, Corner To)[] edges =
        [
            .. outline.Select((corner, i) => (corner, outline[(i + 1) % outline.Count])),
        ];
        double area = Math.Abs(edges.Sum(edge => Turn(default, edge.From, edge.To))) / 2;
        return !outline.All(corner => IsIn(zone, corner))
                ? "must lie inside the bed's zone. Its corners are fractions of the whole picture, and not of the zone"
            : edges.Any(a => edges.Any(b => Parts(a, b) && Parts(b, a)))
                ? "crosses itself: list the corners in the order in which you would walk round the bed"
            : area < LeastShareOfZone * zone.Width * zone.Height ? "is too small: it covers under 2% of the bed's zone"
            : null;
    }

    private static bool IsIn(Zone zone, Corner corner) =>
        Math.Abs(corner.X - zone.X - (zone.Width / 2)) <= (zone.Width / 2) + Slack
        && Math.Abs(corner.Y - zone.Y - (zone.Height / 2)) <= (zone.Height / 2) + Slack;

    /// <summary>Whether the ends of one edge lie on different sides of the other's line.</summary>
    private static bool Parts((Corner From, Corner To) line, (Corner From, Corner To) edge) =>
        Turn(line.From, line.To, edge.From) * Turn(line.From, line.To, edge.To) < -1e-12;

    /// <summary>Twice the area of a triangle, with the sign of the way that it turns.</summary>
    private static double Turn(Corner a, Corner b, Corner c) =>
        ((b.X - a.X) * (c.Y - a.Y)) - ((b.Y - a.Y) * (c.X - a.X));
}
