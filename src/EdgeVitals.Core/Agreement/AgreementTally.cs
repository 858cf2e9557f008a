namespace EdgeVitals.Core.Agreement;

/// <summary>
/// How measured rates compare with a reference. A figure is null while there are too few pairs to give it.
/// </summary>
/// <param name="Coverage">The share of the seconds that had a number.</param>
/// <param name="Within5">
/// The share of the pairs that differ by at most <see cref="AgreementTally.ToleranceBpm"/>.
/// </param>
/// <param name="Bias">The mean of measured minus reference.</param>
/// <param name="LoaLow">The bias less 1.96 standard deviations of the differences (Bland and Altman 1986).</param>
public readonly record struct AgreementSummary(
    long Pairs,
    double? Coverage,
    double? Within5,
    double? Mae,
    double? Rmse,
    double? Bias,
    double? LoaLow,
    double? LoaHigh,
    double? Pearson
);

/// <summary>Adds up seconds and pairs of rates in constant memory.</summary>
public struct AgreementTally
{
    internal const double ToleranceBpm = 5;

    /// <summary>A rate that varies less than this is constant but for rounding, and correlates with nothing.</summary>
    private const double LeastVariance = 1e-12;

    private long _seconds,
        _covered,
        _pairs,
        _within;
    private double _absolute,
        _measuredMean,
        _referenceMean,
        _measuredSquares,
        _referenceSquares,
        _products;

    public static bool Agree(double measuredBpm, double referenceBpm) =>
        Math.Abs(measuredBpm - referenceBpm) <= ToleranceBpm + 1e-9;

    /// <summary>Counts seconds towards the coverage, of which <paramref name="covered"/> had a number.</summary>
    public void AddSeconds(long seconds, long covered)
    {
        _seconds = _seconds + seconds;
        _covered = _covered + covered;
    }

    public void AddPair(double measuredBpm, double referenceBpm)
    {
        _pairs++;
        _within += Agree(measuredBpm, referenceBpm) ? 1 : 0;
        _absolute += Math.Abs(measuredBpm - referenceBpm);
        double measuredStep = measuredBpm - _measuredMean,
            referenceStep = referenceBpm - _referenceMean;
        _measuredMean += measuredStep / _pairs;
        _referenceMean += referenceStep / _pairs;
        _measuredSquares += measuredStep * (measuredBpm - _measuredMean);
        _referenceSquares += referenceStep * (referenceBpm - _referenceMean);
        _products += measuredStep * (referenceBpm - _referenceMean);
    }

    public readonly AgreementSummary Summarise()
    {
        double? coverage = _seconds > 0 ? (double)_covered / _seconds : null;
        if (_pairs == 0)
        {
            return new AgreementSummary { Coverage = coverage };
        }

        double bias = _measuredMean - _referenceMean,
            squares = Math.Max(0, _measuredSquares + _referenceSquares - (2 * _products));
        double? reach = _pairs > 1 ? 1.96 * Math.Sqrt(squares / (_pairs - 1)) : null;
        double? pearson =
            Math.Min(_measuredSquares, _referenceSquares) > LeastVariance * _pairs
                ? Math.Clamp(_products / Math.Sqrt(_measuredSquares * _referenceSquares), -1, 1)
                : null;
        return new(
            _pairs,
            coverage,
            (double)_within / _pairs,
            _absolute / _pairs,
            Math.Sqrt((squares / _pairs) + (bias * bias)),
            bias,
            bias - reach,
            bias + reach,
            pearson
        );
    }
}
