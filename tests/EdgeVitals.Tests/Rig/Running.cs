using System.Collections.Concurrent;
using System.Diagnostics;

namespace EdgeVitals.Tests.Rig;

/// <summary>A program that runs beside a test, with its output collected. It is killed when the test ends.</summary>
internal sealed class Running : IDisposable
{
    private readonly Process _process;

    public Running(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Output.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => Errors.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public Running(string program, params IEnumerable<string> args)
        : this(new ProcessStartInfo(program, args)) { }

    public ConcurrentQueue<string> Output { get; } = [];

    public ConcurrentQueue<string> Errors { get; } = [];

    public int Id => _process.Id;

    public string Everything => string.Join('\n', Output.Concat(Errors));

    /// <summary>The daemon, on ports and in a folder of the test's own.</summary>
    public static ProcessStartInfo Daemon(TempFolder state, params IEnumerable<string> settings) =>
        App.StartInfo([
            "run",
            "--config",
            "/dev/null",
            .. settings
                .Prepend($"state_dir={state.Path}")
                .Prepend("sensor_id=ward3-a")
                .Prepend("web.listen=127.0.0.1:0")
                .Prepend("mqtt.listen=127.0.0.1:0")
                .SelectMany(setting => (string[])["--set", setting]),
        ]);

    public async Task<string> LineAsync(Func<string, bool> wanted)
    {
        await Wait.UntilAsync(() => Output.Concat(Errors).Any(wanted), () => $"a line in:\n{Everything}");
        return Output.Concat(Errors).First(wanted);
    }

    public Task<string> LineAsync(string part) => LineAsync(line => line.Contains(part, StringComparison.Ordinal));

    public async Task<int> ExitAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Wait.Deadline);
        return _process.ExitCode;
    }

    public void Signal(string name) => Process.Start("sh", ["-c", "kill -$0 $1", name, $"{_process.Id}"]).Dispose();

    public async Task<int> TerminateAsync()
    {
        Signal("TERM");
        return await ExitAsync();
    }

    /// <summary>By SIGKILL.</summary>
    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit(Wait.Deadline);
        _process.Dispose();
    }
}
