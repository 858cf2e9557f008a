namespace EdgeVitals.Devices.Oximeters;

/// <summary>
/// Gives the chip's samples even times on the host's clock. The chip's oscillator can be a percent off, which would be
/// a percent of every rate, so its true rate is measured by counting samples.
/// </summary>
internal sealed class SampleClock(double startSeconds)
{
    /// <summary>Long enough that a late poll does not matter, short enough to follow the chip as it warms.</summary>
    private const double MemorySeconds = 60;

    /// <summary>
    /// What is left between the two clocks is closed over this time, by bending the rate no more than
    /// <see cref="MaxBend"/>.
    /// </summary>
    private const double CatchUpSeconds = 20,
        MaxBend = 0.002;

    /// <summary>Further behind than this, samples were lost without the chip saying so.</summary>
    private const double MaxLagSeconds = 0.5;

    // The nominal rate counts for as much as half a second of measurement.
    private double _seconds = 0.5,
        _samples = 0.5 * Max30102.NominalHz;
    private double _polled = startSeconds,
        _last = startSeconds,
        _step;

    public double SampleHz => _samples / _seconds;

    /// <summary>Call after each poll, before <see cref="Next"/> for each of its samples.</summary>
    public void Polled(double nowSeconds, int count, bool overflowed)
    {
        double elapsed = nowSeconds - _polled,
            lag = nowSeconds - _last - (count / SampleHz);
        if (!overflowed && Math.Abs(elapsed - (count / SampleHz)) < MaxLagSeconds)
        {
            double kept = Math.Exp(-elapsed / MemorySeconds);
            _seconds = (_seconds * kept) + elapsed;
            _samples = (_samples * kept) + count;
        }

        _polled = nowSeconds;
        _last += !overflowed && lag > MaxLagSeconds ? lag : 0;
        _step = (1 + Math.Clamp(lag / CatchUpSeconds, -MaxBend, MaxBend)) / SampleHz;
    }

    public double Next() => _last += _step;

    /// <summary>Steps over the samples that an overflow lost.</summary>
    public void SkipToNow() => _last = Math.Max(_last, _polled);
}
