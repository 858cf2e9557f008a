using System.Text.Json.Nodes;

namespace EdgeVitals.FaceModels;

/// <summary>An array in TensorFlow's order. A filter's shape is height, width, inputs, outputs.</summary>
internal sealed record Weight(int[] Shape, float[] Values);

/// <summary>The weights of a TensorFlow.js model, as 32-bit floats whatever they were stored as.</summary>
internal sealed class WeightSet
{
    private readonly Dictionary<string, Weight> _weights = [];

    /// <param name="groups">
    /// A manifest: each group names its files, and the arrays that follow each other in them.
    /// </param>
    public WeightSet(JsonArray groups, string folder)
    {
        foreach (JsonNode? group in groups)
        {
            byte[] bytes =
            [
                .. group!["paths"]!.AsArray().SelectMany(path => File.ReadAllBytes(Path.Combine(folder, $"{path}"))),
            ];
            using var reader = new BinaryReader(new MemoryStream(bytes));
            foreach (JsonNode? entry in group["weights"]!.AsArray())
            {
                _weights[$"{entry!["name"]}"] = Read(entry, reader);
            }
        }
    }

    public Weight this[string name] => _weights[name];

    public static WeightSet FromManifest(string path) =>
        new(JsonNode.Parse(File.ReadAllText(path))!.AsArray(), Path.GetDirectoryName(path)!);

    private static Weight Read(JsonNode entry, BinaryReader reader)
    {
        int[] shape = [.. entry["shape"]!.AsArray().Select(size => (int)size!)];
        JsonNode? packing = entry["quantization"];
        double scale = (double?)packing?["scale"] ?? 1,
            least = (double?)packing?["min"] ?? 0;
        Func<float> next = $"{(packing ?? entry)["dtype"]}" switch
        {
            "float32" => reader.ReadSingle,
            "float16" => () => (float)reader.ReadHalf(),
            "int32" => () => reader.ReadInt32(),
            "uint8" => () => (float)(least + (scale * reader.ReadByte())),
            string other => throw new NotSupportedException($"{entry["name"]} is stored as {other}"),
        };
        int count = shape.Aggregate(1, (product, size) => product * size);
        return new Weight(shape, [.. Enumerable.Range(0, count).Select(_ => next())]);
    }
}
