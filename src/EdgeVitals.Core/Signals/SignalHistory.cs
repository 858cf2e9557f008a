using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Magnification;

namespace EdgeVitals.Core.Signals;

/// <summary>
/// The last window of a set of signals, resampled by their real times to an even rate and band-passed. Each sample is
/// the mean, over its interval, of the line through the inputs: fast cameras are averaged rather than aliased, and gaps
/// are bridged.
/// </summary>
internal sealed class SignalHistory(int width, RateBand band)
{
    private const int Capacity = RateBand.WindowSamples;

    private readonly EvmGdownIir _filter = new(width, band.PassHz.Low, band.PassHz.High);
    private readonly float[] _band = new float[Capacity * width],
        _raw = new float[Capacity * width];
    private readonly float[] _previous = new float[width],
        _mean = new float[width],
        _offsets = new float[width];
    private double _previousTime = double.NaN;

    /// <summary>How much of the sample being gathered has been covered, from 0 to 1.</summary>
    private double _covered;
    private int _next;

    public int Width => width;

    public int Count { get; private set; }

    /// <summary>
    /// How many samples there have ever been: the clock by which one window's phases compare with another's.
    /// </summary>
    public long Total { get; private set; }

    /// <summary>The band-passed values of one sample; 0 is the oldest.</summary>
    public ReadOnlySpan<float> this[int sample] => _band.AsSpan(Offset(sample), width);

    /// <summary>Each signal's slowly changing level, now.</summary>
    public ReadOnlySpan<float> Level => _filter.Level;

    /// <summary>The values of one sample before the band-pass.</summary>
    public ReadOnlySpan<float> Raw(int sample) => _raw.AsSpan(Offset(sample), width);

    public void Clear()
    {
        Count = 0;
        _previousTime = double.NaN;
    }

    public void Add(double timeSeconds, ReadOnlySpan<float> values)
    {
        if (double.IsNaN(_previousTime))
        {
            _filter.Start(values);
            _mean.AsSpan().Clear();
            _covered = 0;
        }
        else
        {
            Integrate((timeSeconds - _previousTime) * band.SampleHz, values);
        }

        values.CopyTo(_previous);
        _previousTime = timeSeconds;
    }

    /// <summary>
    /// Declares that what was last added would now read as <paramref name="values"/>, so that the step between them is
    /// not signal.
    /// </summary>
    public void Splice(ReadOnlySpan<float> values)
    {
        values.CopyTo(_offsets);
        Vectors.Mix(_offsets, 1, _previous, -1);
        _filter.Shift(_offsets);
        Vectors.Mix(_mean, 1, _offsets, (float)_covered);
        values.CopyTo(_previous);
        for (int sample = 0; sample < Count; sample++)
        {
            Vectors.Mix(_raw.AsSpan(Offset(sample), width), 1, _offsets, 1);
        }
    }

    /// <summary>One signal's samples, oldest first.</summary>
    public void CopyTo(int signal, Span<float> target)
    {
        for (int i = 0; i < Count; i++)
        {
            target[i] = this[i][signal];
        }
    }

    private int Offset(int sample) => (_next - Count + sample + Capacity) % Capacity * width;

    private void Integrate(double samples, ReadOnlySpan<float> values)
    {
        for (double done = 0; samples - done > 1e-6; )
        {
            double part = Math.Min(samples - done, 1 - _covered),
                along = (done + (part / 2)) / samples;
            Vectors.Mix(_mean, 1, _previous, (float)(part * (1 - along)));
            Vectors.Mix(_mean, 1, values, (float)(part * along));
            done += part;
            _covered += part;
            if (_covered > 1 - 1e-6)
            {
                Vectors.Scale(_mean, (float)(1 / _covered));
                _filter.Step(_mean, 1 / band.SampleHz, _band.AsSpan(_next * width, width));
                _mean.CopyTo(_raw, _next * width);
                _mean.AsSpan().Clear();
                _covered = 0;
                _next = (_next + 1) % Capacity;
                Count = Math.Min(Count + 1, Capacity);
                Total++;
            }
        }
    }
}
