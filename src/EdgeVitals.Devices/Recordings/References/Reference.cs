using EdgeVitals.Core.Agreement;

namespace EdgeVitals.Devices.Recordings.References;

public enum ReferenceKind
{
    Constant,
    Rates,
    Intervals,
    Ppg,
    Ecg,
    Breaths,
}

/// <summary>The true rates of one person.</summary>
/// <param name="RateAt">The rate at a time in seconds, or null where it is unknown.</param>
public sealed record Reference(ReferenceKind Kind, Func<double, double?> RateAt)
{
    /// <summary>The bed that the file names, if it has a column for that.</summary>
    public string? Bed { get; init; }

    /// <summary>Rows whose rate was missing or impossible.</summary>
    public int DropOuts { get; init; }

    public Variability? Variability { get; init; }

    public static Reference Constant(double bpm) => new(ReferenceKind.Constant, _ => bpm);
}

/// <summary>What to take from a reference file.</summary>
/// <param name="Breathing">Breaths, not beats.</param>
/// <param name="RecordingStartSeconds">
/// Where the recording begins on its own clock, which the reference may share.
/// </param>
public readonly record struct ReferenceRequest(bool Breathing = false, double RecordingStartSeconds = 0)
{
    /// <summary>The heading of the values, or their place from 1, where a file leaves that open.</summary>
    public string? Column { get; init; }

    public TimeOptions Times { get; init; }

    /// <summary>Devices write 0, 1, 255 or 511 when they have lost the signal.</summary>
    internal bool IsPossible(double bpm) =>
        Breathing ? bpm is >= 2 and <= 150 : bpm is >= 20 and <= 300 && Math.Abs(bpm - 255) > 0.01;
}

/// <summary>A file's references, one per bed, and what was left out of it.</summary>
public sealed record ReferenceFile(IReadOnlyList<Reference> References, string? Warning = null)
{
    /// <summary>Whether its times are frame numbers, and so depend on the frame rate that was asked for.</summary>
    public bool CountsFrames { get; init; }

    internal AssumedSeconds? Assumed { get; init; }

    /// <summary>
    /// Holds times that state no unit against the recording. Gives a warning if they run far longer than it.
    /// </summary>
    /// <exception cref="Core.InputException">
    /// They would fit the recording as milliseconds, frames or minutes.
    /// </exception>
    public string? CheckTimeUnit(double recordingSeconds, double? framesPerSecond) =>
        Assumed?.Check(recordingSeconds, framesPerSecond);
}
