using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Pulse.Published;

/// <summary>
/// <c>lag</c>: the squared L2 distance between the signal and itself at each lag, divided by the overlap. The first
/// deep minimum is the period, and the periods from several starting points are averaged.
/// </summary>
internal sealed class LagMethod : SmoothGreenMethod
{
    /// <summary>
    /// A minimum is deep when it lies within this share of the way from the deepest up to the mean distance.
    /// </summary>
    private const float Deep = 0.3f;

    private const int Starts = 6;
    private const double StartSpacingSeconds = 0.5;

    protected override double RateOf(Span<float> signal)
    {
        Span<double> periods = stackalloc double[Starts];
        int count = 0;
        for (int start = 0; start < Starts; start++)
        {
            periods[count] = Period(signal[(int)(start * StartSpacingSeconds * Filters.SampleHz)..]);
            count += double.IsNaN(periods[count]) ? 0 : 1;
        }

        // A start that lands on twice the period would pull a plain mean to a rate that none of them found.
        return 60 * Filters.SampleHz / Peaks.MiddleThirdMean(periods[..count]);
    }

    private static double Period(ReadOnlySpan<float> signal)
    {
        int shortest = (int)(60 * Filters.SampleHz / PulseWindow.Band.MaxBpm),
            longest = (int)(60 * Filters.SampleHz / Periodogram.LowestBpm);
        Span<float> distance = stackalloc float[longest + 2];
        float deepest = float.MaxValue;
        for (int lag = 1; lag < distance.Length; lag++)
        {
            ReadOnlySpan<float> early = signal[..^lag],
                late = signal[lag..];
            distance[lag] =
                (Vectors.Dot(early, early) + Vectors.Dot(late, late) - (2 * Vectors.Dot(early, late))) / early.Length;
            deepest = lag >= shortest ? Math.Min(deepest, distance[lag]) : deepest;
        }

        float deep = float.Lerp(deepest, Vectors.Sum(distance) / distance.Length, Deep);
        for (int lag = shortest; lag <= longest; lag++)
        {
            if (distance[lag] <= deep && distance[lag] < distance[lag - 1] && distance[lag] <= distance[lag + 1])
            {
                return Peaks.Place(distance, lag);
            }
        }

        return double.NaN;
    }
}
