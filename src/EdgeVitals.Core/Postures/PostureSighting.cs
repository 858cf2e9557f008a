namespace EdgeVitals.Core.Postures;

/// <summary>Where the patient's own body was last seen.</summary>
public enum PatientPlace
{
    /// <summary>Nobody was found, which never means that the bed is empty.</summary>
    Unknown,
    InBed,

    /// <summary>The one who was in the bed is in sight beside it.</summary>
    OutOfBed,
}

/// <summary>What the looks at a bed and its floor have shown by the end of one second. It holds no skeleton.</summary>
/// <param name="IsSomeoneOnFloor">They have lain there for some seconds. It may be a visitor.</param>
public readonly record struct PostureSighting(Posture Posture, PatientPlace Patient, bool IsSomeoneOnFloor);
