using System.Diagnostics;
using System.Globalization;

namespace EdgeVitals.Benchmarks;

/// <summary>The built program, as a process to be measured from outside.</summary>
internal sealed class App : IDisposable
{
    /// <summary>
    /// The build beside the benchmarks, unless EDGEVITALS_APP names another, such as an installed package.
    /// </summary>
    public static readonly string Program = Environment.GetEnvironmentVariable("EDGEVITALS_APP")
        ?? Path.Combine(AppContext.BaseDirectory, "../app/edgevitals");

    public App(params IEnumerable<string> args)
        : this(new ProcessStartInfo(Program, args)) { }

    public App(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        Process = Process.Start(start)!;
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    /// <summary>Of every thread, and of no child.</summary>
    public double CpuSeconds => Process.TotalProcessorTime.TotalSeconds;

    /// <summary>The most that it has had resident, in millions of bytes.</summary>
    public double PeakMegabytes =>
        double.Parse(
            File.ReadLines($"/proc/{Process.Id}/status")
                .First(line => line.StartsWith("VmHWM", StringComparison.Ordinal))[6..^2],
            CultureInfo.InvariantCulture
        )
        * 1024
        / 1e6;

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}
