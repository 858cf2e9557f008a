using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Beds;

/// <summary>What the camera is looking at.</summary>
public enum Site
{
    Face,

    /// <summary>A fixed patch of skin that fills the zone.</summary>
    Skin,

    /// <summary>A fingertip on the lens.</summary>
    Finger,

    /// <summary>A body with no face in view: breathing only.</summary>
    Body,
}

/// <summary>The part of a face that the pulse is read from.</summary>
public enum FaceRegion
{
    Face,
    Forehead,
    Cheeks,
    Chin,
}

/// <summary>A rectangle in fractions of the picture.</summary>
public readonly record struct Zone(double X, double Y, double Width, double Height)
{
    public static Zone Whole => new(0, 0, 1, 1);

    public static Zone Of(Box box, FrameFormat format) =>
        new(box.X / format.Width, box.Y / format.Height, box.Width / format.Width, box.Height / format.Height);

    public Box In(FrameFormat format) =>
        new(X * format.Width, Y * format.Height, Width * format.Width, Height * format.Height);
}

/// <summary>A point in fractions of the whole picture.</summary>
public readonly record struct Corner(double X, double Y);

/// <summary>One bed: its name, its part of the picture, and what is seen there.</summary>
public sealed record BedPlan(string Id, Zone Zone, Site Site = Site.Face)
{
    public const string DefaultId = "main";

    /// <summary>The corners of the mattress. Without them, the zone's edge is the bed's.</summary>
    public IReadOnlyList<Corner>? Outline { get; init; }

    internal Polygon? OutlineIn(FrameFormat format) =>
        Outline is null
            ? null
            : new([.. Outline.Select(corner => (corner.X * format.Width, corner.Y * format.Height))]);
}

/// <summary>What to measure in one camera's picture, and how.</summary>
public sealed record WardOptions
{
    public const int MaxBeds = 8;

    public IReadOnlyList<BedPlan> Beds { get; init; } = [new(BedPlan.DefaultId, Zone.Whole)];

    /// <summary>
    /// Ignore <see cref="Beds"/>, and give a reading for each tracked face: <c>face-1</c> to <c>face-8</c>.
    /// </summary>
    public bool AllFaces { get; init; }

    public string Method { get; init; } = "auto";

    public FaceRegion Region { get; init; }
}
