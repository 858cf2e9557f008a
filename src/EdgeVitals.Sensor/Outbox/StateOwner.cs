using System.Text.Json;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Outbox;

/// <summary>
/// Which sensor a state database belongs to. A copied card must not speak for the first box's patients.
/// </summary>
internal static class StateOwner
{
    public const string Key = "sensor";

    public static string ValueFor(string sensor) => Json.Serialize(new Stored(1, sensor));

    /// <summary>
    /// Null if nothing in it tells. Version 0.1.0 stored no owner, but its messages and standing alarms name one.
    /// </summary>
    public static string? Of(OutboxDatabase database, string expected)
    {
        Dictionary<string, string> state = database.ReadState();
        if (Read<Stored>(state.GetValueOrDefault(Key))?.Id is { } owner)
        {
            return owner;
        }

        // That version let a sensor be renamed, so its state may name several.
        string?[] named =
        [
            database.LatestTopic()?.Split('/').ElementAtOrDefault(1),
            .. state.Values.SelectMany(value => Read<Alarms>(value)?.Standing ?? []).Select(alarm => alarm?.Sensor),
        ];
        return named.Contains(expected) ? expected : named.FirstOrDefault(name => name is not null);
    }

    private static T? Read<T>(string? json)
        where T : class
    {
        try
        {
            return json is null ? null : JsonSerializer.Deserialize<T>(json, Json.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Stored(int Version, string? Id);

    private sealed record Alarms(IReadOnlyList<Named?>? Standing);

    private sealed record Named(string? Sensor);
}
