namespace EdgeVitals.Core.Postures;

/// <summary>How the patient was last seen. It is known only at a bed with an outline.</summary>
public enum Posture
{
    /// <summary>Nobody can be made out, as under a blanket.</summary>
    Unknown,
    Lying,
    Sitting,

    /// <summary>On the mattress, with the legs over its side.</summary>
    OnEdge,
    Standing,
    OnFloor,
}
