using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Postures;
using EdgeVitals.Devices.Poses;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Faces.Models;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Tests.Rig;
using Xunit.Abstractions;

namespace EdgeVitals.Tests.Faces;

/// <summary>Each converted model against its original, on a drawn face at two angles and on noise.</summary>
[Trait("Category", "Slow")]
public class ConvertedModelTests(ITestOutputHelper output)
{
    [ModelFact]
    public Task Models_OfFaceApi_GiveWhatThePackageGives() =>
        CompareAsync("face-api", "identity", "age-sex", "expression");

    [ModelFact]
    public Task Models_OfHuman_GiveWhatThePackageGives() => CompareAsync("human", "mesh", "eye");

    /// <summary>The original ends in its own decoding, so this covers ours too.</summary>
    [ModelFact]
    public async Task PoseModel_FindsThePeopleThatTheOriginalFinds()
    {
        const int OriginalValuesPerPerson = 56;
        using var inputs = new TempFolder();
        using var model = new MoveNetModel(Path.Combine(AppContext.BaseDirectory, "models/pose.onnx"));
        using var camera = new SimulatedCamera(Scenes.Apply("sits-up", Scenes.Ward(2) with { FramesPerSecond = 0.02 }));
        float[] picture = new float[MoveNetModel.InputValues];
        Dictionary<string, float[]> ours = [];
        foreach (string name in (string[])["pose-covered.f32", "pose-on-edge.f32"])
        {
            using Frame frame = camera.Read(CancellationToken.None)!;
            MoveNetFinder.Sample(frame, new PoseView(new(320, 240), 640, 0.1f, new Box(0, 0, 640, 480)), picture);
            float[] levels = [.. picture.Select(value => MathF.Round((value + 1) * 127.5f))];
            File.WriteAllBytes(inputs.PathOf(name), MemoryMarshal.AsBytes(levels.AsSpan()));
            ours[name] = new float[2 * MoveNetDecoder.ValuesPerPerson];
            Assert.Equal(2, model.Run([.. levels.Select(level => (level / 127.5f) - 1)], ours[name]));
        }

        string sources = Path.Combine(Repository.Root, "artifacts/pose-model");
        string graph = Directory.GetFiles(sources, "movenet-multipose.json", SearchOption.AllDirectories).Max()!;
        Dictionary<string, float[]> originals = await RunOriginalsAsync(inputs, graph);

        foreach ((string name, float[] own) in ours)
        {
            // The original gives each person's box too, between their joints and their score.
            float[] original =
            [
                .. originals[name]
                    .Chunk(OriginalValuesPerPerson)
                    .Take(2)
                    .SelectMany(person => person[..(3 * MoveNetDecoder.Joints)].Append(person[^1])),
            ];
            float worst = original.Zip(own, (theirs, value) => Math.Abs(theirs - value)).Max();
            output.WriteLine($"{name}: {original.Length} values, off by at most {worst:E1}");
            Assert.InRange(worst, 0, 1e-3);
        }
    }

    private static async Task<Dictionary<string, float[]>> RunOriginalsAsync(TempFolder inputs, string package)
    {
        string script = Path.Combine(Repository.Root, "tests/EdgeVitals.Tests/Faces/run-originals.mjs");
        ProcessStartInfo node = App.StartInfo(
            script,
            Path.Combine(Repository.Root, "artifacts/face-sources"),
            inputs.Path,
            package
        );
        node.FileName = "node";
        AppResult result = await App.RunAsync(node);
        Assert.True(result.ExitCode == 0, result.Errors[^Math.Min(result.Errors.Length, 1000)..]);

        return JsonSerializer.Deserialize<Dictionary<string, float[]>>(result.OutputLines[^1])!;
    }

    private static void Fill(Network network, Frame face, int input)
    {
        if (input < 2)
        {
            Crop.Square(new Vector2(96, 60), new Vector2(96, 30 * input)).Fill(face, network);
            return;
        }

        var random = new Random(1);
        Array.ConvertAll(network.Input, _ => 255 * random.NextSingle()).CopyTo(network.Input, 0);
    }

    private async Task CompareAsync(string package, params string[] names)
    {
        using var inputs = new TempFolder();
        using var models = new FaceModels(FaceKit.Models);
        using var camera = new SimulatedCamera(SimulatedDaemon.Room());
        using Frame face = camera.Read(CancellationToken.None)!;
        Dictionary<string, float[]> ours = [];
        foreach (string name in names)
        {
            for (int input = 0; input < 3; input++)
            {
                Fill(models[name], face, input);
                File.WriteAllBytes(
                    inputs.PathOf($"{name}-{input}.f32"),
                    MemoryMarshal.AsBytes(models[name].Input.AsSpan())
                );
                ours[$"{name}-{input}.f32"] = [.. models[name].Run()];
            }
        }

        Dictionary<string, float[]> originals = await RunOriginalsAsync(inputs, package);
        Assert.Equal(ours.Keys.Order(), originals.Keys.Order());
        foreach ((string input, float[] original) in originals)
        {
            Assert.Equal(original.Length, ours[input].Length);
            float worst = original
                .Zip(ours[input], (theirs, own) => Math.Abs(theirs - own) / Math.Max(1, Math.Abs(theirs)))
                .Max();
            output.WriteLine($"{input}: {original.Length} values, off by at most {worst:E1}");
            Assert.InRange(worst, 0, 1e-3);
        }
    }
}
