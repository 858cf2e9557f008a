using EdgeVitals.Core.Postures;

namespace EdgeVitals.Core.Beds;

/// <summary>
/// Whether a bed holds its patient. It is remembered from what was seen: stillness never empties a bed.
/// </summary>
public enum Presence
{
    /// <summary>Nobody has been seen yet, or the patient may have left unseen.</summary>
    Unknown,
    InBed,
    Empty,
}

/// <summary>
/// What a bed must not forget in a restart, so that a patient who has gone still in the meantime is not taken for an
/// empty bed.
/// </summary>
/// <param name="IsPatientExpected">Someone was in the bed, and has not been seen to leave.</param>
/// <param name="HasBreathed">Their breathing has been read, so its absence means something.</param>
public readonly record struct BedMemory(bool IsPatientExpected, bool HasBreathed)
{
    /// <summary>A patient is admitted, and so is somewhere even while the bed is empty.</summary>
    public bool IsAdmitted { get; init; }
}

/// <summary>What one bed showed by the end of one second.</summary>
/// <param name="Second">Seconds since the input began: 1, 2, ...</param>
public readonly record struct BedReading(string Bed, long Second, Vital Pulse, Vital Breathing)
{
    public Presence Presence { get; init; }

    public Posture Posture { get; init; }

    /// <summary>It may be a visitor, while the patient is in bed.</summary>
    public bool IsSomeoneOnFloor { get; init; }

    /// <summary>
    /// How much the body moved in this second, from 0 to 1. Breathing and known visitors do not count.
    /// </summary>
    public double Activity { get; init; }

    /// <summary>
    /// True also while the presence is unknown, if someone was in the bed and has not been seen to leave.
    /// </summary>
    public bool IsPatientExpected { get; init; }

    public bool IsAdmitted { get; init; }

    /// <summary>How long a chest that used to breathe has lain still in plain view.</summary>
    public int SecondsWithoutBreath { get; init; }

    /// <summary>A chest that used to breathe gives only gasps.</summary>
    public bool IsGasping { get; init; }

    /// <summary>What this reading was made from; null if it was not made from pictures.</summary>
    public Observation? Observation { get; init; }

    /// <summary>True also while the vitals say <see cref="VitalStatus.Paused"/>.</summary>
    public bool IsCameraLost { get; init; }

    /// <summary>
    /// What stands in for a place of <see cref="WardOptions.AllFaces"/> that holds no face, and so gives no reading.
    /// </summary>
    public static BedReading OfNobody(string bed, long second) =>
        new(bed, second, Vital.Silent(VitalStatus.NoSubject), Vital.Silent(VitalStatus.NoSubject))
        {
            Presence = Presence.Empty,
        };
}
