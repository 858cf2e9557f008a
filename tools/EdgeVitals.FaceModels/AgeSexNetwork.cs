namespace EdgeVitals.FaceModels;

/// <summary>
/// A small Xception (Chollet 2017). It gives the age in years, then the chances of male and of female.
/// </summary>
internal sealed class AgeSexNetwork(WeightSet weights) : FaceApiNetwork(weights)
{
    public override byte[] Build()
    {
        Tensor flow = Graph.Relu(Halve(Picture(112), "entry_flow/conv_in"));
        flow = Reduce(flow, "entry_flow/reduction_block_0");
        flow = Reduce(flow, "entry_flow/reduction_block_1");
        flow = Graph.Add(Chain(flow, "middle_flow/main_block_0", layers: 3), flow);
        flow = Graph.Add(Chain(flow, "middle_flow/main_block_1", layers: 3), flow);
        flow = Reduce(flow, "exit_flow/reduction_block");
        Tensor features = Mean(Graph.Relu(Separable(flow, "exit_flow/separable_conv")));
        return Graph.Finish(Dense(features, "fc/age"), Graph.Softmax(Dense(features, "fc/gender")));
    }

    private Tensor Chain(Tensor input, string name, int layers) =>
        Enumerable
            .Range(0, layers)
            .Aggregate(input, (flow, i) => Separable(Graph.Relu(flow), $"{name}/separable_conv{i}"));

    private Tensor Reduce(Tensor input, string name) =>
        Graph.Add(
            Graph.MaxPool(Chain(input, name, layers: 2), size: 3, stride: 2, Padding.Same),
            Halve(input, $"{name}/expansion_conv")
        );
}
