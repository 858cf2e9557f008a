namespace EdgeVitals.Core.Beds;

/// <summary>Whether there is a number and, if there is none, why.</summary>
public enum VitalStatus
{
    Ok,
    Acquiring,
    NoSubject,
    Ambiguous,
    Motion,
    LowLight,
    WeakSignal,
    NoCamera,
    Paused,
}

/// <summary>
/// A rate per minute, or the reason for having none. There is a number only when the status is
/// <see cref="VitalStatus.Ok"/>.
/// </summary>
public readonly record struct Vital
{
    private Vital(double? bpm, double confidence, VitalStatus status)
    {
        Bpm = bpm;
        Confidence = confidence;
        Status = status;
    }

    public double? Bpm { get; }

    /// <summary>From 0 to 1: how likely the best candidate rate is to be right.</summary>
    public double Confidence { get; }

    public VitalStatus Status { get; }

    public static Vital Measured(double bpm, double confidence) => new(bpm, confidence, VitalStatus.Ok);

    public static Vital Silent(VitalStatus reason, double confidence = 0) =>
        reason == VitalStatus.Ok
            ? throw new ArgumentException("Silence needs a reason.", nameof(reason))
            : new(null, confidence, reason);
}
