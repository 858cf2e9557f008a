extern alias Schema;

using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Schema::Json.Schema;

namespace EdgeVitals.Tests.Rig;

/// <summary>
/// Today's schemas and the released ones; a payload must fit both. They let consumers meet new fields, but here a field that today's do
/// not describe is an error.
/// </summary>
internal static class Schemas
{
    private static readonly ConcurrentDictionary<string, Lazy<JsonSchema>> Loaded = [];

    public static string Folder { get; } = Path.Combine(Repository.Root, "schemas");

    public static string ReleasedFolder { get; } = Path.Combine(Repository.Released, "schemas");

    public static string NameFor(Received message) => message.Leaf switch
    {
        "pulse" or "breathing" => "rate",
        "config" => "home-assistant",
        "spot_check" => "command",
        { } leaf => leaf,
    };

    public static bool Allows(string name, string payload)
    {
        using var json = JsonDocument.Parse(name is "rate" or "availability" ? JsonSerializer.Serialize(payload) : payload);
        bool Fits(string folder) =>
            Loaded.GetOrAdd($"{folder}/{name}.schema.json", path => new(() => Load(path, closed: folder == Folder))).Value
                .Evaluate(json.RootElement).IsValid;
        return Fits(Folder) && Fits(ReleasedFolder);
    }

    public static void AssertValid(IEnumerable<Received> messages) =>
        Assert.All(
            messages, message => Assert.True(Allows(NameFor(message), message.Payload), $"{message.Topic} breaks its schema: {message.Payload}"));

    private static JsonSchema Load(string path, bool closed)
    {
        JsonNode schema = JsonNode.Parse(File.ReadAllText(path))!;
        if (closed)
        {
            Close(schema);
        }

        return JsonSchema.FromText(schema.ToJsonString());
    }

    private static void Close(JsonNode? node)
    {
        if (node is JsonObject schema)
        {
            schema.Select(pair => pair.Value).ToList().ForEach(Close);
            if (schema.ContainsKey("type") && schema.ContainsKey("properties"))
            {
                schema["additionalProperties"] = false;
            }
        }
    }
}
