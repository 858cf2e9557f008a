using System.Runtime.InteropServices;
using EdgeVitals.Core;

namespace EdgeVitals.Devices.Recordings;

/// <summary>
/// A file that is written under another name and takes its own only when it is complete, so that a run that fails
/// destroys nothing. Creating it early refuses a wrong path before any work is done.
/// </summary>
public sealed class OutputFile : IDisposable
{
    private readonly string _path;
    private readonly PosixSignalRegistration[] _interruptions;

    /// <param name="inputs">What is being read, and must not be replaced.</param>
    public OutputFile(string path, params IEnumerable<string?> inputs)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException($"the output \"{path}\" must name a file, not a folder");
        }

        _path = Resolve(path);
        if (inputs.Any(input => File.Exists(input) && Resolve(input) == _path))
        {
            throw new InputException($"{path} is also an input; write to another file");
        }

        // /dev/stdout and its like cannot be replaced, only written to.
        bool isDevice =
            Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal)
            && !_path.StartsWith("/dev/shm/", StringComparison.Ordinal);
        _path = isDevice ? path : _path;
        WorkingPath = isDevice
            ? path
            : Path.Combine(
                Path.GetDirectoryName(_path)!,
                $"{Path.GetFileNameWithoutExtension(_path)}.part{Environment.ProcessId}{Path.GetExtension(path)}"
            );
        try
        {
            File.Open(WorkingPath, FileMode.Create, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            string cause = problem switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                IOException => problem.Message,
                _ => "permission denied",
            };
            throw new InputException($"{path} cannot be written: {cause}", problem);
        }

        // A signal ends the process without unwinding it.
        _interruptions =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Discard()),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Discard()),
        ];
    }

    /// <summary>Where to write; it has the output's extension.</summary>
    public string WorkingPath { get; }

    public void Commit(string text)
    {
        File.WriteAllText(WorkingPath, text);
        Commit();
    }

    public void Commit()
    {
        if (WorkingPath != _path)
        {
            File.Move(WorkingPath, _path, overwrite: true);
        }
    }

    public void Dispose()
    {
        Array.ForEach(_interruptions, registration => registration.Dispose());
        Discard();
    }

    private void Discard()
    {
        if (WorkingPath != _path)
        {
            File.Delete(WorkingPath);
        }
    }

    private static string Resolve(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null)
        ?? Path.GetFullPath(path);
}
