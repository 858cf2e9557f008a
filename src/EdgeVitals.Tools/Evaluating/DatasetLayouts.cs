using System.Text.RegularExpressions;
using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Tools.Evaluating;

/// <summary>
/// Where a recording's reference lies: beside it under its own name, or where a public dataset keeps it.
/// </summary>
internal static partial class DatasetLayouts
{
    /// <summary>Videos of one name in a folder each, and the names that their references have.</summary>
    private static readonly (string Video, string[] References)[] FixedNames =
    [
        // UBFC-rPPG's second set, and its first.
        ("vid.avi", ["ground_truth.txt", "gtdump.xmp"]),
        // LGI-PPGI.
        ("cv_camera_sensor_stream_handler.avi", ["cms50_stream_handler.xml"]),
    ];

    private static readonly string[] VideoExtensions = [".mp4", ".mkv", ".avi", ".mov", ".y4m"];

    /// <summary>LGI-PPGI unpacks to id1/alex/alex_gym, which may lie in a folder of datasets.</summary>
    private static readonly EnumerationOptions FiveLevels = new()
    {
        RecurseSubdirectories = true,
        MaxRecursionDepth = 5,
    };

    /// <summary>A folder's path as a file's name can be made from it: without a last slash, and not ".".</summary>
    public static string OwnName(string folder) =>
        Path.TrimEndingDirectorySeparator(
            Path.GetFileName(Path.TrimEndingDirectorySeparator(folder)) is "." or ".."
                ? Path.GetFullPath(folder)
                : folder
        );

    public static string? ReferenceOf(string recording)
    {
        string beside = ScoredInput.ReferenceBeside(recording);
        if (File.Exists(beside))
        {
            return beside;
        }

        if (Directory.Exists(recording))
        {
            // PURE keeps 01-01.json beside the pictures' folder 01-01; some copies keep it among the pictures.
            string json = $"{OwnName(recording)}.json";
            return new[] { json, Path.Combine(recording, Path.GetFileName(json)) }.FirstOrDefault(File.Exists);
        }

        return File.Exists(recording) && LayoutOf(recording) is { } names
            ? names.Select(name => Sibling(recording, name)).FirstOrDefault(path => path is not null)
            : null;
    }

    /// <summary>
    /// Every recording in and below a folder that has a reference. A dataset's subject that lacks one of the two is
    /// warned of.
    /// </summary>
    public static List<ScoredInput> Search(string folder, Action<string> warn)
    {
        var subjects = new List<ScoredInput>();
        // By length first, so that subject2 comes before subject10.
        foreach (
            string path in Directory
                .EnumerateFileSystemEntries(folder, "*", FiveLevels)
                .Append(folder)
                .OrderBy(path => path.Length)
                .ThenBy(path => path, StringComparer.Ordinal)
        )
        {
            bool canBeRecording = Directory.Exists(path)
                ? RecordedVideo.HoldsPictures(path)
                : Path.GetExtension(path) is not (".yaml" or ".html");
            if (canBeRecording && ReferenceOf(path) is { } reference && !IsMadeFromVideo(path))
            {
                string name = Path.GetRelativePath(
                    folder,
                    LayoutOf(path) is null ? path : Path.GetDirectoryName(path)!
                );
                subjects.Add(new ScoredInput(name == "." ? path : name, path, reference));
            }
            else if (path != folder && MissingPartner(path) is { } partner)
            {
                warn($"{path} has no {partner} beside it, and is left out");
            }
        }

        return subjects;
    }

    /// <summary>
    /// A folder of pictures beside a file of its name, such as ward/ beside ward.mp4, would score the same seconds
    /// twice.
    /// </summary>
    private static bool IsMadeFromVideo(string path) =>
        Directory.Exists(path) && VideoExtensions.Any(extension => File.Exists(OwnName(path) + extension));

    private static string? MissingPartner(string path)
    {
        if (LayoutOf(path) is { } references)
        {
            return string.Join(" or ", references);
        }

        if (FixedNames.FirstOrDefault(layout => layout.References.Any(name => IsNamed(path, name))).Video is { } video)
        {
            return Sibling(path, video) is null ? video : null;
        }

        string name = Path.GetFileName(path);
        if (!PureName().IsMatch(name))
        {
            return null;
        }

        if (Directory.Exists(path))
        {
            return RecordedVideo.HoldsPictures(path) ? $"{name}.json" : null;
        }

        bool hasPictures =
            RecordedVideo.HoldsPictures(Path.ChangeExtension(path, null))
            || RecordedVideo.HoldsPictures(Path.GetDirectoryName(path)!);
        return hasPictures ? null : "folder of pictures";
    }

    private static string[]? LayoutOf(string video) =>
        FixedNames.FirstOrDefault(layout => IsNamed(video, layout.Video)).References;

    private static string? Sibling(string file, string name) =>
        Directory
            .EnumerateFiles(Path.GetDirectoryName(file) is { Length: > 0 } folder ? folder : ".")
            .FirstOrDefault(other => IsNamed(other, name));

    private static bool IsNamed(string file, string name) =>
        Path.GetFileName(file).Equals(name, StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"^[0-9]{2}-[0-9]{2}(\.json)?$")]
    private static partial Regex PureName();
}
