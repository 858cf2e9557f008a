using EdgeVitals.Devices.Recordings;
using EdgeVitals.Tools.Measuring;

namespace EdgeVitals.Tools.Evaluating;

/// <summary>Which readings are compared with which moment of the reference.</summary>
internal sealed record Scoring
{
    /// <summary>
    /// A reading sums up the 8 s before it, and its tracker adds about a second, so it describes the moment 5 s
    /// earlier.
    /// </summary>
    public const double DefaultLagSeconds = 5;

    /// <summary>Half of breathing's window.</summary>
    public const double BreathingLagSeconds = 12;

    public double LagSeconds { get; init; } = DefaultLagSeconds;

    /// <summary>Added to the reference's times: positive if the reference was started after the recording.</summary>
    public double OffsetSeconds { get; init; }

    /// <summary>
    /// Seconds before this one do not count towards the coverage. Their numbers still count as right or wrong.
    /// </summary>
    public long SettleSeconds { get; init; }

    /// <summary>Null: the pulse, or the oximeter's in an oximeter log.</summary>
    public VitalName? Vital { get; init; }

    /// <summary>Null: every bed.</summary>
    public string? Bed { get; init; }

    /// <summary>The reference's column or signal. Null: the one that its name shows.</summary>
    public string? Column { get; init; }

    /// <summary>Of the reference's times, where it states none.</summary>
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>The recording's true frame rate. Null: what it states.</summary>
    public double? FramesPerSecond { get; init; }

    public double ReferenceTime(long second) => Math.Max(0, second - LagSeconds) - OffsetSeconds;
}
