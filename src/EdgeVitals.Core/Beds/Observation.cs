using EdgeVitals.Core.Postures;

namespace EdgeVitals.Core.Beds;

/// <summary>What the camera gave of a bed's zone in one second.</summary>
public enum View
{
    Clear,

    /// <summary>Too dark for a face, though a chest may still show.</summary>
    Dark,

    /// <summary>No light at all, as under a lens cap.</summary>
    Black,

    /// <summary>There is light, and nothing of a room in it.</summary>
    Covered,

    /// <summary>Too few pictures came to measure anything.</summary>
    Slow,

    /// <summary>The pictures were copies of an earlier one, as a codec sends while little moves.</summary>
    Repeated,

    /// <summary>No picture came.</summary>
    Lost,
}

/// <summary>What the place of the patient's chest showed in one second.</summary>
public enum ChestSight
{
    /// <summary>No chest is known.</summary>
    NotFound,

    /// <summary>The place no longer shows the chest that breathed.</summary>
    Hidden,

    /// <summary>It may have lain still, but noise, glare or a codec could have hidden a breath.</summary>
    Unclear,

    /// <summary>It swung as far as a breath does, or further.</summary>
    Moving,

    /// <summary>Its latest breaths were all gasps.</summary>
    Gasping,

    /// <summary>It has lain still for 3 s, and a breath would have shown.</summary>
    Still,
}

/// <summary>What a movement did to a bed in one second.</summary>
public enum Passage
{
    None,

    /// <summary>Something of a body's size moves within the bed.</summary>
    Stirred,

    /// <summary>Someone came in, and has lain for a while where the last patient lay.</summary>
    LayDown,

    /// <summary>What had moved or lain down in the bed has gone again, or has turned out to be a machine.</summary>
    MoverGone,

    /// <summary>The bedding went off the bed.</summary>
    Uncovered,

    /// <summary>The patient may have gone: with a visitor, or over the bed's edge and no further.</summary>
    MayHaveLeft,

    /// <summary>A body went from the patient's place over the bed's edge, and on.</summary>
    Left,
}

public enum FindingKind
{
    /// <summary>It could not be seen. The vital's status says why.</summary>
    Unobservable,
    Measured,

    /// <summary>It would have been seen, and was not.</summary>
    Absent,
}

/// <summary>What is known of one vital in one second.</summary>
public readonly record struct VitalFinding(FindingKind Kind, Vital Vital)
{
    /// <param name="wouldShow">Whether a vital without a number would have been seen, had it been there.</param>
    public static VitalFinding Of(Vital vital, bool wouldShow = false) =>
        new(
            vital.Bpm is not null ? FindingKind.Measured
                : wouldShow ? FindingKind.Absent
                : FindingKind.Unobservable,
            vital
        );
}

/// <summary>
/// What was seen of one bed in one second. It holds no picture and decides nothing: <see cref="BedState"/> makes a
/// reading of it, so a night's observations can be kept and played again.
/// </summary>
/// <param name="Second">Seconds since the input began: 1, 2, ...</param>
public readonly record struct Observation(string Bed, long Second, VitalFinding Pulse, VitalFinding Breathing)
{
    public View View { get; init; }

    /// <summary>Nothing was looked at. <see cref="View"/> then only says whether pictures came.</summary>
    public bool IsPaused { get; init; }

    public ChestSight Chest { get; init; }

    /// <summary>As in <see cref="BedReading.Activity"/>.</summary>
    public double Activity { get; init; }

    public Passage Passage { get; init; }

    /// <summary>A face is tracked where the patient's would be.</summary>
    public bool IsFaceInBed { get; init; }

    /// <summary>
    /// Where a person was seen, and in what posture. Nobody is looked for at a bed without an outline.
    /// </summary>
    public PostureSighting Person { get; init; }

    /// <summary>A second with nothing to show but one reason for both vitals.</summary>
    public static Observation OfSilence(string bed, long second, VitalStatus reason) =>
        new(bed, second, VitalFinding.Of(Vital.Silent(reason)), VitalFinding.Of(Vital.Silent(reason)));
}
