using EdgeVitals.Devices.Simulation;

namespace EdgeVitals.Benchmarks;

/// <summary><c>measure</c> on a recording and on one ten times as long, start-up included.</summary>
internal static class LengthBenchmark
{
    private const int ShortSeconds = 200;

    public static void Run(Report report)
    {
        using var footage = new Footage(
            Scenes.Everyone(Footage.Beds(1) with { Width = 320, Height = 240 }, person =>
                person with
                {
                    FaceWidthPixels = 95,
                }
            )
        );
        (double seconds, double megabytes) = Measure(footage, ShortSeconds);
        (double longSeconds, double longMegabytes) = Measure(footage, 10 * ShortSeconds);
        Report.Heading($"measure on {ShortSeconds} s of 320x240, and on ten times that");
        report.Goal(
            "CPU time",
            $"{longSeconds:F1} s",
            $"{longSeconds / seconds:F1} x {seconds:F1} s, goal 10",
            longSeconds <= 10 * seconds
        );
        report.Goal(
            "Peak resident memory",
            $"{longMegabytes:F0} MB",
            $"against {megabytes:F0} MB, goal the same within 5%",
            longMegabytes <= 1.05 * megabytes
        );
    }

    private static (double CpuSeconds, double Megabytes) Measure(Footage footage, int seconds)
    {
        using var app = new App("measure", "-", "--json");
        Task feeding = Task.Run(() => footage.CopyTo(app.Process.StandardInput.BaseStream, seconds));

        // Its input is left open, so that it is still there to be asked after the last whole second.
        for (int second = 1; second < seconds; second++)
        {
            _ = app.Process.StandardOutput.ReadLine() ?? throw new IOException("measure ended early");
        }

        feeding.Wait();
        return (app.Process.TotalProcessorTime.TotalSeconds, app.PeakMegabytes);
    }
}
