namespace EdgeVitals.Core.Postures;

/// <summary>What one skeleton shows, before anything is known of whose it is.</summary>
internal enum Stance
{
    /// <summary>Too little of the body was seen.</summary>
    Unclear,
    LyingInBed,
    SittingInBed,
    OnEdge,

    /// <summary>On straight legs beside the bed, perhaps bent over it.</summary>
    Standing,

    /// <summary>Beside the bed and held up: squatting, kneeling or on a chair.</summary>
    Crouching,

    /// <summary>Lying beside the bed.</summary>
    Down,
}

internal static class StanceKinds
{
    public static bool IsInBed(this Stance stance) =>
        stance is Stance.LyingInBed or Stance.SittingInBed or Stance.OnEdge;

    public static bool IsUpBesideBed(this Stance stance) => stance is Stance.Standing or Stance.Crouching;
}
