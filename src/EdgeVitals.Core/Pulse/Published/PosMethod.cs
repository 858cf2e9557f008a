using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// <c>pos</c>, the plane orthogonal to the skin (Wang 2017): G - B plus G + B - 2R, scaled to the same deviation, over
/// a sliding stretch.
/// </summary>
internal sealed class PosMethod() : ProjectionMethod(new Rgb(0, 1, -1), new Rgb(-2, 1, 1))
{
    protected override int Hop => 1;

    protected override void Combine(Span<float> first, Span<float> second) =>
        Vectors.Mix(first, 1, second, Filters.Rms(first) / (Filters.Rms(second) + 1e-12f));
}
