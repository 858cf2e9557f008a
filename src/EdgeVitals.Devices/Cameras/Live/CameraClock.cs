namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// Maps a camera's own timestamps on to ours. The offset follows the quickest frames, slowly, so that neither jitter
/// nor drift bends a rate.
/// </summary>
internal sealed class CameraClock
{
    // 2 ms in 2 s is ten times a poor crystal's drift, and moves a pulse by 0.1%.
    private const double WindowSeconds = 2,
        SlewSeconds = 0.002;

    // The age aimed at for the quickest frame: room for one that is quicker still.
    private const double MarginSeconds = 0.01;

    // When a whole window is later than this, the camera's clock has paused; that often means that it runs at the wrong
    // speed.
    private const double PauseSeconds = 0.5,
        PauseMemorySeconds = 30;
    private const int WrongPauses = 3;

    private double? _offset;
    private double _lastStamp,
        _windowStart,
        _leastAge,
        _lastPause;
    private int _pauses;

    public bool IsWrong => _pauses >= WrongPauses;

    public void Restart() => _offset = null;

    /// <summary>
    /// Null for a frame with no time, one of a burst that ran ahead of the present, or one from a clock that is wrong.
    /// </summary>
    public double? Map(double stamp, double now)
    {
        if (!double.IsFinite(stamp))
        {
            return null;
        }

        if (_offset is null || stamp < _lastStamp)
        {
            _offset = now - MarginSeconds - stamp;
            _windowStart = now;
            _leastAge = double.MaxValue;
        }

        _lastStamp = stamp;
        double age = now - (stamp + _offset.Value);
        _leastAge = Math.Min(_leastAge, Math.Max(age, 0));
        if (age < 0)
        {
            _offset += age - SlewSeconds;
            return null;
        }

        if (now - _windowStart >= WindowSeconds)
        {
            EndWindow(now);
        }

        return IsWrong ? null : stamp + _offset;
    }

    private void EndWindow(double now)
    {
        double error = _leastAge - MarginSeconds;
        _offset += error > PauseSeconds ? error : Math.Clamp(error, -SlewSeconds, SlewSeconds);
        (_pauses, _lastPause) =
            error > PauseSeconds
                ? (_pauses + 1, now)
                : (now - _lastPause > PauseMemorySeconds ? 0 : _pauses, _lastPause);
        _windowStart = now;
        _leastAge = double.MaxValue;
    }
}
