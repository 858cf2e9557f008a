using MathNet.Numerics.Distributions;

namespace EdgeVitals.Training.Generating;

/// <summary>Every random choice of the training. The same seed gives the same choices.</summary>
internal sealed class Dice(int seed)
{
    /// <summary>Long runs of noise are cut from one table, which costs far less than drawing them.</summary>
    private static readonly float[] NoiseTable =
    [
        .. MathNet
            .Numerics.Distributions.Normal.Samples(new Random(1), 0, 1)
            .Take(1 << 21)
            .Select(value => (float)value),
    ];

    // Random gives related sequences for neighbouring seeds, so the seed is scrambled first.
    private readonly Random _random = new(Scramble(seed));

    public bool Chance(double share) => _random.NextDouble() < share;

    public int Below(int count) => _random.Next(count);

    public double Uniform(double from, double to) => double.Lerp(from, to, _random.NextDouble());

    /// <summary>Each factor of ten between the ends is as likely as any other.</summary>
    public double LogUniform(double from, double to) => Math.Exp(Uniform(Math.Log(from), Math.Log(to)));

    public double Gaussian(double deviation = 1) => Normal.Sample(_random, 0, deviation);

    public double Angle() => Uniform(0, Math.Tau);

    public int Sign() => Chance(0.5) ? 1 : -1;

    public T Pick<T>(params ReadOnlySpan<T> choices) => choices[Below(choices.Length)];

    /// <summary>Independent values of unit variance.</summary>
    public ReadOnlySpan<float> Noise(int count) => NoiseTable.AsSpan(Below(NoiseTable.Length - count), count);

    /// <summary>
    /// A smooth wander of about unit variance at the given times, which forgets itself in so many seconds.
    /// </summary>
    public float[] Wander(double[] times, double seconds)
    {
        ReadOnlySpan<float> knots = Noise((int)(times[^1] / seconds) + 5);
        double offset = Uniform(0, 1);
        float[] values = new float[times.Length];
        for (int i = 0; i < values.Length; i++)
        {
            // A quadratic B-spline, which keeps 0.55 of its knots' variance.
            double place = (times[i] / seconds) + offset;
            int knot = (int)place;
            double along = place - knot,
                first = (1 - along) * (1 - along) / 2,
                last = along * along / 2;
            values[i] = (float)(
                1.35 * ((first * knots[knot]) + ((1 - first - last) * knots[knot + 1]) + (last * knots[knot + 2]))
            );
        }

        return values;
    }

    private static int Scramble(int seed)
    {
        uint bits = unchecked((uint)seed * 0x9E3779B1);
        bits = unchecked((bits ^ (bits >> 15)) * 0x85EBCA6B);
        return (int)((bits ^ (bits >> 13)) >> 1);
    }
}
