using System.Text;
using System.Text.Json.Nodes;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>Home Assistant's device discovery: the sensor as one device, with entities for each bed.</summary>
internal static class HomeAssistantDiscovery
{
    public const string StatusTopic = "homeassistant/status";

    /// <summary>Home Assistant shows the last number for ever unless told when it goes stale.</summary>
    private const int ExpirySeconds = 5;

    public static string TopicOf(string sensor) => $"homeassistant/device/{DeviceId(sensor)}/config";

    public static void Announce(Settings settings, Topics topics, Publisher publisher) =>
        publisher.Retain(TopicOf(settings.SensorId), Discovery(settings, topics).ToJsonString());

    private static JsonObject Discovery(Settings settings, Topics topics)
    {
        string device = DeviceId(settings.SensorId);
        var components = new JsonObject();
        foreach (string bed in settings.Beds.Items.Select(bed => bed.Id))
        {
            // A JSON null renders as None, which clears a sensor. Names go only where no template is evaluated.
            Add("pulse", BedTopic.Vitals, "{{ value_json.pulse.bpm }}", Rate("bpm", "mdi:heart-pulse"));
            Add("breathing", BedTopic.Vitals, "{{ value_json.breathing.bpm }}", Rate("breaths/min", "mdi:lungs"));
            Add("status", BedTopic.Vitals, "{{ value_json.pulse.status }}", new() { ["platform"] = "sensor", ["expire_after"] = ExpirySeconds });
            Add("presence", BedTopic.Vitals, "{{ value_json.presence }}", new() { ["platform"] = "sensor", ["expire_after"] = ExpirySeconds });
            Add("activity", BedTopic.Vitals, "{{ (100 * value_json.activity) | round }}", Rate("%", "mdi:motion-sensor"));
            Add("alarm", BedTopic.Alarms, "{{ 'ON' if value_json.alarms | selectattr('advisory', 'undefined') | list else 'OFF' }}", new()
            {
                ["platform"] = "binary_sensor",
                ["device_class"] = "problem",
                ["json_attributes_topic"] = topics.Bed(bed, BedTopic.Alarms),
            });

            void Add(string what, string leaf, string template, JsonObject entity)
            {
                entity["name"] = $"{bed} {what}";
                entity["unique_id"] = $"{device}.{Escape(bed)}.{what}";
                entity["state_topic"] = topics.Bed(bed, leaf);
                entity["value_template"] = template;
                components[$"{Escape(bed)}_{what}"] = entity;
            }
        }

        return new JsonObject
        {
            ["device"] = new JsonObject
            {
                ["identifiers"] = new JsonArray(device),
                ["name"] = $"EdgeVitals {settings.SensorId}{(settings.Camera.IsSimulated ? " (simulated)" : "")}",
                ["sw_version"] = InfoPayload.ProgramVersion,
            },
            ["origin"] = new JsonObject { ["name"] = "EdgeVitals", ["sw_version"] = InfoPayload.ProgramVersion },
            ["availability_topic"] = topics.Availability,
            ["components"] = components,
        };
    }

    private static JsonObject Rate(string unit, string icon) => new()
    {
        ["platform"] = "sensor",
        ["unit_of_measurement"] = unit,
        ["state_class"] = "measurement",
        ["suggested_display_precision"] = 0,
        ["icon"] = icon,
        ["expire_after"] = ExpirySeconds,
    };

    private static string DeviceId(string sensor) => $"edgevitals_{Escape(sensor)}";

    /// <summary>Ids there hold only letters, digits, - and _. Every other byte is spelt out, so that two names never share an id.</summary>
    private static string Escape(string name) =>
        string.Concat(Encoding.UTF8.GetBytes(name).Select(b => char.IsAsciiLetterOrDigit((char)b) || b == '-' ? $"{(char)b}" : $"_{b:x2}"));
}
