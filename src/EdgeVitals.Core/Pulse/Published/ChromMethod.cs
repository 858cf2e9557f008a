using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// <c>chrom</c> (de Haan 2013): X = 3R - 2G less Y = 1.5R + G - 1.5B, scaled to the same deviation between 40 and 240
/// bpm, in Hann windows that overlap by half.
/// </summary>
internal sealed class ChromMethod() : ProjectionMethod(new Rgb(3, -2, 0), new Rgb(1.5f, 1, -1.5f))
{
    protected override int Hop => Stretch / 2;

    protected override void Combine(Span<float> first, Span<float> second)
    {
        Vectors.Mix(first, -1, second, InBand(first) / (InBand(second) + 1e-12f));
        for (int i = 0; i < Stretch; i++)
        {
            first[i] *= (float)Periodogram.Weight(Taper.Hann, i, Stretch + 1);
        }
    }

    private static float InBand(ReadOnlySpan<float> signal)
    {
        Span<float> filtered = stackalloc float[signal.Length];
        signal.CopyTo(filtered);
        Filters.ButterworthBandPass(filtered, 40, 240);
        return Filters.Rms(filtered);
    }
}
