using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Magnification.Video;

/// <summary>
/// <see cref="EvmGdownIir"/> with its low-passes at the band's edges, scaled to a gain of 1 at the geometric middle of
/// the band; unscaled, a narrow band would pass almost nothing. It can be read only for the latest frame.
/// </summary>
internal sealed class IirBandPass(int count, double lowHz, double highHz) : ITemporalFilter
{
    private readonly EvmGdownIir _filter = new(count, lowHz, highHz);
    private readonly float[] _band = new float[count];
    private readonly double _middleHz = Math.Sqrt(lowHz * highHz);
    private double? _previous;
    private float _scale;

    public void Push(double timeSeconds, ReadOnlySpan<float> values)
    {
        if (_previous is null)
        {
            _filter.Start(values);
        }
        else if (timeSeconds - _previous.Value is > 0 and var step)
        {
            _filter.Step(values, step, _band);
            // Across a gap the middle of the band is over half the sampling rate, where the gain means nothing.
            _scale =
                _middleHz * step < 0.5 && _filter.Gain(_middleHz, step) is > 0 and var gain ? (float)(1 / gain) : 0;
        }

        _previous = timeSeconds;
    }

    public void Read(double timeSeconds, float gain, Span<float> changes) =>
        Vectors.Mix(changes, 0, _band, gain * _scale);
}
