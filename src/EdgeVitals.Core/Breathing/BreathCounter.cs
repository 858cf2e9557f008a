using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Breathing;

/// <summary>The noise behind a waveform, as standard deviations in pixels.</summary>
/// <param name="White">The sensor's, which smoothing lessens.</param>
/// <param name="Slow">A codec's, which changes from key frame to key frame and so lies among the breaths.</param>
internal readonly record struct WaveformNoise(float White, float Slow)
{
    public float After(int smoothing) => MathF.Sqrt((White * White / (smoothing + 2)) + (Slow * Slow));
}

/// <summary>How a known chest has been breathing.</summary>
internal readonly record struct UsualBreath(float DepthPixels, double Bpm);

/// <summary>What the single breaths of a waveform say.</summary>
/// <param name="SecondsSinceSwing">
/// Since the last rise or fall that could be a breath; infinite if there is none.
/// </param>
/// <param name="Bpm">The rate of the latest breaths that agree with each other; null if there are too few.</param>
/// <param name="Regularity">The share of the latest breaths that agree.</param>
/// <param name="Intervals">How many agree. A breath gives two, from rise to rise and from fall to fall.</param>
/// <param name="MeanBpm">The plain count over the last 40 s, whatever the rhythm.</param>
/// <param name="DepthPixels">The median of the latest rises and falls.</param>
/// <param name="Clearness">That depth over the largest swing that noise can make.</param>
internal readonly record struct Breaths(
    double SecondsSinceSwing,
    double? Bpm,
    double Regularity,
    int Intervals,
    double? MeanBpm,
    float DepthPixels,
    float Clearness
)
{
    public static Breaths None => new(double.PositiveInfinity, null, 0, 0, null, 0, 0);
}

/// <summary>
/// Counts breaths one by one: each rise or fall that is a good share of the usual one is half a breath (after Schäfer
/// and Kratky 2008). Which way is inward cannot be seen from above, so both count alike.
/// </summary>
internal sealed class BreathCounter
{
    private const int Samples = MotionHistory.Samples,
        WidestSmoothing = 21,
        SwingSamples = 30;
    private const double SampleHz = MotionHistory.SampleHz;

    /// <summary>The widest smoothing is used that keeps this share of the waveform's variance.</summary>
    private const float KeptShare = 0.65f;

    /// <summary>In standard deviations: noise makes a swing this large about once in an hour.</summary>
    private const float NoiseSwing = 7;

    /// <summary>A ripple of less than this share of the waveform's range is no breath.</summary>
    private const float RangeShare = 0.35f;

    /// <summary>A range of this many usual breaths has sighs in it.</summary>
    private const float SighFactor = 1.3f;

    /// <summary>The rate is that of the breaths of this time, but of no fewer intervals than this.</summary>
    private const double RateSeconds = 16,
        MeanSeconds = 40;
    private const int LeastIntervals = 3;

    /// <summary>
    /// Breaths agree when their lengths are within this factor of the median. A sigh or a pause is then left out of the
    /// rate.
    /// </summary>
    private const double AgreeingFactor = 1.4;

    /// <summary>A breath that takes this many times the usual has broken the rhythm.</summary>
    private const double StaleFactor = 1.8;

    private static readonly int[] Smoothings = [WidestSmoothing, 11, 5, 3];

    private readonly float[] _smooth = new float[Samples],
        _times = new float[Samples],
        _sizes = new float[Samples];
    private int _length,
        _swings;

    /// <param name="leastPixels">A smaller swing is no breath.</param>
    /// <param name="usual">This chest's breaths, if they are known. They count also beside a sigh.</param>
    /// <param name="fastestBpm">Faster swings are smoothed away; null to suit the smoothing to the waveform.</param>
    public Breaths Count(
        ReadOnlySpan<float> waveform,
        WaveformNoise noise,
        float leastPixels,
        UsualBreath? usual,
        double? fastestBpm = null
    )
    {
        int width = fastestBpm is { } bpm ? SmoothingFor(bpm) : ChooseSmoothing(waveform, noise);
        Smooth(waveform, width);
        if (usual is { } known && width > SmoothingFor(known.Bpm) && Range() > SighFactor * known.DepthPixels)
        {
            // Long and deep, sighs choose a smoothing that wipes out a breath between them.
            width = SmoothingFor(known.Bpm);
            Smooth(waveform, width);
        }

        float noiseSwing = NoiseSwing * noise.After(width),
            floor = Math.Max(leastPixels, noiseSwing);
        double sinceSwing = SecondsSinceSwing(floor) + (width / 2 / SampleHz);
        FindSwings(Math.Max(floor, RangeShare * Math.Min(Range(), usual?.DepthPixels ?? float.MaxValue)));
        return Judge(sinceSwing, noiseSwing);
    }

    private static int SmoothingFor(double bpm) => (int)Math.Clamp(0.4 * 60 * SampleHz / bpm, 1, WidestSmoothing);

    private static ReadOnlySpan<float> Latest(ReadOnlySpan<float> values) =>
        values[Math.Max(0, values.Length - (int)(RateSeconds * SampleHz))..];

    private static float MeanSquare(ReadOnlySpan<float> values) =>
        Vectors.Dot(values, values) / Math.Max(1, values.Length);

    private int ChooseSmoothing(ReadOnlySpan<float> waveform, WaveformNoise noise)
    {
        float signal = MeanSquare(Latest(waveform)) - MathF.Pow(noise.After(1), 2);
        foreach (int width in Smoothings)
        {
            Smooth(waveform, width);
            if (MeanSquare(Latest(_smooth.AsSpan(0, _length))) >= KeptShare * signal)
            {
                return width;
            }
        }

        return 1;
    }

