namespace EdgeVitals.Core.Signals;

/// <summary>Watches the real intervals between frames, whatever a header claims.</summary>
internal sealed class FramePace(double maxBpm)
{
    /// <summary>A longer gap is not bridged: what follows it is a new recording.</summary>
    public const double MaxGapSeconds = 1;

    /// <summary>The frame rate is a mean over about this many frames.</summary>
    private const int AveragedFrames = 900;

    private double _lastTime = double.NaN,
        _fastShare = 1,
        _meanInterval = 1;
    private int _intervals;

    public double FramesPerSecond => 1 / Math.Max(_meanInterval, 1e-6);

    /// <summary>
    /// Whether enough frames come at twice the highest rate. With fewer, a fast rhythm would pass for a slow one.
    /// </summary>
    public bool IsFastEnough => _fastShare > 0.4;

    /// <summary>Notes a frame, and says whether it continues the ones before it.</summary>
    public bool Continues(double timeSeconds)
    {
        double interval = timeSeconds - _lastTime;
        _lastTime = timeSeconds;
        if (interval <= MaxGapSeconds)
        {
            _intervals = Math.Min(_intervals + 1, AveragedFrames);
            _meanInterval = double.Lerp(_meanInterval, interval, 1.0 / _intervals);

            // A mean over about 4 s.
            _fastShare = double.Lerp(_fastShare, interval <= 30 / maxBpm + 1e-3 ? 1 : 0, interval / 4);
            return true;
        }

        _intervals = 0;
        return false;
    }
}
