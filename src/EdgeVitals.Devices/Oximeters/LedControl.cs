namespace EdgeVitals.Devices.Oximeters;

/// <summary>
/// Chooses one LED's current, so that a thin finger does not saturate the converter and a thick one is not lost in its
/// noise.
/// </summary>
internal sealed class LedControl
{
    /// <summary>A change costs the seconds until the next number, so the range that is left alone is wide.</summary>
    private const int LowCounts = 45_000,
        HighCounts = 245_000,
        AimCounts = 130_000;

    /// <summary>1 to 25 mA; more would warm the finger for little gain.</summary>
    private const int LeastCurrent = 5,
        MostCurrent = 125;

    private const int SamplesPerDecision = 50;

    private int _samples,
        _highest;

    public byte Current { get; private set; } = Max30102.UsualCurrent;

    /// <summary>Notes a count, and returns what it would have been at the usual current.</summary>
    public double Observe(int count)
    {
        _samples = _samples + 1;
        _highest = Math.Max(_highest, count);
        return (double)count * Max30102.UsualCurrent / Current;
    }

    /// <summary>Whether <see cref="Current"/> has just changed.</summary>
    public bool Adapt(bool hasFinger)
    {
        if (_samples < SamplesPerDecision)
        {
            return false;
        }

        byte before = Current;
        Current =
            !hasFinger ? Max30102.UsualCurrent
            : _highest is > LowCounts and < HighCounts ? Current
            : (byte)Math.Clamp(Current * AimCounts / Math.Max(_highest, 1), LeastCurrent, MostCurrent);
        _samples = 0;
        _highest = 0;
        return Current != before;
    }
}
