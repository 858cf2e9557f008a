using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Measuring;

/// <summary>Readings for people: a row each, and a summary per bed at the end.</summary>
internal sealed class ReadingTable(TextWriter output, int bedWidth)
{
    private readonly OrderedDictionary<(string Bed, string Vital), RateSummary> _summaries = [];
    private bool? _isOximeter;

    public void Add(ReadingPayload reading)
    {
        if (_isOximeter is null)
        {
            _isOximeter = reading.IsOximeterOnly();
            Row(
                "t",
                "bed",
                _isOximeter.Value
                    ? $"{"oximeter", -12}  SpO2 (uncalibrated)"
                    : $"{"pulse", -12}  {"confidence", -10}  {"breathing", -12}  confidence"
            );
        }

        if (_isOximeter.Value && reading.Oximeter is { } clip)
        {
            Row(
                $"{reading.T}",
                reading.Bed,
                $"{Cell(reading.Bed, "oximeter", clip.Bpm, Json.Name(clip.Status), "bpm")}  {clip.Spo2:0'%'}"
            );
        }
        else
        {
            Row(
                $"{reading.T}",
                reading.Bed,
                $"{Cells(reading.Bed, "pulse", reading.Pulse, "bpm")}  {Cells(reading.Bed, "breathing", reading.Breathing, "/min")}"
            );
        }
    }

    public void Summarise()
    {
        output.WriteLine();
        foreach (((string bed, string vital), RateSummary summary) in _summaries)
        {
            output.WriteLine(
                $"{Printable.Of(bed)} {vital}: {summary.Describe(vital == "breathing" ? "a minute" : "bpm")}"
            );
        }
    }

    private void Row(string time, string bed, string cells) =>
        output.WriteLine($"{time, 5}  {Printable.Of(bed).PadRight(Math.Max(bedWidth, 3))}  {cells}".TrimEnd());

    private string Cells(string bed, string name, VitalPayload vital, string unit) =>
        $"{Cell(bed, name, vital.Bpm, Json.Name(vital.Status), unit)}  {(vital.Bpm is null ? "" : $"{vital.Confidence:0.00}"), -10}";

    private string Cell(string bed, string name, double? bpm, string status, string unit)
    {
        _summaries.TryAdd((bed, name), new RateSummary());
        _summaries[(bed, name)].Add(bpm, status);
        return (bpm is null ? status : $"{bpm:0.0} {unit}").PadRight(12);
    }
}
