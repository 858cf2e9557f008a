using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Postures;

namespace EdgeVitals.Messages;

/// <summary>What was seen of one vital: a number, its absence, or why neither could be seen.</summary>
public sealed record FindingPayload(FindingKind Finding, double? Bpm, double Confidence, VitalStatus Status)
{
    public static FindingPayload From(VitalFinding finding) =>
        new(
            finding.Kind,
            Json.Round(finding.Vital.Bpm, 1),
            Math.Round(finding.Vital.Confidence, 4),
            finding.Vital.Status
        );

    /// <exception cref="ArgumentException">The status is ok, and there is no number.</exception>
    public VitalFinding ToFinding() =>
        new(Finding, Bpm is { } bpm ? Vital.Measured(bpm, Confidence) : Vital.Silent(Status, Confidence));
}

/// <summary>
/// One line of <c>measure --observations</c>: what was seen of a bed in a second, before any decision.
/// </summary>
public sealed record ObservationPayload
{
    public int Schema { get; init; } = 1;

    public required string Bed { get; init; }

    public required long T { get; init; }

    public required View View { get; init; }

    [OmitWhenDefault]
    public bool Paused { get; init; }

    public required ChestSight Chest { get; init; }

    public double Activity { get; init; }

    public Passage Passage { get; init; }

    public bool FaceInBed { get; init; }

    public Posture Posture { get; init; }

    public PatientPlace Patient { get; init; }

    public bool SomeoneOnFloor { get; init; }

    public required FindingPayload Pulse { get; init; }

    public required FindingPayload Breathing { get; init; }

    public static ObservationPayload From(Observation seen) =>
        new()
        {
            Bed = seen.Bed,
            T = seen.Second,
            View = seen.View,
            Paused = seen.IsPaused,
            Chest = seen.Chest,
            Activity = Math.Round(seen.Activity, 4),
            Passage = seen.Passage,
            FaceInBed = seen.IsFaceInBed,
            Posture = seen.Person.Posture,
            Patient = seen.Person.Patient,
            SomeoneOnFloor = seen.Person.IsSomeoneOnFloor,
            Pulse = FindingPayload.From(seen.Pulse),
            Breathing = FindingPayload.From(seen.Breathing),
        };

    public Observation ToObservation() =>
        new(Bed, T, Pulse.ToFinding(), Breathing.ToFinding())
        {
            View = View,
            IsPaused = Paused,
            Chest = Chest,
            Activity = Activity,
            Passage = Passage,
            IsFaceInBed = FaceInBed,
            Person = new PostureSighting(Posture, Patient, SomeoneOnFloor),
        };
}
