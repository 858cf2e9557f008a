using System.Numerics.Tensors;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Breathing;

/// <summary>What the single breaths of a waveform say.</summary>
/// <param name="Bpm">The rate of the latest breaths that agree with each other; null if there are too few.</param>
/// <param name="Regularity">The share of the latest breaths that agree.</param>
/// <param name="Intervals">How many agree. A breath gives two, from rise to rise and from fall to fall.</param>
/// <param name="MeanBpm">The plain count over the last 40 s, whatever the rhythm; null if a breath was hidden.</param>
/// <param name="DepthPixels">The median of the latest rises and falls.</param>
/// <param name="SecondsSinceSwing">Infinite if there has been none.</param>
internal readonly record struct Breaths(
    double? Bpm,
    double Regularity,
    int Intervals,
    double? MeanBpm,
    float DepthPixels,
    double SecondsSinceSwing
)
{
    /// <summary>The rate is that of the breaths of this time, but of no fewer intervals than this.</summary>
    private const double RateSeconds = 16;
    private const int LeastIntervals = 3;
    private const double MeanSeconds = 40;

    /// <summary>
    /// Breaths agree within this factor of the median length. A sigh or a pause is left out of the rate.
    /// </summary>
    private const double AgreeingFactor = 1.4;

    /// <summary>A breath that takes this many times the usual has broken the rhythm.</summary>
    private const double StaleFactor = 1.8;

    /// <summary>With more than this share of it spoilt, an interval may hold a breath that was missed.</summary>
    private const double SpoiltShare = 0.15;

    /// <summary>
    /// Steadiness is judged over this many intervals, which must be within this factor of the rate's.
    /// </summary>
    private const int SteadyIntervals = 10;
    private const double SteadyFactor = 1.25;

    private const float EvenFactor = 1.15f;

    /// <summary>
    /// The share of the last five breaths that keep closely to the rate. A sway does not do so for long.
    /// </summary>
    public double Steadiness { get; init; }

    /// <summary>Whether the latest breaths all have nearly the same length.</summary>
    public bool IsEven { get; init; }

    public static Breaths None => new(null, 0, 0, null, 0, double.PositiveInfinity);

    public static Breaths Of(Swings swings, Waveform waveform)
    {
        ReadOnlySpan<float> times = swings.Times;
        double sinceSwing = times.IsEmpty ? double.PositiveInfinity : waveform.Seconds - times[^1];
        int latest = Math.Min(times.Length - 2, Math.Max(LeastIntervals + 1, swings.Within(RateSeconds)));
        Span<float> intervals = stackalloc float[Math.Max(0, latest)];
        int count = 0;
        for (int back = 1; back <= latest; back++)
        {
            if (IsSeen(waveform, times[^(back + 2)], times[^back]))
            {
                intervals[count++] = times[^back] - times[^(back + 2)];
            }
        }

        if (count < LeastIntervals)
        {
            return None with { SecondsSinceSwing = sinceSwing };
        }

        float median = Quantile.Median(intervals[..count]);
        float sum = 0;
        int agreeing = 0;
        foreach (float interval in intervals[..count])
        {
            if (interval < median * AgreeingFactor && interval > median / AgreeingFactor)
            {
                sum += interval;
                agreeing++;
            }
        }

        // After a pause, or while the rate falls, the breaths that agree are no longer the present ones.
        bool isCurrent = intervals[0] < StaleFactor * median && sinceSwing < (StaleFactor * median) - (median / 2) + 1;
        return new Breaths(
            agreeing >= LeastIntervals && isCurrent ? 60.0 * agreeing / sum : null,
            (double)agreeing / count,
            agreeing,
            PlainCount(swings, waveform),
            Quantile.Median(swings.Sizes[^latest..]),
            sinceSwing
        )
        {
            IsEven =
                TensorPrimitives.Max<float>(intervals[..count])
                < EvenFactor * TensorPrimitives.Min<float>(intervals[..count]),
            Steadiness = SteadinessOf(times, sum / agreeing),
        };
    }

    private static double SteadinessOf(ReadOnlySpan<float> times, float interval)
    {
        int steady = 0;
        for (int back = 1; back <= Math.Min(SteadyIntervals, times.Length - 2); back++)
        {
            steady += (double)(times[^back] - times[^(back + 2)]) / interval is > 1 / SteadyFactor and < SteadyFactor
                ? 1
                : 0;
        }

        return (double)steady / SteadyIntervals;
    }

    private static bool IsSeen(Waveform waveform, float from, float to)
    {
        ReadOnlySpan<bool> isSpoilt = waveform.IsSpoilt[
            (int)(from * MotionHistory.SampleHz)..(int)(to * MotionHistory.SampleHz)
        ];
        return isSpoilt.Count(true) <= SpoiltShare * isSpoilt.Length;
    }

    private static double? PlainCount(Swings swings, Waveform waveform)
    {
        ReadOnlySpan<float> times = swings.Times;
        int breaths = Math.Min(times.Length - 1, swings.Within(MeanSeconds) + 1) / 2;
        float from = times[^((2 * breaths) + 1)];
        bool isWhole = !waveform.IsSpoilt[(int)(from * MotionHistory.SampleHz)..].Contains(true);
        return breaths >= 2 && isWhole && times[^1] - from > MeanSeconds * 0.6
            ? 60 * breaths / (times[^1] - from)
            : null;
    }
}
