using EdgeVitals.Core;

namespace EdgeVitals.Tools.Evaluating;

/// <summary>A recording, and its reference if it has one.</summary>
internal sealed record ScoredInput(string Name, string Input, string? Reference)
{
    public const string ReferenceSuffix = ".ref.csv";

    private const string UbfcVideo = "vid.avi", UbfcTruth = "ground_truth.txt";

    private static readonly EnumerationOptions TwoLevels = new() { RecurseSubdirectories = true, MaxRecursionDepth = 2 };

    /// <summary>Where <c>simulate</c> writes a recording's true rates, and where they are looked for.</summary>
    public static string ReferenceBeside(string recording) => Path.ChangeExtension(recording, null) + ReferenceSuffix;

    /// <summary>The recordings that the arguments name: files, and what lies in folders beside its reference.</summary>
    public static ScoredInput[] Find(string[] inputs, string? reference, Action<string> warn)
    {
        // A pattern such as *.csv also matches the references.
        string[] named = inputs.Length > 1
            ? [.. inputs.Where(input => !inputs.Any(other => other != input && ReferenceBeside(other) == input))]
            : inputs;
        if (reference is not null && (named.Length > 1 || Directory.Exists(named[0])))
        {
            throw new InputException(
                $"--reference goes with one recording; of several, each needs its own beside it: NAME{ReferenceSuffix} or {UbfcTruth}");
        }

        return [.. named.SelectMany(
            input => Directory.Exists(input) ? InFolder(input, warn) : [new ScoredInput(input, input, reference ?? ReferenceOf(input))])];
    }

    private static List<ScoredInput> InFolder(string folder, Action<string> warn)
    {
        var subjects = new List<ScoredInput>();
        // By length first, so that subject2 comes before subject10.
        foreach (string file in Directory.EnumerateFiles(folder, "*", TwoLevels).OrderBy(file => file.Length)
            .ThenBy(file => file, StringComparer.Ordinal))
        {
            bool isUbfc = IsNamed(file, UbfcVideo);
            if (Path.GetExtension(file) is not (".yaml" or ".html") && ReferenceOf(file) is { } reference)
            {
                string name = Path.GetRelativePath(folder, isUbfc ? Path.GetDirectoryName(file)! : file);
                subjects.Add(new ScoredInput(name == "." ? file : name, file, reference));
            }
            else if (isUbfc || (IsNamed(file, UbfcTruth) && Sibling(file, UbfcVideo) is null))
            {
                warn($"{file} has no {(isUbfc ? UbfcTruth : UbfcVideo)} beside it, and is left out");
            }
        }

        return subjects.Count > 0
            ? subjects
            : throw new InputException(
                $"{folder}: this folder has no {UbfcVideo} beside a {UbfcTruth}, and no recording beside a NAME{ReferenceSuffix}");
    }

    private static string? ReferenceOf(string file) =>
        File.Exists(ReferenceBeside(file)) ? ReferenceBeside(file) : IsNamed(file, UbfcVideo) && File.Exists(file) ? Sibling(file, UbfcTruth) : null;

    private static string? Sibling(string file, string name) =>
        Directory.EnumerateFiles(Path.GetDirectoryName(file) is { Length: > 0 } folder ? folder : ".").FirstOrDefault(other => IsNamed(other, name));

    private static bool IsNamed(string file, string name) => Path.GetFileName(file).Equals(name, StringComparison.OrdinalIgnoreCase);
}
