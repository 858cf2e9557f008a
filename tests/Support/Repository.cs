namespace EdgeVitals.Tests.Support;

/// <summary>Where the tests find the checkout, and the real recordings that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The versions whose promises still hold, oldest first.</summary>
    public static IReadOnlyList<string> Releases { get; } = ["0.1.0", "0.2.0"];

    /// <summary>The recordings may not be passed on, so they live outside the checkout.</summary>
    public static string Recordings { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data"));

    public static string? SkipWithoutRecordings =>
        Directory.Exists(Recordings) ? null : "The real recordings are not beside the checkout.";

    /// <summary>The folder with frozen copies of what a version promised. They are never edited.</summary>
    public static string Released(string version) =>
        Path.Combine(Root, "tests", "EdgeVitals.Tests", "Released", version);

    public static string Recording(string relativePath) => Path.Combine(Recordings, relativePath);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "EdgeVitals.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new InvalidOperationException("The tests must run inside the checkout.");
    }
}
