using EdgeVitals.Core;

namespace EdgeVitals.Faces.Models;

/// <summary>The models of the package edgevitals-faces, each loaded when it is first used.</summary>
internal sealed class FaceModels : IDisposable
{
    public const string HowToInstall = "install the package edgevitals-faces, or in a checkout run ./build.sh faces";

    private static readonly string[] Names = ["mesh", "eye", "identity", "age-sex", "expression"];

    private readonly string _folder;
    private readonly Dictionary<string, Network> _loaded = [];

    /// <param name="folder">Null for the usual one, beside the program.</param>
    /// <exception cref="InputException">They are not there.</exception>
    public FaceModels(string? folder) =>
        _folder = WhyMissing(folder) is { } cause ? throw new InputException(cause) : folder ?? UsualFolder;

    /// <summary>468 points of x, y and depth in the input's pixels, then the chance that it is a face.</summary>
    public Network Mesh => this["mesh"];

    /// <summary>71 points around an eye, then 5 on its iris.</summary>
    public Network Eye => this["eye"];

    public Network Identity => this["identity"];

    /// <summary>Years, then the chances of male and of female.</summary>
    public Network AgeSex => this["age-sex"];

    /// <summary>The chances of neutral, of happy, and of five more.</summary>
    public Network Expression => this["expression"];

    private static string UsualFolder => Path.Combine(AppContext.BaseDirectory, "faces");

    public Network this[string name]
    {
        get
        {
            if (!_loaded.TryGetValue(name, out Network? network))
            {
                network = new Network(PathOf(_folder, name));
                _loaded[name] = network;
            }

            return network;
        }
    }

    /// <summary>Null if all are there.</summary>
    public static string? WhyMissing(string? folder) =>
        Names.All(name => File.Exists(PathOf(folder ?? UsualFolder, name)))
            ? null
            : $"the face models are not in {folder ?? UsualFolder}: {HowToInstall}";

    public void Dispose()
    {
        foreach (Network network in _loaded.Values)
        {
            network.Dispose();
        }
    }

    private static string PathOf(string folder, string name) => Path.Combine(folder, $"{name}.onnx");
}
