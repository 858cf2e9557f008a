namespace EdgeVitals.FaceModels;

/// <summary>
/// dlib's ResNet of 29 convolutions (King 2017). It gives 128 values, which lie close for pictures of one person.
/// </summary>
internal sealed class IdentityNetwork(WeightSet weights) : FaceApiNetwork(weights)
{
    /// <summary>A block with "down" in its name halves the picture.</summary>
    private static readonly string[] Blocks =
    [
        "conv32_1",
        "conv32_2",
        "conv32_3",
        "conv64_down",
        "conv64_1",
        "conv64_2",
        "conv64_3",
        "conv128_down",
        "conv128_1",
        "conv128_2",
        "conv256_down",
        "conv256_1",
        "conv256_2",
        "conv256_down_out",
    ];

    public override byte[] Build()
    {
        Tensor stem = Graph.Relu(Scaled(Picture(150), "conv32_down", halves: true));
        Tensor features = Blocks.Aggregate(Graph.MaxPool(stem, size: 3, stride: 2, Padding.Valid), Residual);
        return Graph.Finish(Graph.Dense(Mean(features), Weights["fc"], bias: null));
    }

    private Tensor Residual(Tensor input, string name)
    {
        bool halves = name.Contains("down", StringComparison.Ordinal);
        Tensor change = Scaled(Graph.Relu(Scaled(input, $"{name}/conv1", halves)), $"{name}/conv2", halves: false);
        Tensor shortcut = halves ? Graph.AveragePool(input, size: 2, stride: 2) : input;

        // dlib adds arrays of unlike size as though zeros followed the smaller.
        int channels = change.Channels,
            side = shortcut.Side;
        return Graph.Relu(Graph.Add(Graph.Grow(change, channels, side), Graph.Grow(shortcut, channels, side)));
    }

    /// <summary>A convolution, with the gain and offset that follow it folded in.</summary>
    private Tensor Scaled(Tensor input, string name, bool halves)
    {
        Weight filter = Weights[$"{name}/conv/filters"];
        float[] gains = Weights[$"{name}/scale/weights"].Values,
            offsets = Weights[$"{name}/scale/biases"].Values;
        Weight scaled = filter with
        {
            Values = [.. filter.Values.Select((value, i) => value * gains[i % gains.Length])],
        };
        float[] bias = [.. Weights[$"{name}/conv/bias"].Values.Select((value, i) => (value * gains[i]) + offsets[i])];
        return halves
            ? Graph.Convolve(input, scaled, bias, stride: 2, Padding.Valid)
            : Graph.Convolve(input, scaled, bias);
    }
}
