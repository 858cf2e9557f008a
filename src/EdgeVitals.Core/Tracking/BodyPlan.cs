namespace EdgeVitals.Core.Tracking;

/// <summary>Where a body can lie, given its face. Distances are in face widths.</summary>
internal static class BodyPlan
{
    /// <summary>
    /// This near, a chest may lie in any direction: the angle of a turned face is little more than a guess.
    /// </summary>
    private const double Beside = 2.4;

    /// <summary>Some people breathe most with the belly.</summary>
    private const double Belly = 5.5;

    public static bool Belongs(Face face, (double X, double Y) chest)
    {
        (double across, double down) = face.Locate(chest.X, chest.Y);
        double distance = double.Hypot(across, down);
        return distance < Beside || (distance < Belly && Math.Abs(across) < down + 0.5);
    }

    /// <summary>A square around the breastbone.</summary>
    public static Imaging.Box Chest(Face face, double sideWidths)
    {
        (double x, double y) = face.Point(0, 1.5);
        return Imaging.Box.Square(x, y, sideWidths * face.Size);
    }
}
