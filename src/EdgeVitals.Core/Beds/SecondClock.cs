namespace EdgeVitals.Core.Beds;

/// <summary>
/// Counts off the whole seconds of an input, so that each gets exactly one reading whatever the frames do.
/// </summary>
internal sealed class SecondClock
{
    /// <summary>A recording of 300 frames at 30 a second ends at 9.97 s, and is still 10 s long.</summary>
    public const double EndSlackSeconds = 0.15;

    /// <summary>
    /// A leap in time gets no more readings than this, so that one bad timestamp cannot stall the program.
    /// </summary>
    private const int MaxCatchUpSeconds = 3600;

    private long _next = -1;

    /// <summary>The time of the last frame that was accepted.</summary>
    public double LastInput { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether a frame at this time is later than all before it.</summary>
    public bool Accepts(double timeSeconds) => double.IsFinite(timeSeconds) && timeSeconds > LastInput;

    public void NoteInput(double timeSeconds) => LastInput = timeSeconds;

    /// <summary>Whether the input had stopped by this second.</summary>
    public bool IsStale(long second) => second - LastInput > Signals.FramePace.MaxGapSeconds;

    /// <summary>The next second that the time has reached, if there is one.</summary>
    public bool TryTick(double timeSeconds, out long second)
    {
        _next = _next < 0 ? Math.Max(1, (long)timeSeconds) : Math.Max(_next, (long)timeSeconds - MaxCatchUpSeconds);
        second = _next;
        if (timeSeconds + 1e-6 < _next)
        {
            return false;
        }

        _next++;
        return true;
    }
}
