namespace EdgeVitals.Core.Agreement;

/// <summary>Rates that a reference device noted at known times, with its drop-outs.</summary>
public sealed class RateSeries
{
    /// <summary>
    /// A rate holds for this long to either side of its row, when there is no neighbour to draw a line to.
    /// </summary>
    private const double ReachSeconds = 0.5;

    /// <summary>
    /// Rows more than this many usual steps apart, and over <see cref="ShortGapSeconds"/>, have a drop-out between
    /// them.
    /// </summary>
    private const double GapSteps = 2.5,
        ShortGapSeconds = 3;

    private readonly double[] _times;
    private readonly double?[] _rates;

    /// <param name="rows">In any order; a null rate is a drop-out.</param>
    public RateSeries(IEnumerable<(double TimeSeconds, double? Bpm)> rows)
    {
        (double TimeSeconds, double? Bpm)[] sorted = [.. rows.OrderBy(row => row.TimeSeconds)];
        _times = [.. sorted.Select(row => row.TimeSeconds)];
        _rates = [.. sorted.Select(row => row.Bpm)];
        StepSeconds = UsualStep(_times);
    }

    public double StepSeconds { get; }

    /// <summary>The median of the steps by which sorted times rise; 0 if they never do.</summary>
    public static double UsualStep(double[] times)
    {
        double[] steps = [.. times.Zip(times.Skip(1), (a, b) => b - a).Where(step => step > 0).Order()];
        return steps.Length > 0 ? steps[(steps.Length - 1) / 2] : 0;
    }

    /// <summary>
    /// The rate on the straight line between the rows around that time; null in a drop-out and beyond the ends.
    /// </summary>
    public double? At(double timeSeconds)
    {
        int after = Array.BinarySearch(_times, timeSeconds);
        if (after >= 0)
        {
            return _rates[after];
        }

        after = ~after;
        double back = after > 0 ? timeSeconds - _times[after - 1] : double.PositiveInfinity;
        double ahead = after < _times.Length ? _times[after] - timeSeconds : double.PositiveInfinity;
        if (
            back + ahead <= Math.Max(ShortGapSeconds, GapSteps * StepSeconds)
            && _rates[after - 1] is { } first
            && _rates[after] is { } second
        )
        {
            return first + ((second - first) * back / (back + ahead));
        }

        return Math.Min(back, ahead) <= ReachSeconds ? _rates[back < ahead ? after - 1 : after] : null;
    }
}
