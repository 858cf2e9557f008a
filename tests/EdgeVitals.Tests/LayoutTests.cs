using System.Reflection;
using System.Text.RegularExpressions;

namespace EdgeVitals.Tests;

/// <summary>
/// The directions of use that docs/architecture.md draws. A project's own root counts as one of its folders.
/// </summary>
public partial class LayoutTests
{
    /// <summary>
    /// The released namespace of Vital, Site and their like. It also holds Ward, which uses all of Core, so the rest of
    /// Core may name its public types and no others.
    /// </summary>
    private const string ReleasedFolder = "Beds";

    public static TheoryData<string> Projects =>
        [.. Directory.GetDirectories(Path.Combine(Repository.Root, "src")).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [InlineData("EdgeVitals.Messages", "EdgeVitals.Core")]
    [InlineData("EdgeVitals.Hosting", "EdgeVitals.Core EdgeVitals.Messages")]
    [InlineData("EdgeVitals.Station", "EdgeVitals.Core EdgeVitals.Hosting EdgeVitals.Messages")]
    [InlineData(
        "EdgeVitals.Sensor",
        "EdgeVitals.Core EdgeVitals.Devices EdgeVitals.Faces EdgeVitals.Hosting EdgeVitals.Messages"
    )]
    [InlineData("EdgeVitals.Faces", "EdgeVitals.Core EdgeVitals.Devices EdgeVitals.Hosting EdgeVitals.Messages")]
    [InlineData("EdgeVitals.Tools", "EdgeVitals.Core EdgeVitals.Devices EdgeVitals.Hosting EdgeVitals.Messages")]
    public void Project_ReferencesOnlyThoseBelowIt(string project, string allowed) =>
        Assert.Equal(
            allowed.Split(' '),
            ReferencesOf(project).Where(name => name.StartsWith("EdgeVitals", StringComparison.Ordinal)).Order()
        );

    [Fact]
    public void Station_ReferencesNoCameraOrModel()
    {
        Assert.DoesNotContain(ReferencesOf("EdgeVitals.Station"), name => Regex.IsMatch(name, "Onnx|OpenCv|Gpio"));
        Assert.All(SourceFile.AllIn("EdgeVitals.Station"), file =>
            Assert.DoesNotMatch(@"Core\.(Imaging|Pulse|Breathing|Signals|Tracking)|\bWard\b", file.Code)
        );
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Folders_OfAProject_NeverUseEachOther(string project)
    {
        SourceFile[] files = SourceFile.AllIn(project);
        Assert.All(files, file => Assert.StartsWith(file.FolderNamespace, file.Namespace, StringComparison.Ordinal));
        ILookup<string, string> uses = (
            from user in files
            from used in files
            where user.Folder != used.Folder
            from type in used.Types
            where
                user.Names(used, type.Name)
                && !(project == "EdgeVitals.Core" && used.Folder == ReleasedFolder && type.IsPublic)
            select (User: user.Folder, Used: used.Folder)
        )
            .Distinct()
            .ToLookup(use => use.User, use => use.Used);
        Assert.All(uses, folder => AssertNoWayBack([folder.Key], uses));
    }

    private static IEnumerable<string> ReferencesOf(string project) =>
        Assembly.Load(project).GetReferencedAssemblies().Select(name => name.Name!);

    private static void AssertNoWayBack(string[] path, ILookup<string, string> uses)
    {
        foreach (string next in uses[path[^1]])
        {
            Assert.False(path.Contains(next), $"these folders use each other: {string.Join(" > ", [.. path, next])}");
            AssertNoWayBack([.. path, next], uses);
        }
    }

    /// <summary>Read as text, because the compiled form hides the use of a constant.</summary>
    private sealed partial record SourceFile(string Project, string Folder, string Code)
    {
        public string FolderNamespace => $"{Project}.{Folder}".TrimEnd('.');

        public string Namespace { get; } =
            NamespaceLine().Match(Code) is { Success: true } line ? line.Groups[1].Value : Project;

        public (string Name, bool IsPublic)[] Types { get; } =
        [.. Declaration().Matches(Code).Select(type => (type.Groups[2].Value, type.Groups[1].Value == "public"))];

        private HashSet<string> Words { get; } = [.. Word().Matches(Code).Select(word => word.Value)];

        public static SourceFile[] AllIn(string project)
        {
            string root = Path.Combine(Repository.Root, "src", project);
            return
            [
                .. from path in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
                let parts = Path.GetRelativePath(root, path).Split('/')
                select new SourceFile(
                    project,
                    parts.Length > 1 ? parts[0] : "",
                    Comment().Replace(File.ReadAllText(path), "")
                ),
            ];
        }

        /// <summary>The analysers refuse an unused using, so a name beside one is a use.</summary>
        public bool Names(SourceFile other, string type)
        {
            if (!Words.Contains(type))
            {
                return false;
            }

            bool isInScope =
                other.Folder.Length == 0 || Code.Contains($"using {other.Namespace};", StringComparison.Ordinal);
            return isInScope || Code.Contains($"{other.Namespace.Split('.')[^1]}.{type}", StringComparison.Ordinal);
        }

        [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
        private static partial Regex NamespaceLine();

        [GeneratedRegex(
            @"^(public|internal) [a-z ]*(?:class|record|struct|enum|interface|delegate \w+) ([A-Z]\w*)",
            RegexOptions.Multiline
        )]
        private static partial Regex Declaration();

        [GeneratedRegex(@"\w+")]
        private static partial Regex Word();

        [GeneratedRegex(@"(?<!:)//.*")]
        private static partial Regex Comment();
    }
}