    /// <summary>A running mean that looks back only. Before the waveform began, the position was zero.</summary>
    private void Smooth(ReadOnlySpan<float> waveform, int width)
    {
        _length = waveform.Length;
        float sum = 0;
        for (int i = 0; i < _length; i++)
        {
            sum += waveform[i] - (i >= width ? waveform[i - width] : 0);
            _smooth[i] = sum / width;
        }
    }

    /// <summary>From the lowest tenth to the highest, which one sigh does not stretch much.</summary>
    private float Range()
    {
        ReadOnlySpan<float> latest = Latest(_smooth.AsSpan(0, _length));
        Span<float> sorted = stackalloc float[latest.Length];
        latest.CopyTo(sorted);
        sorted.Sort();
        return sorted[^((sorted.Length / 10) + 1)] - sorted[sorted.Length / 10];
    }

    /// <summary>
    /// Since the last rise or fall began that was quick enough for a breath. A blanket that sinks back slowly makes
    /// none.
    /// </summary>
    private double SecondsSinceSwing(float threshold)
    {
        for (int start = _length - 2; start >= 0; start--)
        {
            foreach (float later in _smooth.AsSpan(start, Math.Min(SwingSamples, _length - start)))
            {
                if (Math.Abs(later - _smooth[start]) > threshold)
                {
                    return (_length - 1 - start) / SampleHz;
                }
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>Notes each swing that has ended, but for the first, whose beginning was not seen.</summary>
    private void FindSwings(float threshold)
    {
        _swings = 0;
        int direction = 0,
            start = -1,
            lowest = 0,
            highest = 0;
        for (int i = 1; i < _length; i++)
        {
            lowest = _smooth[i] < _smooth[lowest] ? i : lowest;
            highest = _smooth[i] > _smooth[highest] ? i : highest;
            bool rises = direction <= 0 && _smooth[i] - _smooth[lowest] > threshold;
            bool falls = direction >= 0 && _smooth[highest] - _smooth[i] > threshold;
            if (!rises && !falls)
            {
                continue;
            }

            int extreme = rises ? lowest : highest;
            if (start > 0)
            {
                AddSwing(start, extreme);
            }

            direction = rises ? 1 : -1;
            start = extreme;
            lowest = highest = i;
        }

        // A chest may rest long at the end of a swing, so the last one counts once it has stopped growing.
        int end = direction > 0 ? highest : lowest;
        bool isFull = _swings > 0 && Math.Abs(_smooth[end] - _smooth[start]) > 0.7f * _sizes[_swings - 1];
        if (isFull && end < _length - 2)
        {
            AddSwing(start, end);
        }
    }

    /// <summary>A swing's time is where it passes its middle, since its ends are flat and noise moves them.</summary>
    private void AddSwing(int start, int end)
    {
        float middle = (_smooth[start] + _smooth[end]) / 2,
            size = _smooth[end] - _smooth[start];
        int before = end - 1;
        while (before > start && (_smooth[before] - middle) * size > 0)
        {
            before--;
        }

        _times[_swings] = (float)(
            (before + ((middle - _smooth[before]) / (_smooth[before + 1] - _smooth[before]))) / SampleHz
        );
        _sizes[_swings++] = Math.Abs(size);
    }

    private Breaths Judge(double sinceSwing, float noiseSwing)
    {
        int count = Math.Min(_swings - 2, Math.Max(LeastIntervals + 1, SwingsWithin(RateSeconds)));
        if (count < LeastIntervals)
        {
            return Breaths.None with { SecondsSinceSwing = sinceSwing };
        }

        Span<float> intervals = stackalloc float[count];
        for (int i = 0; i < count; i++)
        {
            intervals[i] = _times[_swings - 1 - i] - _times[_swings - 3 - i];
        }

        float median = Quantile.Median(intervals),
            sum = 0,
            depth = Quantile.Median(_sizes.AsSpan(_swings - count, count));
        int agreeing = 0;
        foreach (float interval in intervals)
        {
            if (interval < median * AgreeingFactor && interval > median / AgreeingFactor)
            {
                sum += interval;
                agreeing++;
            }
        }

        // After a pause, or while the rate falls, the breaths that agree are no longer the present ones.
        bool isCurrent =
            intervals[0] < StaleFactor * median
            && (_length / SampleHz) - _times[_swings - 1] < (StaleFactor * median) - (median / 2) + 1;
        double? bpm = agreeing >= LeastIntervals && isCurrent ? 60.0 * agreeing / sum : null;
        return new Breaths(
            sinceSwing,
            bpm,
            (double)agreeing / count,
            agreeing,
            MeanBpm(),
            depth,
            depth / (noiseSwing + 1e-9f)
        );
    }

    private int SwingsWithin(double seconds)
    {
        int count = 0;
        while (count < _swings && _times[_swings - 1 - count] > (_length / SampleHz) - seconds)
        {
            count++;
        }

        return count;
    }

    private double? MeanBpm()
    {
        int breaths = Math.Min(_swings - 1, SwingsWithin(MeanSeconds) + 1) / 2;
        double seconds = _times[_swings - 1] - _times[_swings - 1 - (2 * breaths)];
        return breaths >= 2 && seconds > MeanSeconds * 0.6 ? 60 * breaths / seconds : null;
    }
}
