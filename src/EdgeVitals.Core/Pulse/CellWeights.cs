using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// Weighs each cell by the pulse it carries over the noise it brings, which turns down eyes, lips, hair and glare.
/// </summary>
internal static class CellWeights
{
    /// <summary>Changes of brightness mostly cancel later, so they count for little beside changes of colour.</summary>
    private const float BrightnessShare = 0.1f;

    /// <summary>
    /// For each cell, its coverage over its noise. No cell counts as quieter than the median: a flat or clipped one is
    /// quiet and empty.
    /// </summary>
    public static void ByNoise(PulseWindow window, Span<float> weights)
    {
        int count = window.CellCount;
        if (count == 1)
        {
            weights[0] = 1;
            return;
        }

        Span<float> colour = stackalloc float[count],
            colourPower = stackalloc float[count],
            power = stackalloc float[count];
        for (int i = 0; i < window.Length; i++)
        {
            ReadOnlySpan<float> sample = window.Cells[i],
                green = sample.Slice(count, count);
            green.CopyTo(colour);
            Vectors.Mix(colour, 1, sample, -0.75f);
            Vectors.Mix(colour, 1, sample[(2 * count)..], -0.25f);
            Vectors.AddProducts(colourPower, colour, colour);
            Vectors.AddProducts(power, green, green);
        }

        Vectors.Mix(power, BrightnessShare, colourPower, 1);
        Span<float> covered = colour;
        int coveredCount = 0;
        for (int cell = 0; cell < count; cell++)
        {
            if (window.Coverage[cell] > 0.5f)
            {
                covered[coveredCount++] = power[cell];
            }
        }

        float median = Quantile.Median(covered[..coveredCount]) + 1e-12f;
        for (int cell = 0; cell < count; cell++)
        {
            float usable = PulseWindow.IsClipped(window.Level(PulseWindow.Green, cell)) ? 0.01f : 1;
            weights[cell] = usable * window.Coverage[cell] * median / Math.Max(power[cell], median);
        }

        Normalise(weights);
    }

    public static void Apply(ReadOnlySpan<float> gains, Span<float> weights)
    {
        for (int cell = 0; cell < weights.Length; cell++)
        {
            weights[cell] *= gains[cell];
        }

        Normalise(weights);
    }

    private static void Normalise(Span<float> weights) =>
        Vectors.Scale(weights, 1 / Math.Max(1e-12f, Vectors.Sum(weights)));
}
