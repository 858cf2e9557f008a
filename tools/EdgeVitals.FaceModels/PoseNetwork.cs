namespace EdgeVitals.FaceModels;

/// <summary>
/// MoveNet MultiPose, from its scaled picture to its six heads. <c>MoveNetDecoder</c> does what follows them, and relies
/// on this order.
/// </summary>
internal static class PoseNetwork
{
    private const int Side = 256;
    private const string Scope = "StatefulPartitionedCall/";

    /// <summary>Red, green and blue from -1 to 1.</summary>
    private const string ScaledPicture = "sub_1";

    private static readonly string[] Heads =
    [
        "Sigmoid",
        "box_scale_0/conv2d_5/BiasAdd",
        "box_offset_0/conv2d_6/BiasAdd",
        "Sigmoid_1",
        "kpt_regress_0/conv2d_8/BiasAdd",
        "kpt_offset_0/conv2d_9/BiasAdd",
    ];

    public static byte[] Convert(string path) =>
        TfjsGraph.ConvertPart(path, Side, Scope + ScaledPicture, Heads.Select(head => Scope + head));
}
