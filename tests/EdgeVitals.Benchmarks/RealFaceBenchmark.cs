using System.Diagnostics;

namespace EdgeVitals.Benchmarks;

/// <summary>
/// <c>measure</c> on a real face, looped at 640x480 in a Y4M file. Its start and first minute are left out.
/// </summary>
internal static class RealFaceBenchmark
{
    private const int SettleSeconds = 60,
        TimedSeconds = 90,
        Rounds = 3;

    private static readonly string Clip = Path.Combine(AppContext.BaseDirectory, "../../../shared/data/video/face.mp4");

    public static void Run(Report report)
    {
        Report.Heading("measure on a real face at 640x480, per frame");
        if (!File.Exists(Clip))
        {
            Report.Figure("../shared/data is not there", "skipped");
            return;
        }

        DirectoryInfo folder = Directory.CreateTempSubdirectory("edgevitals-bench-");
        try
        {
            string video = Path.Combine(folder.FullName, "face.y4m");
            const string Loop =
                "trim=end_frame=273,scale=428:480,pad=640:480:106:0:gray,format=yuv420p,loop=-1:273,setpts=N/30/TB";
            using (
                Process ffmpeg = Process.Start(
                    "ffmpeg",
                    ["-v", "error", "-i", Clip, "-vf", Loop, "-t", $"{SettleSeconds + TimedSeconds + 20}", video]
                )
            )
            {
                ffmpeg.WaitForExit();
            }

            using var baseline = new Baseline();
            (double Ours, double Baseline)[] rounds =
            [
                .. Enumerable.Range(0, Rounds).Select(_ => (Measure(video), baseline.Milliseconds(3000))),
            ];
            Report.Figure("The OpenCV baseline", $"{rounds.Average(round => round.Baseline):F3} ms");
            report.AtMost(
                "measure, every thread, reading included",
                rounds.Average(round => round.Ours),
                0.8,
                "the baseline",
                rounds.Average(round => round.Baseline)
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static double Measure(string video)
    {
        // A minute of video passes in half a second, long before the runtime has compiled everything a second time. So
        // it compiles once.
        var command = new ProcessStartInfo(App.Program, ["measure", video, "--json"]);
        command.Environment["DOTNET_TieredCompilation"] = "0";
        using var app = new App(command);
        double SecondsAfter(int readings)
        {
            for (int line = 0; line < readings; line++)
            {
                _ = app.Process.StandardOutput.ReadLine() ?? throw new IOException("measure ended early");
            }

            return app.CpuSeconds;
        }

        double start = SecondsAfter(SettleSeconds);
        return (SecondsAfter(TimedSeconds) - start) * 1000 / (TimedSeconds * Footage.FramesPerSecond);
    }
}
