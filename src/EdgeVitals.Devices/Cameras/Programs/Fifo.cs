using System.Runtime.InteropServices;
using EdgeVitals.Devices.Native;
using Microsoft.Win32.SafeHandles;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// A named pipe in a private folder, for a program's second output. Neither opening nor reading it can hang on a
/// program that has died.
/// </summary>
internal sealed class Fifo : IDisposable
{
    private const uint OwnerOnly = 0b110_000_000;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("edgevitals-");

    // While we hold a writing end ourselves, a read waits for the program; once we let go, it ends with the program's
    // data.
    private readonly SafeFileHandle _writer;

    public Fifo()
    {
        Path = System.IO.Path.Join(_folder.FullName, "pipe");
        _ = Check(Libc.MakeFifo(Path, OwnerOnly));
        _writer = new SafeFileHandle(Check(Libc.Open(Path, Libc.ReadWrite | Libc.CloseOnExec)), ownsHandle: true);
        Reader = new FileStream(
            new SafeFileHandle(Check(Libc.Open(Path, Libc.CloseOnExec)), ownsHandle: true),
            FileAccess.Read,
            bufferSize: 0
        );
        ChildProcess.Widen(_writer);
    }

    public string Path { get; }

    public Stream Reader { get; }

    /// <summary>
    /// Call when the program has opened the pipe, or has ended. It leaves nothing on the disk, so a later SIGKILL
    /// leaves nothing either.
    /// </summary>
    public void LetGo()
    {
        lock (_folder)
        {
            if (!_writer.IsClosed)
            {
                _writer.Dispose();
                if (Directory.Exists(_folder.FullName))
                {
                    _folder.Delete(recursive: true);
                }
            }
        }
    }

    public void Dispose()
    {
        LetGo();
        Reader.Dispose();
    }

    private static int Check(int result) =>
        result >= 0 ? result : throw new IOException($"cannot make a pipe: {Marshal.GetLastPInvokeErrorMessage()}");
}
