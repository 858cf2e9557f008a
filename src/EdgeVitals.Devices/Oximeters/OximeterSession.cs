using EdgeVitals.Core.Oximetry;

namespace EdgeVitals.Devices.Oximeters;

/// <summary>A started chip, from its FIFO to readings, until its first fault.</summary>
internal sealed class OximeterSession(Max30102 chip, bool swapLeds, double startSeconds)
{
    /// <summary>A dip in its supply resets the chip, which then answers but no longer samples.</summary>
    private const double MaxSilenceSeconds = 1;

    private readonly SampleClock _clock = new(startSeconds);
    private readonly LedControl _first = new(),
        _second = new();
    private readonly OximeterMonitor _monitor = new();
    private double _heard = startSeconds;
    private bool _hasFinger;

    public double SampleHz => _clock.SampleHz;

    public double? Ratio => _monitor.Ratio;

    /// <summary>Appends the seconds that have ended, and returns whether samples were lost.</summary>
    public bool Poll(double nowSeconds, List<OximeterSecond> readings)
    {
        Span<LedCounts> samples = stackalloc LedCounts[Max30102.FifoSamples];
        samples = samples[..chip.Drain(samples, out bool overflowed)];
        _heard = samples.IsEmpty ? _heard : nowSeconds;
        if (nowSeconds - _heard > MaxSilenceSeconds)
        {
            throw new IOException("the MAX30102 has stopped sampling; check its supply");
        }

        _clock.Polled(nowSeconds, samples.Length, overflowed);
        foreach (LedCounts sample in samples)
        {
            double first = _first.Observe(sample.First),
                second = _second.Observe(sample.Second);
            (double red, double infrared) = swapLeds ? (second, first) : (first, second);
            _hasFinger = infrared >= OximeterMonitor.FingerCounts;
            _monitor.Push(_clock.Next(), red, infrared, readings);
        }

        if (overflowed)
        {
            _clock.SkipToNow();
        }

        if (_first.Adapt(_hasFinger) | _second.Adapt(_hasFinger))
        {
            chip.SetCurrents(_first.Current, _second.Current);
            _monitor.Restart();
        }

        return overflowed;
    }
}
