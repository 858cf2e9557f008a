using EdgeVitals.Core;

namespace EdgeVitals.Devices.Recordings.References;

/// <summary>
/// Times that state no unit, and were taken for seconds. In another unit they look just the same, except beside the
/// recording.
/// </summary>
/// <param name="Span">From the first time to the last.</param>
/// <param name="Step">The usual one between rows.</param>
internal sealed record AssumedSeconds(string FileName, double Span, double Step, bool AreWhole)
{
    /// <summary>A reference and its recording are seldom started and stopped together.</summary>
    private const double LengthTolerance = 0.15;

    /// <summary>The milliseconds between rows at 125 Hz. Devices that note a rate do so every 1 to 5 s.</summary>
    private const double SparseStep = 8;

    /// <summary>A recording that is shorter gives hardly a number, and its length matches anything by chance.</summary>
    private const double LeastRecordingSeconds = 8;

    private const double SuspectRatio = 8;

    private static readonly double[] UsualFrameRates = [25, 30, 50, 60];

    /// <inheritdoc cref="ReferenceFile.CheckTimeUnit"/>
    public string? Check(double recordingSeconds, double? framesPerSecond)
    {
        double ratio = Span / Math.Max(recordingSeconds, 1);
        bool IsNear(double unitsPerSecond) =>
            recordingSeconds >= LeastRecordingSeconds && Math.Abs((ratio / unitsPerSecond) - 1) <= LengthTolerance;
        bool fitsFrames = framesPerSecond is { } rate ? rate > 2 && IsNear(rate) : UsualFrameRates.Any(IsNear);
        string? unit =
            (Step >= SparseStep && ratio >= 100) || IsNear(1000) ? "ms"
            : AreWhole && fitsFrames ? "frames"
            : IsNear(1 / 60.0) && Span < 0.5 * recordingSeconds && !AreWhole ? "min"
            : null;
        string doubt =
            $"{FileName}: its times state no unit, "
            + $"and as seconds they span {Span:0.#} s beside a recording of {recordingSeconds:0} s";
        if (unit is not null)
        {
            throw new InputException($"{doubt}; say what they are with --time-unit {unit} or --time-unit s");
        }

        return ratio >= SuspectRatio && (AreWhole || Step >= SparseStep)
            ? $"{doubt}; if they are not seconds, give --time-unit"
            : null;
    }
}
