using System.Text.Json;
using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Oximetry;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Measuring;

/// <summary>
/// Readings saved from <c>measure --json</c> or from the <c>vitals</c> topic, one a line. Only <c>t</c> and a vital are
/// required.
/// </summary>
internal sealed class SavedReadings(TextLines lines) : Recording
{
    private const int MaxBeds = 1000;
    private const double MaxSeconds = 1e10,
        MaxBpm = 1000;

    private string? _warning;

    public override double? Progress => lines.Progress;

    public override string? Warning => _warning;

    public override IEnumerable<ReadingPayload> Measure(Settings settings) => Read();

    public IEnumerable<ReadingPayload> Read()
    {
        var latest = new Dictionary<string, long>();
        while (NextLine() is { } line)
        {
            ReadingPayload reading;
            try
            {
                reading = Parse(line);
            }
            catch (JsonException problem)
            {
                string cause = $"{lines.Name}: line {lines.Number} is not a reading as `measure --json` prints it";
                // Whoever saves a live topic stops it in the middle of a line.
                _warning =
                    latest.Count > 0 && NextLine() is null
                        ? $"{cause}, and was left out"
                        : throw new InputException(cause, problem);
                yield break;
            }

            if (latest.TryGetValue(reading.Bed, out long before) && reading.T <= before)
            {
                throw new InputException(
                    $"{lines.Name}: t does not rise at line {lines.Number}; a file holds one run of one sensor"
                );
            }

            latest[reading.Bed] = reading.T;
            yield return latest.Count <= MaxBeds
                ? reading
                : throw new InputException($"{lines.Name}: it is over the limit of {MaxBeds} beds");
        }
    }

    public override void Dispose() => lines.Dispose();

    private static ReadingPayload Parse(string line)
    {
        Saved saved = JsonSerializer.Deserialize<Saved>(line, Json.Options)!;
        if (
            saved is not { T: >= 0 and < MaxSeconds and var t }
            || (saved.Pulse ?? saved.Breathing ?? (object?)saved.Oximeter) is null
        )
        {
            throw new JsonException();
        }

        long second = (long)Math.Round(t);
        return new ReadingPayload
        {
            Sensor = saved.Sensor ?? "",
            Bed = saved.Bed ?? BedPlan.DefaultId,
            Seq = second,
            T = second,
            Time = saved.Time,
            Pulse = ToVital(saved.Pulse),
            Breathing = ToVital(saved.Breathing),
            Oximeter = saved.Oximeter is { } clip
                ? new OximeterPayload(
                    Checked(clip.Bpm),
                    clip.Spo2,
                    clip.Status ?? (clip.Bpm is null ? OximeterStatus.WeakSignal : OximeterStatus.Ok)
                )
                : null,
            Simulated = saved.Simulated,
        };
    }

    private static VitalPayload ToVital(SavedVital? vital) =>
        vital is null
            ? new(null, 0, VitalStatus.NoCamera)
            : new(
                Checked(vital.Bpm),
                vital.Confidence ?? 0,
                vital.Status ?? (vital.Bpm is null ? VitalStatus.WeakSignal : VitalStatus.Ok)
            );

    private static double? Checked(double? bpm) =>
        bpm is null or (>= 0 and <= MaxBpm) ? bpm : throw new JsonException();

    private string? NextLine()
    {
        string? line;
        do
        {
            line = lines.Read();
        } while (line is not null && string.IsNullOrWhiteSpace(line));
        return line;
    }

    private sealed record Saved(
        double? T,
        string? Sensor,
        string? Bed,
        DateTimeOffset? Time,
        SavedVital? Pulse,
        SavedVital? Breathing,
        SavedOximeter? Oximeter,
        bool Simulated
    );

    private sealed record SavedVital(double? Bpm, double? Confidence, VitalStatus? Status);

    private sealed record SavedOximeter(double? Bpm, double? Spo2, OximeterStatus? Status);
}
