using System.Text.Json.Nodes;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>Home Assistant's device discovery: the sensor as one device, with entities for each bed.</summary>
internal static class HomeAssistantDiscovery
{
    public const string StatusTopic = HomeAssistantTopics.Status;

    /// <summary>Home Assistant shows the last number for ever unless told when it goes stale.</summary>
    private const int ExpirySeconds = 5;

    public static void Announce(Settings settings, Topics topics, Publisher publisher) =>
        publisher.Retain(HomeAssistantTopics.Config(settings.SensorId), Discovery(settings, topics).ToJsonString());

    private static JsonObject Discovery(Settings settings, Topics topics)
    {
        string device = HomeAssistantTopics.DeviceId(settings.SensorId);
        var components = new JsonObject();
        foreach (string bed in settings.Beds.Items.Select(bed => bed.Id))
        {
            // A JSON null renders as None, which clears a sensor. Names go only where no template is evaluated.
            Add("pulse", BedTopic.Vitals, "{{ value_json.pulse.bpm }}", Rate("bpm", "mdi:heart-pulse"));
            Add("breathing", BedTopic.Vitals, "{{ value_json.breathing.bpm }}", Rate("breaths/min", "mdi:lungs"));
            Add(
                "status",
                BedTopic.Vitals,
                "{{ value_json.pulse.status }}",
                new() { ["platform"] = "sensor", ["expire_after"] = ExpirySeconds }
            );
            Add(
                "presence",
                BedTopic.Vitals,
                "{{ value_json.presence }}",
                new() { ["platform"] = "sensor", ["expire_after"] = ExpirySeconds }
            );
            Add(
                "posture",
                BedTopic.Vitals,
                "{{ value_json.posture }}",
                new() { ["platform"] = "sensor", ["expire_after"] = ExpirySeconds }
            );
            Add(
                "activity",
                BedTopic.Vitals,
                "{{ (100 * value_json.activity) | round }}",
                Rate("%", "mdi:motion-sensor")
            );
            Add(
                "alarm",
                BedTopic.Alarms,
                "{{ 'ON' if value_json.alarms | selectattr('advisory', 'undefined') | list else 'OFF' }}",
                new()
                {
                    ["platform"] = "binary_sensor",
                    ["device_class"] = "problem",
                    ["json_attributes_topic"] = topics.Bed(bed, BedTopic.Alarms),
                }
            );

            Add(
                "fall",
                BedTopic.Alarms,
                Standing("on_floor"),
                new() { ["platform"] = "binary_sensor", ["device_class"] = "safety" }
            );
            Add(
                "exit",
                BedTopic.Alarms,
                Standing("getting_up", "left_bed"),
                new() { ["platform"] = "binary_sensor", ["device_class"] = "safety" }
            );

            void Add(string what, string leaf, string template, JsonObject entity)
            {
                entity["name"] = $"{bed} {what}";
                entity["unique_id"] = $"{device}.{HomeAssistantTopics.Escape(bed)}.{what}";
                entity["state_topic"] = topics.Bed(bed, leaf);
                entity["value_template"] = template;
                components[$"{HomeAssistantTopics.Escape(bed)}_{what}"] = entity;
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

    /// <summary>A template that is on while an alarm with one of these causes stands, also as a reminder.</summary>
    private static string Standing(params string[] causes)
    {
        string list = $"[{string.Join(", ", causes.Select(cause => $"'{cause}'"))}]";
        string Having(string field) =>
            $"value_json.alarms | selectattr('{field}', 'defined') | selectattr('{field}', 'in', {list}) | list";
        return $"{{{{ 'ON' if {Having("cause")} or {Having("reminds_of")} else 'OFF' }}}}";
    }

    private static JsonObject Rate(string unit, string icon) =>
        new()
        {
            ["platform"] = "sensor",
            ["unit_of_measurement"] = unit,
            ["state_class"] = "measurement",
            ["suggested_display_precision"] = 0,
            ["icon"] = icon,
            ["expire_after"] = ExpirySeconds,
        };
}
