using MathNet.Numerics.Statistics;

namespace EdgeVitals.Core.Agreement;

/// <summary>Heart-rate variability over a whole recording, from its normal beats.</summary>
public readonly record struct Variability(int Intervals, double SdnnMs, double RmssdMs);

/// <summary>Beat-to-beat intervals, and the rate and variability that follow from them.</summary>
public sealed class BeatSeries
{
    /// <summary>The rate at a time is the mean over this window around it, which is as long as the camera's.</summary>
    public const double WindowSeconds = 8;

    private const double ShortestSeconds = 0.2,
        LongestSeconds = 3;

    /// <summary>
    /// A missed beat doubles an interval and a false one about halves it; within these shares of its neighbours it is
    /// real.
    /// </summary>
    private const double LeastShare = 0.6,
        MostShare = 1.6;

    /// <summary>
    /// The usual rule for variability: an interval over 20% from its neighbours is not between two normal beats.
    /// </summary>
    private const double NormalShare = 0.2;

    /// <summary>With fewer real intervals than this in a window, the beats were found in noise.</summary>
    private const double LeastRealShare = 0.7;

    private const int Neighbours = 5;

    private readonly double[] _middles,
        _lengths,
        _shares;

    /// <param name="intervals">The time of each beat, and the time since the one before.</param>
    public BeatSeries(IEnumerable<(double EndSeconds, double Seconds)> intervals)
    {
        (double EndSeconds, double Seconds)[] sorted =
        [
            .. intervals.OrderBy(interval => interval.EndSeconds - (interval.Seconds / 2)),
        ];
        _middles = [.. sorted.Select(interval => interval.EndSeconds - (interval.Seconds / 2))];
        _lengths = [.. sorted.Select(interval => interval.Seconds)];
        _shares =
        [
            .. _lengths.Select(
                (length, i) =>
                    length is < ShortestSeconds or > LongestSeconds
                        ? 0
                        : length
                            / _lengths[Math.Max(0, i - Neighbours)..Math.Min(_lengths.Length, i + Neighbours + 1)]
                                .Median()
            ),
        ];
    }

    public int RealIntervals => _shares.Count(IsReal);

    public static BeatSeries FromTimes(IReadOnlyList<double> beatSeconds) =>
        new(beatSeconds.Zip(beatSeconds.Skip(1), (a, b) => (b, b - a)));

    /// <summary>Null where real intervals fill less than a third of the window.</summary>
    public double? RateAt(double timeSeconds) => RateAt(timeSeconds, WindowSeconds);

    /// <inheritdoc cref="RateAt(double)"/>
    public double? RateAt(double timeSeconds, double windowSeconds)
    {
        int first = Array.BinarySearch(_middles, timeSeconds - (windowSeconds / 2)),
            all = 0,
            real = 0;
        double sum = 0;
        for (
            int i = first < 0 ? ~first : first;
            i < _middles.Length && _middles[i] <= timeSeconds + (windowSeconds / 2);
            i++
        )
        {
            all++;
            if (IsReal(_shares[i]))
            {
                real++;
                sum += _lengths[i];
            }
        }

        return sum >= 0.35 * windowSeconds && real >= LeastRealShare * all ? 60 * real / sum : null;
    }

    /// <summary>Null with fewer than three normal intervals in a row.</summary>
    public Variability? Variability()
    {
        int[] normal = [.. Enumerable.Range(0, _lengths.Length).Where(IsNormal)];
        double[] changes = [.. normal.Where(i => i > 0 && IsNormal(i - 1)).Select(i => _lengths[i] - _lengths[i - 1])];
        return changes.Length < 2
            ? null
            : new(
                normal.Length,
                1000 * normal.Select(i => _lengths[i]).StandardDeviation(),
                1000 * changes.RootMeanSquare()
            );

        bool IsNormal(int i) => Math.Abs(_shares[i] - 1) <= NormalShare;
    }

    private static bool IsReal(double share) => share is >= LeastShare and <= MostShare;
}
