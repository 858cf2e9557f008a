namespace EdgeVitals.Core.Imaging;

/// <summary>A closed shape in pixels, given by its corners in either order.</summary>
internal sealed class Polygon(IReadOnlyList<(double X, double Y)> corners)
{
    public IReadOnlyList<(double X, double Y)> Corners => corners;

    /// <summary>A point is inside if a ray from it crosses the edge an odd number of times.</summary>
    public bool Contains(double x, double y)
    {
        bool isInside = false;
        for (int i = 0; i < corners.Count; i++)
        {
            (double X, double Y) from = corners[i];
            (double X, double Y) to = corners[(i + 1) % corners.Count];
            if (from.Y > y != to.Y > y && x < from.X + ((to.X - from.X) * (y - from.Y) / (to.Y - from.Y)))
            {
                isInside = !isInside;
            }
        }

        return isInside;
    }
}
