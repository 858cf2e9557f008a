namespace EdgeVitals.Devices.Simulation;

/// <summary>
/// A simulated heart and chest. The rates are pure functions of time, so the truth can be asked for at any time and
/// from any thread.
/// </summary>
internal sealed class Physiology(Person person, int seed)
{
    /// <summary>Breaths vary in length by this share.</summary>
    private const double BreathVariation = 0.04;

    private double _time,
        _beats = Noise(seed, -10),
        _breaths = Noise(seed, -20);

    /// <summary>
    /// The volume of blood in the skin: the fundamental has an amplitude of 1, and harmonics give the quick rise and
    /// slow fall.
    /// </summary>
    public double Pulse =>
        Math.Sin(Math.Tau * _beats)
        + (0.35 * Math.Sin(2 * Math.Tau * _beats))
        + (0.1 * Math.Sin(3 * Math.Tau * _beats));

    /// <summary>From 0 to 1, with a rest after each breath out.</summary>
    public double Chest => person.ChestPosition?.Invoke(_time) ?? Math.Pow(Math.Abs(Math.Sin(Math.PI * _breaths)), 2.6);

    public double PulseBpm(double time) => person.PulseBpm(time) * (1 + (person.BeatVariation * Noise(seed, time)));

    public double BreathsPerMinute(double time) =>
        person.BreathsPerMinute(time) * (1 + (BreathVariation * Noise(~seed, time / 4)));

    public void AdvanceTo(double time)
    {
        double middle = (_time + time) / 2,
            minutes = (time - _time) / 60;
        _beats = (_beats + (PulseBpm(middle) * minutes)) % 1;
        _breaths = (_breaths + (BreathsPerMinute(middle) * minutes)) % 1;
        _time = time;
    }

    /// <summary>A seeded value of unit variance at each whole number, joined by straight lines.</summary>
    private static double Noise(int seed, double place)
    {
        long knot = (long)Math.Floor(place);
        return double.Lerp(Knot(seed, knot), Knot(seed, knot + 1), place - knot);
    }

    private static double Knot(int seed, long index)
    {
        // SplitMix64's finaliser.
        ulong bits = unchecked(((ulong)index + ((ulong)seed << 32)) * 0x9E3779B97F4A7C15);
        bits = unchecked((bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9);
        bits = unchecked((bits ^ (bits >> 27)) * 0x94D049BB133111EB);
        return (((bits >> 11) / (double)(1L << 53)) - 0.5) * Math.Sqrt(12);
    }
}
