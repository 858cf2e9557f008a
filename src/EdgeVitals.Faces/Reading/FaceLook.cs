using EdgeVitals.Messages;

namespace EdgeVitals.Faces.Reading;

/// <summary>What one picture shows of one face. What its flaw hides is null.</summary>
/// <param name="Flaw">Why it cannot be enrolled or named; null if it can.</param>
internal sealed record FaceLook(NoNameReason? Flaw)
{
    public FacePrint? Print { get; init; }

    public double? AgeYears { get; init; }

    public double? MaleChance { get; init; }

    public double? SmileChance { get; init; }

    /// <summary>The eyes' height over their width.</summary>
    public double? EyeOpening { get; init; }

    /// <summary>The gap between the lips over the mouth's width.</summary>
    public double? MouthOpening { get; init; }
}

/// <summary>A face as it was found in a picture.</summary>
internal sealed record SeenFace(FaceMesh Mesh, FaceLook Look);
