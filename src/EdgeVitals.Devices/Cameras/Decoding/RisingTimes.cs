namespace EdgeVitals.Devices.Cameras;

/// <summary>Turns the times that a file states into times that start at 0 and always rise.</summary>
internal sealed class RisingTimes(double intervalSeconds)
{
    // A step beyond these is a splice or damage, not a pause: the recording carries on from the frame before.
    private const double MaxStepBackSeconds = 1,
        MaxGapSeconds = 3600;
    private const double NudgeSeconds = 0.001;

    private double? _offset;

    public double Last { get; private set; } = double.NaN;

    public double Next(double stated)
    {
        double expected = double.IsNaN(Last) ? 0 : Last + intervalSeconds;
        if (!double.IsFinite(stated))
        {
            return Last = expected;
        }

        if (stated + _offset - Last is not (>= -MaxStepBackSeconds and <= MaxGapSeconds))
        {
            _offset = expected - stated;
            return Last = expected;
        }

        double time = stated + _offset!.Value;
        return Last = time > Last ? time : Last + NudgeSeconds;
    }
}
