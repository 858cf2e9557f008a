using MathNet.Numerics.Distributions;

namespace EdgeVitals.Devices.Oximeters;

/// <summary>
/// What lies on a <see cref="SimulatedMax30102"/>: its red and infrared counts as a function of the time in seconds.
/// </summary>
public static class SimulatedFinger
{
    private const double RedCounts = 85_000,
        InfraredCounts = 115_000,
        NoiseCounts = 12;

    /// <summary>The pulse's swing as a share of the infrared light, as in a warm finger.</summary>
    private const double Perfusion = 0.01;

    /// <summary>Open air.</summary>
    public static (double Red, double Infrared) None => (600, 800);

    /// <summary>A finger whose rate follows a function of time; where that gives null, the clip is off.</summary>
    public static Func<double, (double Red, double Infrared)> Pulsing(
        Func<double, double?> bpm,
        double spo2 = 97,
        int seed = 1
    )
    {
        var noise = new Normal(0, NoiseCounts, new Random(seed));
        double phase = 0,
            previous = 0;
        return time =>
        {
            double? rate = bpm(time);
            phase = (phase + ((time - previous) * (rate ?? 0) / 60 * Math.Tau)) % Math.Tau;
            previous = time;
            (double red, double infrared) = rate is null
                ? None
                : Light(0.4 * (Math.Sin(phase) + (0.4 * Math.Sin(2 * phase))), spo2);
            return (red + noise.Sample(), infrared + noise.Sample());
        };
    }

    /// <summary>A recorded contact PPG, in any unit, rising with the blood. The finger is gone when it ends.</summary>
    public static Func<double, (double Red, double Infrared)> Replaying(
        IReadOnlyList<double> ppg,
        double sampleHz,
        double spo2 = 97
    )
    {
        double mean = ppg.Average(),
            swing = Math.Max(ppg.Max() - ppg.Min(), double.Epsilon);
        return Replaying([.. ppg.Select(value => Light((value - mean) / swing, spo2))], sampleHz);
    }

    /// <summary>Recorded counts. The finger is gone when they end.</summary>
    public static Func<double, (double Red, double Infrared)> Replaying(
        IReadOnlyList<(double Red, double Infrared)> counts,
        double sampleHz
    ) =>
        time =>
        {
            double place = Math.Max(0, time * sampleHz),
                share = place % 1;
            return place >= counts.Count - 1
                ? None
                : (
                    double.Lerp(counts[(int)place].Red, counts[(int)place + 1].Red, share),
                    double.Lerp(counts[(int)place].Infrared, counts[(int)place + 1].Infrared, share)
                );
        };

    private static (double Red, double Infrared) Light(double blood, double spo2)
    {
        // The generic curve, solved for the ratio.
        double ratio = 0.3368 + Math.Sqrt(Math.Max(0, 99.957 - spo2) / 45.060);
        return (RedCounts * (1 - (Perfusion * ratio * blood)), InfraredCounts * (1 - (Perfusion * blood)));
    }
}
