using System.Security.Cryptography;
using System.Text;

namespace EdgeVitals.Tools.Provisioning;

/// <summary>Writes a ward's files, each whole or not at all.</summary>
internal static class WardFiles
{
    public const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private const UnixFileMode Public = Private | UnixFileMode.GroupRead | UnixFileMode.OtherRead;
    private const string Rule = "# `edgevitals ward` rewrites all above this line. Add your own lines below it. ";

    public static void Write(string path, string text, bool isSecret = false) =>
        Write(path, Encoding.UTF8.GetBytes(text), isSecret);

    public static void Write(string path, byte[] contents, bool isSecret)
    {
        string draft = path + ".new";
        File.Delete(draft);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = isSecret ? Private : Public;
        }

        using (var file = new FileStream(draft, options))
        {
            file.Write(contents);
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
    }

    /// <summary>Replaces the upper part of a file, and keeps what was added below it.</summary>
    /// <returns>Where the old file is kept, if its upper part had been edited; else null.</returns>
    public static string? Regenerate(string path, string upper)
    {
        string? kept = null,
            lower = null;
        if (File.Exists(path))
        {
            string[] parts = File.ReadAllText(path).ReplaceLineEndings("\n").Split(Rule, 2);
            string[] rest = parts.Length == 2 ? parts[1].Split('\n', 2) : [""];
            lower = rest.ElementAtOrDefault(1);
            if (rest[0] != Fingerprint(parts[0]))
            {
                kept = Enumerable
                    .Range(1, int.MaxValue - 1)
                    .Select(n => $"{path}.edited-{n}")
                    .First(name => !File.Exists(name));
                File.Copy(path, kept);
            }
        }

        Write(path, $"{upper}{Rule}{Fingerprint(upper)}\n{lower}", isSecret: true);
        return kept;
    }

    public static void CreatePrivateFolder(string path) =>
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(path)
            : Directory.CreateDirectory(path, Private | UnixFileMode.UserExecute);

    private static string Fingerprint(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..8];
}
