namespace EdgeVitals.Core.Pulse;

/// <summary>How a round of learning and trial ended.</summary>
public enum CalibrationOutcome
{
    /// <summary>What was learnt did better on later seconds, and is now in use.</summary>
    Adopted,

    /// <summary>The camera sees the oximeter's pulse, and what was learnt added nothing.</summary>
    NoBetter,

    /// <summary>
    /// The camera does not see the oximeter's pulse: the skin shows none, or the clip is on someone else.
    /// </summary>
    PulseNotSeen,
}

/// <summary>Where a bed's calibration stands.</summary>
/// <param name="RoundShare">
/// How much of the present round is done. Only seconds with both a face and an oximeter pulse count.
/// </param>
/// <param name="Rounds">How many rounds have ended.</param>
public readonly record struct CalibrationProgress(double RoundShare, int Rounds, CalibrationOutcome? LastOutcome);
