using EdgeVitals.Core;

namespace EdgeVitals.Devices.Recordings;

/// <summary>Opens a file that the user named, and says in one line why it cannot.</summary>
public static class InputFile
{
    public static FileStream Open(string path)
    {
        try
        {
            var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (stream.CanSeek && stream.Length == 0)
            {
                stream.Dispose();
                throw new InputException($"{path}: the file is empty");
            }

            return stream;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause =
                Directory.Exists(path) ? "this is a folder, not a file"
                : problem is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "no such file"
                : problem is UnauthorizedAccessException ? "permission denied"
                : problem.Message;
            throw new InputException($"{path}: {cause}", problem);
        }
    }

    /// <summary>
    /// Refuses a seekable file whose first bytes show that it is neither a video nor a table, with the way out.
    /// </summary>
    public static void RefuseDocument(Stream file, string path)
    {
        byte[] start = TextLines.Sniff(file);
        string? cause = FileSignatures.IsEdf(start)
            ? "an EDF file holds no pictures; give it as --reference"
            : FileSignatures.WhyUnreadable(start);
        if (cause is not null)
        {
            throw new InputException($"{path}: {cause}");
        }
    }

    /// <summary>Refuses a workbook, which people take for a table, with the way out.</summary>
    public static void RefuseWorkbook(string path)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is ".XLSX" or ".XLS" or ".ODS" or ".NUMBERS")
        {
            throw new InputException($"{path}: workbooks are not read; save the sheet as CSV");
        }
    }
}
