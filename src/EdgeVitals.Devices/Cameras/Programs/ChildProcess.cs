using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using EdgeVitals.Core;
using EdgeVitals.Devices.Native;

namespace EdgeVitals.Devices.Cameras;

/// <summary>
/// A program that gets an argument list, never a shell line, and that the kernel kills when we die, even by SIGKILL.
/// </summary>
internal sealed class ChildProcess : IDisposable
{
    // The most that an unprivileged process may ask for; the default of 64 KiB costs several context switches a frame.
    private const int PipeBytes = 1 << 20;
    private static readonly TimeSpan ExitWait = TimeSpan.FromSeconds(1);

    private readonly Process _process;
    private readonly Thread _watcher;

    /// <param name="onErrorLine">Gets each line of its standard error, on another thread.</param>
    /// <param name="onExit">Called on that thread, after the last line.</param>
    /// <param name="input">All of its standard input.</param>
    /// <exception cref="InputException">The program is not installed.</exception>
    public ChildProcess(
        string program,
        IEnumerable<string> arguments,
        LineHandler onErrorLine,
        Action? onExit = null,
        string input = ""
    )
    {
        string path = Find(program) ?? throw new InputException($"the program {program} is not installed");
        ProcessStartInfo start = Find("setpriv") is { } setpriv
            ? new(setpriv, ["--pdeathsig", "KILL", "--", path, .. arguments])
            : new(path, arguments);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment.Remove("NOTIFY_SOCKET");

        // The parent-death signal comes when the thread that forked ends, so the fork is left to a thread that outlives
        // the child.
        var started = new TaskCompletionSource<Process>();
        _watcher = new Thread(() => Watch(start, started, onErrorLine, onExit))
        {
            IsBackground = true,
            Name = "child process",
        };
        _watcher.Start();
        _process = started.Task.GetAwaiter().GetResult();
        Output = _process.StandardOutput.BaseStream;
        if (Output is PipeStream pipe)
        {
            OutputCapacity = Widen(pipe.SafePipeHandle);
        }

        try
        {
            using StreamWriter writer = _process.StandardInput;
            writer.Write(input);
        }
        catch (IOException)
        {
            // It has ended already, and its standard error says why.
        }
    }

    public Stream Output { get; }

    /// <summary>The bytes that the program can write before it waits for us; 0 or less if that is not known.</summary>
    public int OutputCapacity { get; }

    public static string? Find(string program)
    {
        IEnumerable<string> candidates = program.Contains('/', StringComparison.Ordinal)
            ? [Path.GetFullPath(program)]
            : (Environment.GetEnvironmentVariable("PATH") ?? "/usr/bin:/bin")
                .Split(':')
                .Where(Path.IsPathRooted)
                .Select(folder => Path.Join(folder, program));
        return candidates.FirstOrDefault(File.Exists);
    }

    /// <summary>A best effort: a pipe that stays narrow works too. Gives the new size, or -1.</summary>
    public static int Widen(System.Runtime.InteropServices.SafeHandle pipe) =>
        Libc.Control(pipe, Libc.SetPipeSize, PipeBytes);

    /// <summary>Kills the program on cancellation, which ends any read of its output.</summary>
    public CancellationTokenRegistration KillOn(CancellationToken cancellation) =>
        cancellation.UnsafeRegister(static child => ((ChildProcess)child!).Kill(), this);

    /// <summary>Asks the program to end, as Ctrl+C would.</summary>
    public void Interrupt() => _ = _process.HasExited ? 0 : Libc.Signal(_process.Id, Libc.Interrupt);

    /// <summary>Waits a moment for the program's end and its last words. Null if it still runs.</summary>
    public int? WaitForExit() => _watcher.Join(ExitWait) ? _process.ExitCode : null;

    public void Dispose()
    {
        Kill();
        Output.Dispose();
        if (WaitForExit() is not null)
        {
            _process.Dispose();
        }
    }

    private static void Watch(
        ProcessStartInfo start,
        TaskCompletionSource<Process> started,
        LineHandler onErrorLine,
        Action? onExit
    )
    {
        Process process;
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception problem)
        {
            started.SetException(new IOException(problem.Message, problem));
            return;
        }

        using Stream errors = process.StandardError.BaseStream;
        started.SetResult(process);
        var lines = new LineReader(errors);
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            onErrorLine(line);
        }

        process.WaitForExit();
        onExit?.Invoke();
    }

    private void Kill()
    {
        try
        {
            _process.Kill(entireProcessTree: !_process.HasExited);
        }
        catch (Exception problem) when (problem is InvalidOperationException or Win32Exception or AggregateException)
        {
            // It, or one of its children, ended first.
        }
    }
}
