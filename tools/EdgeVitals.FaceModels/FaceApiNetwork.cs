namespace EdgeVitals.FaceModels;

/// <summary>
/// A network of the package face-api, which ships named weights and no graph. These are the layers that they share.
/// </summary>
internal abstract class FaceApiNetwork(WeightSet weights)
{
    protected OnnxGraph Graph { get; } = new();

    protected WeightSet Weights => weights;

    public abstract byte[] Build();

    protected Tensor Picture(int side) => Graph.Input(side, [122.782f, 117.001f, 104.298f]);

    protected Tensor Halve(Tensor input, string name) =>
        Graph.Convolve(input, weights[$"{name}/filters"], weights[$"{name}/bias"].Values, stride: 2);

    protected Tensor Separable(Tensor input, string name, int stride = 1)
    {
        Tensor filtered = Graph.Depthwise(input, weights[$"{name}/depthwise_filter"], stride);
        return Graph.Convolve(filtered, weights[$"{name}/pointwise_filter"], weights[$"{name}/bias"].Values);
    }

    protected Tensor Mean(Tensor input) => Graph.AveragePool(input, input.Side, stride: 1);

    protected Tensor Dense(Tensor input, string name) =>
        Graph.Dense(input, weights[$"{name}/weights"], weights[$"{name}/bias"].Values);
}
