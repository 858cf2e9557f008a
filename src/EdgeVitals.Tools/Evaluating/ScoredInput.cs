using EdgeVitals.Core;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Tools.Evaluating;

/// <summary>A recording, and its reference if it has one.</summary>
internal sealed record ScoredInput(string Name, string Input, string? Reference)
{
    public const string ReferenceSuffix = ".ref.csv";

    /// <summary>Where <c>simulate</c> writes a recording's true rates, and where they are looked for.</summary>
    public static string ReferenceBeside(string recording) =>
        (Directory.Exists(recording) ? DatasetLayouts.OwnName(recording) : Path.ChangeExtension(recording, null))
        + ReferenceSuffix;

    /// <summary>The recordings that the arguments name: files, and what lies in folders beside its reference.</summary>
    public static ScoredInput[] Find(string[] inputs, string? reference, Action<string> warn)
    {
        // A pattern such as *.csv also matches the references.
        string[] named =
            inputs.Length > 1
                ? [.. inputs.Where(input => !inputs.Any(other => other != input && ReferenceBeside(other) == input))]
                : inputs;
        if (
            reference is not null
            && (named.Length > 1 || (Directory.Exists(named[0]) && !RecordedVideo.HoldsPictures(named[0])))
        )
        {
            throw new InputException(
                "--reference goes with one recording; "
                    + $"of several, each needs its own beside it, such as NAME{ReferenceSuffix}"
            );
        }

        return reference is not null
            ? [new ScoredInput(named[0], named[0], reference)]
            : [.. named.SelectMany(input => Directory.Exists(input) ? InFolder(input, warn) : [Alone(input)])];
    }

    private static ScoredInput Alone(string input) => new(input, input, DatasetLayouts.ReferenceOf(input));

    private static List<ScoredInput> InFolder(string folder, Action<string> warn)
    {
        List<ScoredInput> subjects = DatasetLayouts.Search(folder, warn);
        if (subjects.Count == 0 && !RecordedVideo.HoldsPictures(folder))
        {
            throw new InputException(
                $"{folder}: this folder has no recording beside a NAME{ReferenceSuffix}, no numbered pictures, "
                    + "and no vid.avi beside a ground_truth.txt or other recording in the layout of UBFC-rPPG, "
                    + "PURE or LGI-PPGI"
            );
        }

        return subjects.Count > 0 ? subjects : [Alone(folder)];
    }
}
