using System.Text.Json;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>
/// A random name that lives and dies with the sensor's database. The station sees from a new one that the sensor has
/// lost its patients, whether by damage or because the box was replaced.
/// </summary>
internal sealed record StateIdentity(int Version, string? Id)
{
    public const string Key = "identity";

    private const int Digits = 12;

    /// <summary>The stored one, or else a new one.</summary>
    public static StateIdentity Of(IReadOnlyDictionary<string, string> state)
    {
        try
        {
            string json = state.GetValueOrDefault(Key, "null");
            if (JsonSerializer.Deserialize<StateIdentity>(json, Json.Options) is { Id.Length: Digits } stored)
            {
                return stored;
            }
        }
        catch (JsonException)
        {
            // If this is damaged, the rest cannot be vouched for either.
        }

        return new StateIdentity(1, RandomName.Of(Digits));
    }
}
