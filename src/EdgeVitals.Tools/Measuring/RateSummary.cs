namespace EdgeVitals.Tools.Measuring;

/// <summary>
/// The median and range of a rate, and the reasons for its silences. Rates are counted by the tenth, so memory does not
/// grow.
/// </summary>
internal sealed class RateSummary
{
    private readonly SortedDictionary<int, long> _tenths = [];
    private readonly Dictionary<string, long> _silences = [];
    private long _seconds,
        _numbers;

    public double? Median => _numbers == 0 ? null : (Nth((_numbers - 1) / 2) + Nth(_numbers / 2)) / 2;

    public void Add(double? bpm, string status)
    {
        _seconds++;
        if (bpm is { } rate)
        {
            int tenths = (int)Math.Round(rate * 10);
            _tenths[tenths] = _tenths.GetValueOrDefault(tenths) + 1;
            _numbers = _numbers + 1;
        }
        else
        {
            _silences[status] = _silences.GetValueOrDefault(status) + 1;
        }
    }

    public string Describe(string unit)
    {
        string numbers =
            _numbers == 0
                ? $"no number in {_seconds} s"
                : $"median {Median:0.0} {unit}, from {Nth(0):0.0} to {Nth(_numbers - 1):0.0}; a number in {_numbers} of {_seconds} s";
        IEnumerable<string> silences = _silences
            .OrderByDescending(silence => silence.Value)
            .Select(silence => $"{silence.Key} {silence.Value} s");
        return _silences.Count == 0 ? numbers : $"{numbers} ({string.Join(", ", silences)})";
    }

    private double Nth(long index) => _tenths.First(bin => (index -= bin.Value) < 0).Key / 10.0;
}
