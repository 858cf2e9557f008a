namespace EdgeVitals.FaceModels;

/// <summary>
/// Four densely connected blocks. It gives the chances of neutral, happy, sad, angry, fearful, disgusted and surprised.
/// </summary>
internal sealed class ExpressionNetwork(WeightSet weights) : FaceApiNetwork(weights)
{
    public override byte[] Build()
    {
        Tensor flow = Block(Halve(Picture(112), "dense0/conv0"), "dense0");
        foreach (string name in (string[])["dense1", "dense2", "dense3"])
        {
            flow = Block(Separable(flow, $"{name}/conv0", stride: 2), name);
        }

        return Graph.Finish(Graph.Softmax(Dense(Mean(flow), "fc")));
    }

    /// <summary>Each layer sees the sum of all before it.</summary>
    private Tensor Block(Tensor halved, string name)
    {
        Tensor sum = Graph.Relu(halved);
        for (int layer = 1; layer <= 3; layer++)
        {
            sum = Graph.Add(sum, Separable(Graph.Relu(sum), $"{name}/conv{layer}"));
        }

        return Graph.Relu(sum);
    }
}
