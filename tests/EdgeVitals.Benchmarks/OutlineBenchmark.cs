using EdgeVitals.Devices.Simulation;

namespace EdgeVitals.Benchmarks;

/// <summary>
/// What watching for falls costs the real daemon, with every thread counted. One daemon has a restless patient and an
/// outline, and one beside it has the same patient without.
/// </summary>
internal static class OutlineBenchmark
{
    /// <summary>Long enough to spend the looks that were saved up at the start.</summary>
    private const int SettleSeconds = 40;

    private const int LoopSeconds = 20;

    public static void Run(Report report)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("edgevitals-bench-");
        try
        {
            Scene scene = Footage.Restless(Footage.Beds(1));
            string video = Path.Combine(folder.FullName, "restless.y4m");
            using (var footage = new Footage(scene, LoopSeconds))
            using (FileStream file = File.Create(video))
            {
                footage.CopyTo(file, LoopSeconds);
            }

            IEnumerable<string> corners = Scenes
                .Outline(scene, scene.People[0])
                .Select(corner => $"[{corner.X}, {corner.Y}]");
            using App plain = Start(video, $"state_dir={folder}/plain");
            using App outlined = Start(
                video,
                $"state_dir={folder}/outlined",
                $"beds.0.outline=[{string.Join(", ", corners)}]"
            );
            Thread.Sleep(TimeSpan.FromSeconds(SettleSeconds));
            double plainBefore = plain.CpuSeconds;
            double outlinedBefore = outlined.CpuSeconds;
            Thread.Sleep(TimeSpan.FromSeconds(Footage.TimedSeconds));
            double plainShare = (plain.CpuSeconds - plainBefore) / Footage.TimedSeconds;
            double share = (outlined.CpuSeconds - outlinedBefore) / Footage.TimedSeconds;

            Report.Heading($"The daemon with a patient who never rests, over {Footage.TimedSeconds} s");
            Report.Figure("Without an outline, of a core", $"{plainShare:P1}");
            report.Goal("With one, of a core", $"{share:P1}", "goal 10 %", share <= 0.1);
            report.Goal(
                "Peak memory without an outline",
                $"{plain.PeakMegabytes:F0} MB",
                "goal 160",
                plain.PeakMegabytes <= 160
            );
            report.Goal(
                "Peak memory with the pose model",
                $"{outlined.PeakMegabytes:F0} MB",
                "goal 260",
                outlined.PeakMegabytes <= 260
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static App Start(string video, params string[] more)
    {
        string[] settings =
        [
            $"camera.source={video}",
            "camera.loop=true",
            "mqtt.listen=127.0.0.1:0",
            "web.listen=127.0.0.1:0",
            .. more,
        ];
        return new App(["run", "--config", "/dev/null", .. settings.SelectMany(setting => new[] { "--set", setting })]);
    }
}
