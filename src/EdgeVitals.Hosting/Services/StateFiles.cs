namespace EdgeVitals.Hosting.Services;

/// <summary>
/// Files in <c>state_dir</c>. They tell of patients or hold password hashes, so only their owner may read them.
/// </summary>
internal static class StateFiles
{
    /// <summary>
    /// Makes the file, empty, and its folder, unless they exist. SQLite gives a database's log the same mode.
    /// </summary>
    public static void CreatePrivate(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        if (!File.Exists(path) && !OperatingSystem.IsWindows())
        {
            var options = new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
            };
            File.Open(path, options).Dispose();
        }
    }

    /// <summary>Renames a database and its log, and gives the new name.</summary>
    public static string SetAside(string path, DateTimeOffset now, string why = "damaged")
    {
        string stem = $"{path}.{why}-{now:yyyyMMdd'T'HHmmss'Z'}";
        string kept = Enumerable
            .Range(0, int.MaxValue)
            .Select(n => n == 0 ? stem : $"{stem}.{n}")
            .First(name => !File.Exists(name));
        if (File.Exists(path + "-wal"))
        {
            File.Move(path + "-wal", kept + "-wal");
        }

        File.Move(path, kept);
        return kept;
    }
}
