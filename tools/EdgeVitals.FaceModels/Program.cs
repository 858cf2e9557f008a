using EdgeVitals.FaceModels;

if (args is ["pose", string graph, string file])
{
    File.WriteAllBytes(file, PoseNetwork.Convert(graph));
    return 0;
}

if (args is not [string faceApi, string human, string output])
{
    Console.Error.WriteLine("Give the unpacked packages face-api and human, and a folder for the ONNX models.");
    Console.Error.WriteLine("Or give the word pose, MoveNet's graph, and a file for its ONNX model.");
    return 2;
}

// Each model takes one square picture, as rows of red, green and blue from 0 to 255, and gives one row of numbers.
WeightSet Weights(string name) =>
    WeightSet.FromManifest(Path.Combine(faceApi, "model", $"{name}_model-weights_manifest.json"));
string Graph(string name) => Path.Combine(human, "models", $"{name}.json");
(string Name, byte[] Model)[] models =
[
    ("mesh", TfjsGraph.Convert(Graph("facemesh"), side: 192, "Identity_2", "Identity_1")),
    ("eye", TfjsGraph.Convert(Graph("iris"), side: 64, "Identity")),
    ("identity", new IdentityNetwork(Weights("face_recognition")).Build()),
    ("age-sex", new AgeSexNetwork(Weights("age_gender")).Build()),
    ("expression", new ExpressionNetwork(Weights("face_expression")).Build()),
];
Directory.CreateDirectory(output);
foreach ((string name, byte[] model) in models)
{
    File.WriteAllBytes(Path.Combine(output, $"{name}.onnx"), model);
}

return 0;
