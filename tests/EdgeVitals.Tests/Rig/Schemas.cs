extern alias Schema;

using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Schema::Json.Schema;

namespace EdgeVitals.Tests.Rig;

/// <summary>
/// Today's schemas and the released ones; a payload must fit all. They let consumers meet new fields, but here a field
/// that today's do not describe is an error.
/// </summary>
internal static class Schemas
{
    private static readonly ConcurrentDictionary<string, Lazy<JsonSchema>> Loaded = [];

    public static string Folder { get; } = Path.Combine(Repository.Root, "schemas");

    public static string ReleasedFolder(string version) => Path.Combine(Repository.Released(version), "schemas");

    public static string NameFor(Received message) =>
        message.Leaf switch
        {
            "pulse" or "breathing" => "rate",
            "config" => "home-assistant",
            "spot_check" or "examine" => "command",
            { } leaf => leaf,
        };

    public static bool Allows(string name, string payload)
    {
        using var json = JsonDocument.Parse(
            name is "rate" or "availability" ? JsonSerializer.Serialize(payload) : payload
        );

        // The list of commands in 0.1.0 is closed, so a command that came later can fit only the later schemas.
        bool isLaterCommand =
            name == "command"
            && json.RootElement.TryGetProperty("command", out JsonElement command)
            && $"{command}" is "set_limits" or "enrol" or "forget" or "examine";
        return FoldersWith(name)
            .Where(folder => !isLaterCommand || folder != ReleasedFolder("0.1.0"))
            .All(folder => Fits(folder, name, json));
    }

    /// <summary>For the schemas of the station's routes and of what it posts. Gives the body, parsed.</summary>
    public static JsonNode AssertHttp(string name, string body)
    {
        using var json = JsonDocument.Parse(body);
        Assert.All(FoldersWith($"http/{name}"), folder =>
            Assert.True(Fits(folder, $"http/{name}", json), $"{name} breaks its schema in {folder}: {body}")
        );
        return JsonNode.Parse(body)!;
    }

    public static void AssertValid(IEnumerable<Received> messages) =>
        Assert.All(messages, message =>
            Assert.True(
                Allows(NameFor(message), message.Payload),
                $"{message.Topic} breaks its schema: {message.Payload}"
            )
        );

    /// <summary>Today's folder, and that of each release that had this schema.</summary>
    private static IEnumerable<string> FoldersWith(string name) =>
        Repository
            .Releases.Select(ReleasedFolder)
            .Where(folder => File.Exists($"{folder}/{name}.schema.json"))
            .Prepend(Folder);

    private static bool Fits(string folder, string name, JsonDocument json) =>
        Loaded
            .GetOrAdd($"{folder}/{name}.schema.json", path => new(() => Load(path, closed: folder == Folder)))
            .Value.Evaluate(json.RootElement)
            .IsValid;

    /// <summary>
    /// The schema at a place in a file, with every reference replaced by what it names, in this file or another.
    /// </summary>
    private static JsonNode Read(string path, string pointer)
    {
        JsonNode root = JsonNode.Parse(File.ReadAllText(path))!;
        JsonNode schema = pointer
            .Split('/', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(root, (node, key) => node[key]!)
            .DeepClone();
        schema.AsObject().Remove("$defs");
        schema.AsObject().Remove("$schema");
        Inline(schema, path);
        return schema;
    }

    private static void Inline(JsonNode? node, string path)
    {
        ChildrenOf(node).ForEach(child => Inline(child, path));
        if (node is JsonObject schema && schema.Remove("$ref", out JsonNode? reference))
        {
            string[] parts = $"{reference}#".Split('#');
            schema["allOf"] = new JsonArray(
                Read(parts[0].Length == 0 ? path : Path.Combine(Path.GetDirectoryName(path)!, parts[0]), parts[1])
            );
        }
    }

    private static List<JsonNode?> ChildrenOf(JsonNode? node) =>
        node switch
        {
            JsonObject keys => [.. keys.Select(pair => pair.Value)],
            JsonArray items => [.. items],
            _ => [],
        };

    private static JsonSchema Load(string path, bool closed)
    {
        JsonNode schema = Read(path, "");
        if (closed)
        {
            Close(schema);
        }

        return JsonSchema.FromText(schema.ToJsonString());
    }

    private static void Close(JsonNode? node)
    {
        ChildrenOf(node).ForEach(Close);
        if (node is JsonObject schema && schema.ContainsKey("type") && schema.ContainsKey("properties"))
        {
            schema["additionalProperties"] = false;
        }
    }
}
