using System.Formats.Tar;
using System.IO.Compression;
using System.Text.RegularExpressions;
using EdgeVitals.Core;

namespace EdgeVitals.Tools.Provisioning;

/// <summary>
/// A ward's keys and settings as one .tar.gz. The broker's store is left out: it changes all the time, and old messages
/// must not come back.
/// </summary>
internal static partial class WardBackup
{
    /// <summary>A thousand clients take a tenth of this.</summary>
    private const int MaxBytes = 64 << 20;

    /// <exception cref="InputException">The file would replace a folder, or one of the ward's own files.</exception>
    public static void Write(WardFolder ward, string file)
    {
        file = Path.GetFullPath(file);
        if (Directory.Exists(file) || !Directory.Exists(Path.GetDirectoryName(file)))
        {
            throw new InputException($"{file} cannot be written: name a file in a folder that exists");
        }

        if (file.StartsWith(ward.Folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))
        {
            throw new InputException("a backup inside the ward's folder is lost with it: name a file elsewhere");
        }

        // The register comes last, so that a file that was cut short has none.
        IEnumerable<string> names = Directory
            .EnumerateFiles(ward.Folder, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(ward.Folder, path))
            .Where(name => KeptName().IsMatch(name))
            .OrderBy(name => name == WardRegister.FileName)
            .ThenBy(name => name, StringComparer.Ordinal);
        using var archive = new MemoryStream();
        using (var tar = new TarWriter(new GZipStream(archive, CompressionLevel.Optimal, leaveOpen: true)))
        {
            foreach (string name in names)
            {
                using FileStream contents = File.OpenRead(Path.Combine(ward.Folder, name));
                tar.WriteEntry(
                    new PaxTarEntry(TarEntryType.RegularFile, name) { Mode = WardFiles.Private, DataStream = contents }
                );
            }
        }

        WardFiles.Write(file, archive.ToArray(), isSecret: true);
    }

    /// <summary>Makes the ward again in a folder that is new or empty. After a failure, that folder is empty.</summary>
    /// <exception cref="InputException">The file is no whole backup, or the folder holds something.</exception>
    public static WardFolder Restore(string file, string folder, DateTimeOffset now, Action<string> warn)
    {
        Dictionary<string, byte[]> files = Read(file);
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new InputException($"{folder} is not an empty folder: move it away, or choose another");
        }

        Directory.CreateDirectory(folder);
        try
        {
            foreach ((string name, byte[] contents) in files)
            {
                string path = Path.Combine(folder, name);
                WardFiles.CreatePrivateFolder(Path.GetDirectoryName(path)!);
                WardFiles.Write(
                    path,
                    contents,
                    isSecret: Path.GetExtension(name) is not (".pem" or ".yaml" or ".json")
                );
            }

            // The broker's configuration names files by their full paths, so it is made anew.
            string host = WardRegister.Read(Path.Combine(folder, WardRegister.FileName)).Hosts[0];
            return WardFolder.Init(folder, host, port: null, now, warn);
        }
        catch
        {
            Array.ForEach(Directory.GetDirectories(folder), inner => Directory.Delete(inner, recursive: true));
            Array.ForEach(Directory.GetFiles(folder), File.Delete);
            throw;
        }
    }

    private static Dictionary<string, byte[]> Read(string file)
    {
        if (!File.Exists(file))
        {
            throw new InputException($"{file}: no such file");
        }

        string notWhole = $"{file} is damaged, or is not a file that `edgevitals ward backup` wrote";
        Dictionary<string, byte[]> files = [];
        try
        {
            using var tar = new TarReader(Unpacked(file));
            while (tar.GetNextEntry() is { } entry)
            {
                if (entry.EntryType != TarEntryType.RegularFile || !KeptName().IsMatch(entry.Name))
                {
                    throw new InputException(notWhole);
                }

                using var contents = new MemoryStream();
                entry.DataStream?.CopyTo(contents);
                files[entry.Name] =
                    contents.Length == entry.Length ? contents.ToArray() : throw new InputException(notWhole);
            }
        }
        catch (Exception problem)
            when (problem is InvalidDataException or EndOfStreamException or FormatException or OverflowException)
        {
            throw new InputException(notWhole, problem);
        }

        return files.ContainsKey(WardRegister.FileName) ? files : throw new InputException(notWhole);
    }

    /// <summary>It is read to its end, where gzip checks its sum.</summary>
    private static MemoryStream Unpacked(string file)
    {
        using var packed = new GZipStream(File.OpenRead(file), CompressionMode.Decompress);
        var unpacked = new MemoryStream();
        byte[] chunk = new byte[1 << 16];
        for (int length; (length = packed.Read(chunk)) > 0; )
        {
            unpacked.Write(chunk, 0, unpacked.Length < MaxBytes ? length : throw new InvalidDataException());
        }

        unpacked.Position = 0;
        return unpacked;
    }

    /// <summary>
    /// The ward's own files, and any that lie in a client's folder. No such name can leave the folder.
    /// </summary>
    [GeneratedRegex(@"^(ward\.json|(ca|broker)\.(pem|key)|mosquitto\.(conf|acl)|clients/[\w-]+/[\w-][\w .@-]*)\z")]
    private static partial Regex KeptName();
}
