using System.Text;
using System.Text.Json.Nodes;

namespace EdgeVitals.FaceModels;

/// <summary>
/// Converts a TensorFlow.js graph whose input runs from 0 to 1. It knows the operations of the mesh and the iris.
/// </summary>
internal sealed class TfjsGraph
{
    private readonly OnnxGraph _onnx = new();
    private readonly Dictionary<string, JsonNode> _nodes;
    private readonly Dictionary<string, Tensor> _converted = [];
    private readonly WeightSet _weights;
    private readonly int _side;

    private TfjsGraph(string path, int side)
    {
        JsonNode model = JsonNode.Parse(File.ReadAllText(path))!;
        _nodes = model["modelTopology"]!["node"]!.AsArray().ToDictionary(node => $"{node!["name"]}", node => node!);
        _weights = new WeightSet(model["weightsManifest"]!.AsArray(), Path.GetDirectoryName(path)!);
        _side = side;
    }

    /// <param name="outputs">The nodes that are wanted. What they do not need is left out.</param>
    public static byte[] Convert(string path, int side, params string[] outputs)
    {
        var graph = new TfjsGraph(path, side);
        return graph._onnx.Finish([.. outputs.Select(graph.Result)]);
    }

    private static string Text(JsonNode? base64) =>
        Encoding.ASCII.GetString(System.Convert.FromBase64String($"{base64}"));

    private static Padding PaddingOf(JsonNode node) =>
        Enum.Parse<Padding>(Text(node["attr"]!["padding"]!["s"]), ignoreCase: true);

    /// <summary>A stride or a window's size, from a list of four: batch, height, width, channel.</summary>
    private static int Size(JsonNode node, string attribute) =>
        int.Parse($"{node["attr"]![attribute]!["list"]!["i"]![1]}", System.Globalization.CultureInfo.InvariantCulture);

    private Tensor Result(string name)
    {
        if (!_converted.TryGetValue(name, out Tensor? result))
        {
            result = ConvertNode(_nodes[name]);
            _converted[name] = result;
        }

        return result;
    }

    private Tensor ConvertNode(JsonNode node) =>
        $"{node["op"]}" switch
        {
            "Placeholder" => _onnx.Input(_side, [0, 0, 0]),
            "_FusedConv2D" => FusedConvolution(node),
            "DepthwiseConv2dNative" => _onnx.Depthwise(
                Operand(node, 0),
                WeightAt(node, 1),
                Size(node, "strides"),
                PaddingOf(node)
            ),
            "AddV2" => _onnx.Add(Operand(node, 0), Operand(node, 1)),
            "Prelu" => _onnx.Prelu(Operand(node, 0), WeightAt(node, 1)),
            "MaxPool" => _onnx.MaxPool(Operand(node, 0), Size(node, "ksize"), Size(node, "strides"), PaddingOf(node)),
            "Pad" => AddChannels(Operand(node, 0), WeightAt(node, 1)),
            "Sigmoid" => _onnx.Sigmoid(Operand(node, 0)),
            "ConcatV2" => _onnx.Join(Operand(node, 0), Operand(node, 1)),

            // These graphs reshape only their results, which are flattened anyway.
            "Reshape" or "Identity" => Operand(node, 0),
            string other => throw new NotSupportedException($"{node["name"]} is a {other}"),
        };

    private Tensor FusedConvolution(JsonNode node)
    {
        Tensor sum = _onnx.Convolve(
            Operand(node, 0),
            WeightAt(node, 1),
            WeightAt(node, 2).Values,
            Size(node, "strides"),
            PaddingOf(node)
        );
        return node["attr"]!["fused_ops"]!["list"]!["s"]!.AsArray().Select(Text).ToArray() switch
        {
            ["BiasAdd"] => sum,
            ["BiasAdd", "Prelu"] => _onnx.Prelu(sum, WeightAt(node, 3)),
            string[] other => throw new NotSupportedException($"{node["name"]} fuses {string.Join(", ", other)}"),
        };
    }

    private Tensor AddChannels(Tensor input, Weight amounts) =>
        amounts.Values is [0, 0, 0, 0, 0, 0, 0, float added]
            ? _onnx.Grow(input, input.Channels + (int)added, input.Side)
            : throw new NotSupportedException("only padding after the last channel is known");

    private Tensor Operand(JsonNode node, int index) => Result($"{node["input"]![index]}");

    private Weight WeightAt(JsonNode node, int index) => _weights[$"{node["input"]![index]}"];
}
