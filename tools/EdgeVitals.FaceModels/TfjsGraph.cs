using System.Text;
using System.Text.Json.Nodes;

namespace EdgeVitals.FaceModels;

/// <summary>
/// Converts a TensorFlow.js graph. It knows the operations of the mesh, the iris and MoveNet.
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

    /// <summary>For a graph whose input runs from 0 to 1, and whose results are rows of numbers.</summary>
    /// <param name="outputs">The nodes that are wanted. What they do not need is left out.</param>
    public static byte[] Convert(string path, int side, params string[] outputs)
    {
        var graph = new TfjsGraph(path, side);
        return graph._onnx.Finish([.. outputs.Select(graph.Result)]);
    }

    /// <summary>Cuts out the part of a graph between a picture that is already scaled and some planes.</summary>
    public static byte[] ConvertPart(string path, int side, string input, IEnumerable<string> outputs)
    {
        var graph = new TfjsGraph(path, side);
        graph._converted[input] = graph._onnx.ScaledInput(side);
        return graph._onnx.FinishPlanes([.. outputs.Select(graph.Result)]);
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
            "_FusedConv2D" => Activated(
                node,
                _onnx.Convolve(
                    Operand(node, 0),
                    WeightAt(node, 1),
                    WeightAt(node, 2).Values,
                    Size(node, "strides"),
                    PaddingOf(node)
                )
            ),
            "FusedDepthwiseConv2dNative" => Activated(
                node,
                _onnx.Depthwise(
                    Operand(node, 0),
                    WeightAt(node, 1),
                    Size(node, "strides"),
                    PaddingOf(node),
                    WeightAt(node, 2).Values
                )
            ),
            "ResizeBilinear" => Enlarged(node),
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

    /// <summary>Applies what a convolution's node has fused into it after the bias.</summary>
    private Tensor Activated(JsonNode node, Tensor sum) =>
        node["attr"]!["fused_ops"]!["list"]!["s"]!.AsArray().Select(Text).ToArray() switch
        {
            ["BiasAdd"] => sum,
            ["BiasAdd", "Prelu"] => _onnx.Prelu(sum, WeightAt(node, 3)),
            ["BiasAdd", "Relu"] => _onnx.Relu(sum),
            ["BiasAdd", "Relu6"] => _onnx.Relu6(sum),
            string[] other => throw new NotSupportedException($"{node["name"]} fuses {string.Join(", ", other)}"),
        };

    /// <summary>The graph works out the new size as the old one times a constant.</summary>
    private Tensor Enlarged(JsonNode node) =>
        (bool)node["attr"]!["half_pixel_centers"]!["b"]!
            ? _onnx.Enlarge(Operand(node, 0), (int)WeightAt(_nodes[$"{node["input"]![1]}"], 1).Values[0])
            : throw new NotSupportedException("only resizing with half-pixel centres is known");

    private Tensor AddChannels(Tensor input, Weight amounts) =>
        amounts.Values is [0, 0, 0, 0, 0, 0, 0, float added]
            ? _onnx.Grow(input, input.Channels + (int)added, input.Side)
            : throw new NotSupportedException("only padding after the last channel is known");

    private Tensor Operand(JsonNode node, int index) => Result($"{node["input"]![index]}");

    private Weight WeightAt(JsonNode node, int index) => _weights[$"{node["input"]![index]}"];
}
