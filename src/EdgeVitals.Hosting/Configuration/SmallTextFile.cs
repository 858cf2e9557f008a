using System.Text;
using EdgeVitals.Core;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>
/// Reads settings, passwords and certificates as editors save them: UTF-8, UTF-16 or UTF-32, with any line ending.
/// </summary>
internal static class SmallTextFile
{
    public const int MaxBytes = 256 * 1024;

    /// <param name="role">What the file is for, to start an error with.</param>
    /// <exception cref="InputException">The file is missing, unreadable or too large.</exception>
    public static string Read(string path, string role, int maxBytes = MaxBytes)
    {
        try
        {
            // A pipe or a device has no length, so the limit applies to what is read.
            using FileStream file = File.OpenRead(path);
            byte[] bytes = new byte[maxBytes + 1];
            int count = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return count <= maxBytes
                ? Decode(bytes[..count])
                : throw new InputException($"{role}: {path} is larger than {maxBytes / 1024} KiB");
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = problem switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "does not exist",
                UnauthorizedAccessException => Directory.Exists(path)
                    ? "is a folder"
                    : $"may not be read by user {Environment.UserName}",
                _ => $"cannot be read: {problem.Message}",
            };
            throw new InputException($"{role}: {path} {cause}", problem);
        }
    }

    /// <summary>A password or token: the file's one line, without its ending.</summary>
    public static string ReadSecret(string path, string role) =>
        Read(path, role, 4096).Trim('\n') switch
        {
            "" => throw new InputException($"{role}: {path} is empty"),
            { } text when text.Contains('\n', StringComparison.Ordinal) => throw new InputException(
                $"{role}: {path} must hold one line"
            ),
            { } text when text.Contains('\uFFFD', StringComparison.Ordinal) => throw new InputException(
                $"{role}: {path} must be saved as UTF-8"
            ),
            { } text => text,
        };

    /// <summary>Bytes that are not UTF-8 become U+FFFD: harmless in a comment, and refused in a value.</summary>
    public static string Decode(byte[] bytes)
    {
        Encoding unmarked = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader
            .ReadToEnd()
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n')
            .TrimStart('\uFEFF')
            .TrimEnd('\u001A');
    }
}
