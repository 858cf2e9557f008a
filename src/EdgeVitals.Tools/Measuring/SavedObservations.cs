using System.Text;
using System.Text.Json;
using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Measuring;

/// <summary>
/// Lines saved from <c>measure --observations</c>, which are decided on again as if they were being seen.
/// </summary>
internal sealed class SavedObservations(TextLines lines) : Recording
{
    public override double? Progress => lines.Progress;

    public override string? Warning => null;

    /// <summary>Whether a file of JSON lines begins with an observation. It is left at its start.</summary>
    public static bool Begins(Stream file)
    {
        Span<byte> start = stackalloc byte[1024];
        int length = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;

        // UTF-16 and UTF-32 differ from ASCII only by zeros here.
        string text = Encoding.Latin1.GetString(start[..length]).Replace("\0", "", StringComparison.Ordinal);
        return text.Contains("\"view\"", StringComparison.Ordinal)
            && text.Contains("\"chest\"", StringComparison.Ordinal);
    }

    public override IEnumerable<ReadingPayload> Measure(Settings settings) =>
        MeasureBeds(settings).Select(reading => ReadingPayload.From(settings.SensorId, reading));

    public override IEnumerable<BedReading> MeasureBeds(Settings settings)
    {
        Dictionary<string, BedState> beds = settings.Beds.Items.ToDictionary(bed => bed.Id, _ => NewState());
        Dictionary<string, long> latest = [];
        while (lines.Read() is { } line)
        {
            if (string.IsNullOrWhiteSpace(line))
            {
                continue;
            }

            Observation seen = Parse(line);
            if (!beds.TryGetValue(seen.Bed, out BedState? state))
            {
                throw Problem(
                    $"is of the bed {SettingsProblems.Quote(seen.Bed)}; give the settings that have it, with --config"
                );
            }

            // A place of `beds: auto` has no line while it holds no face.
            long next = latest.GetValueOrDefault(seen.Bed, seen.Second - 1) + 1;
            if (seen.Second < next || seen.Second - next > (settings.Beds.Auto ? TimeSpan.SecondsPerDay : 0))
            {
                throw Problem($"has t = {seen.Second} where {next} is due; a file holds every second of one run");
            }

            latest[seen.Bed] = seen.Second;
            yield return state.Take(seen);
        }
    }

    public override void Dispose() => lines.Dispose();

    private BedState NewState()
    {
        var state = new BedState();
        if (IsAdmitted)
        {
            state.Admit();
        }

        return state;
    }

    private Observation Parse(string line)
    {
        const string NotOne = "is not an observation as `measure --observations` prints it";
        try
        {
            ObservationPayload? saved = JsonSerializer.Deserialize<ObservationPayload>(line, Json.Options);
            return saved is { T: >= 0 and < int.MaxValue, Activity: >= 0 and <= 1 }
                ? saved.ToObservation()
                : throw Problem(NotOne);
        }
        catch (Exception problem) when (problem is JsonException or ArgumentException)
        {
            throw Problem(NotOne);
        }
    }

    private InputException Problem(string what) => new($"{lines.Name}: line {lines.Number} {what}");
}
