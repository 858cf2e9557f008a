namespace EdgeVitals.Core.Postures;

/// <summary>
/// What shows that the patient is still in the bed. Thin evidence from the floor counts only without it.
/// </summary>
/// <param name="IsOccupied">Someone has been shown to be in the bed, and has not been seen to leave.</param>
/// <param name="AliveAt">When someone last moved, breathed or was seen in it.</param>
internal readonly record struct BedSigns(bool IsOccupied, double AliveAt, Traffic Traffic)
{
    /// <summary>A fall takes less than this, so what is seen after it is how things have ended.</summary>
    public const double FallSeconds = 2;

    /// <summary>Whether something that came to the floor at this time is not the patient.</summary>
    public bool IsPatientAccountedFor(double sinceSeconds) =>
        AliveAt > sinceSeconds + FallSeconds || (IsOccupied && Traffic.HasSomeoneComeIn(sinceSeconds));
}
