using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Sensor.Publishing;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Beds;

/// <summary>
/// Something that is kept over a restart, as JSON. Fields may be added under one version; any other change needs the
/// next.
/// </summary>
internal abstract record StoredValue
{
    public const int CurrentVersion = 1;

    [JsonPropertyOrder(-1)]
    public int Version { get; init; } = CurrentVersion;
}

/// <summary>One bed's topics and its part of the stored state. Analysis thread only.</summary>
internal sealed partial class BedReporter(string bed, SensorReporter reporter, ILogger log)
{
    private const string KeyPrefix = "beds/";
    private static readonly JsonSerializerOptions StoredJson = new(Json.Options)
    {
        RespectRequiredConstructorParameters = true,
    };

    public string Bed => bed;

    public string Sensor => reporter.Settings.SensorId;

    public bool Simulated => reporter.Settings.Camera.IsSimulated;

    public DateTimeOffset Now => reporter.Now;

    /// <summary>In the box's own time zone; null while its clock is behind.</summary>
    public TimeOnly? TimeOfDay => reporter.KnownTime.IsClockBehind ? null : reporter.TimeOfDay;

    /// <summary>
    /// Nothing is left while the clock is behind, since the box may have been off for any length of time.
    /// </summary>
    public TimeSpan Until(DateTimeOffset? end) =>
        end is null || reporter.KnownTime.IsClockBehind ? TimeSpan.Zero : end.Value - Now;

    /// <summary>The bed as its settings have it.</summary>
    public BedInfo ConfiguredInfo => SensorReporter.InfoOf(reporter.Settings, Now).Beds.First(one => one.Id == bed);

    public string? Stay { get; private set; }

    /// <summary>The beds that had something stored when the daemon started.</summary>
    public static IEnumerable<string> StoredBeds(SensorReporter reporter) =>
        reporter
            .StateAtStart.Keys.Where(key => key.StartsWith(KeyPrefix, StringComparison.Ordinal))
            .Select(key => key.Split('/')[1])
            .Distinct();

    public void Describe(BedInfo info)
    {
        Stay = info.Stay;
        reporter.Describe(info);
    }

    public void Retain(string leaf, string payload) =>
        reporter.Publisher.Retain(reporter.Topics.Bed(bed, leaf), payload);

    public void Durable(string leaf, string payload, bool isEvent = false) =>
        reporter.Batch.Messages.Add(new OutboxMessage(reporter.Topics.Bed(bed, leaf), payload, isEvent));

    public void AfterStoring(Action action) => reporter.Batch.Afterwards.Add(action);

    /// <summary>Null removes the value.</summary>
    public void Save(string name, StoredValue? value) =>
        reporter.Batch.State[Key(name)] = value is null ? null : Json.Serialize<object>(value);

    /// <summary>What was stored when the daemon started, if it can be read.</summary>
    public T? Load<T>(string name)
        where T : StoredValue
    {
        try
        {
            return reporter.StateAtStart.TryGetValue(Key(name), out string? json)
                ? JsonSerializer.Deserialize<T>(json, StoredJson) is { Version: StoredValue.CurrentVersion } value
                    ? value
                    : throw new JsonException()
                : null;
        }
        catch (JsonException)
        {
            ReportUnreadable(name);
            return null;
        }
    }

    public void ReportUnreadable(string name) => LogUnreadable(log, Key(name));

    public void DeleteAll()
    {
        foreach (
            string key in reporter
                .StateAtStart.Keys.Concat(reporter.Batch.State.Keys)
                .Where(key => key.StartsWith(Key(""), StringComparison.Ordinal))
                .ToList()
        )
        {
            reporter.Batch.State[key] = null;
        }
    }

    [LoggerMessage(LogLevel.Error, "The stored {Key} is damaged, or was written by a newer release, and is ignored")]
    private static partial void LogUnreadable(ILogger log, string key);

    private string Key(string name) => $"{KeyPrefix}{bed}/{name}";
}
