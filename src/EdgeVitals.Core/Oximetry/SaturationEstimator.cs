namespace EdgeVitals.Core.Oximetry;

/// <summary>
/// SpO2 from the ratio of the pulse's relative size in red and in infrared light. The curve is the chip maker's generic
/// one, which is no calibration of any board.
/// </summary>
internal struct SaturationEstimator
{
    /// <summary>Above breathing and drift, and below most of the noise.</summary>
    private const double LowHz = 0.6,
        HighHz = 4;

    private const double MemorySeconds = 3;

    /// <summary>
    /// Blood moves both colours in step. Where they are less alike than this, something else moves one of them.
    /// </summary>
    private const double LeastCorrelation = 0.9;

    /// <summary>The curve peaks at a ratio of 0.337, and a healthy finger can lie a little under that.</summary>
    private const double PeakRatio = 0.337,
        LeastRatio = 0.25;

    /// <summary>
    /// The curve's 70%. No oximeter is specified below it, and a board with swapped LEDs lands there.
    /// </summary>
    private const double MostRatio = 1.152;

    private Band _red,
        _infrared;
    private double _redPower,
        _infraredPower,
        _product;

    /// <summary>Red over infrared; null while the two do not move together.</summary>
    public readonly double? Ratio =>
        _product > LeastCorrelation * Math.Sqrt(_redPower * _infraredPower) ? _product / _infraredPower : null;

    public readonly double? Spo2 =>
        Ratio is >= LeastRatio and <= MostRatio and var ratio ? Curve(Math.Max(ratio, PeakRatio)) : null;

    public void Push(double stepSeconds, double red, double infrared)
    {
        // In logarithms, a change is already a share of the level.
        double r = _red.Push(stepSeconds, Math.Log(Math.Max(red, 1))),
            i = _infrared.Push(stepSeconds, Math.Log(Math.Max(infrared, 1)));
        double weight = 1 - Math.Exp(-stepSeconds / MemorySeconds);
        _redPower += weight * ((r * r) - _redPower);
        _infraredPower += weight * ((i * i) - _infraredPower);
        _product += weight * ((r * i) - _product);
    }

    private static double Curve(double ratio) => (-45.060 * ratio * ratio) + (30.354 * ratio) + 94.845;

    /// <summary>Two first-order high-passes, then two low-passes.</summary>
    private struct Band
    {
        private double? _level;
        private double _drift,
            _once,
            _twice;

        public double Push(double stepSeconds, double value)
        {
            double slow = 1 - Math.Exp(-2 * Math.PI * LowHz * stepSeconds),
                fast = 1 - Math.Exp(-2 * Math.PI * HighHz * stepSeconds);
            double level = _level ?? value;
            _level = level += slow * (value - level);
            _drift += slow * (value - level - _drift);
            _once += fast * (value - level - _drift - _once);
            return _twice += fast * (_once - _twice);
        }
    }
}
