using System.Diagnostics;

namespace EdgeVitals.Benchmarks;

/// <summary>
/// What a box pays: every thread of the daemon in real time, with one bed fed through a pipe and published to
/// Mosquitto. This build and release 0.1.0, which the goal is set against, run side by side, so that both meet the
/// same machine.
/// </summary>
internal static class BoxBenchmark
{
    /// <summary>Work that comes once a minute, such as a trend, is compiled for good only at its third turn.</summary>
    private const int SettleSeconds = 190;

    private const int TimedSeconds = 120;

    private static readonly string Released = Path.Combine(
        AppContext.BaseDirectory,
        "../released/0.1.0/artifacts/app/edgevitals"
    );

    public static void Run(Report report)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("edgevitals-bench-");
        try
        {
            WriteCamera(folder.FullName);
            int port = DaemonBenchmark.FreePort();
            string configuration = Path.Combine(folder.FullName, "mosquitto.conf");
            File.WriteAllText(
                configuration,
                $"listener {port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n"
            );
            using var broker = new App(new ProcessStartInfo("/usr/sbin/mosquitto", ["-c", configuration]));
            using App released = Start(Released, "released", folder.FullName, port);
            using App today = Start(App.Program, "today", folder.FullName, port);
            Thread.Sleep(TimeSpan.FromSeconds(SettleSeconds));
            double releasedStart = released.CpuSeconds;
            double todayStart = today.CpuSeconds;
            Thread.Sleep(TimeSpan.FromSeconds(TimedSeconds));
            const double MsPerFrame = 1000.0 / (TimedSeconds * Footage.FramesPerSecond);
            double releasedMs = (released.CpuSeconds - releasedStart) * MsPerFrame,
                todayMs = (today.CpuSeconds - todayStart) * MsPerFrame;

            Report.Heading($"The whole daemon per frame, fed by a pipe for {TimedSeconds} s");
            Report.Figure("Release 0.1.0", $"{releasedMs:F3} ms");
            report.AtMost("This build", todayMs, 0.7, "release 0.1.0", releasedMs);
            Report.Figure(
                "Peak resident memory: release 0.1.0, this build",
                $"{released.PeakMegabytes:F0}, {today.PeakMegabytes:F0} MB"
            );
            bool areReading = HasPulse("released", port) && HasPulse("today", port);
            report.Goal("Both publish a pulse", areReading ? "yes" : "no", "goal yes", areReading);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void WriteCamera(string folder)
    {
        string video = Path.Combine(folder, "bed.y4m"),
            script = Path.Combine(folder, PipedCamera.Verb);
        using (var footage = new Footage(Footage.Beds(1)))
        using (FileStream file = File.Create(video))
        {
            footage.CopyTo(file, seconds: 4);
        }

        File.WriteAllText(
            script,
            $"#!/bin/sh\nexec dotnet \"$BENCHMARKS\" {PipedCamera.Verb} \"$(dirname \"$0\")/bed.y4m\" \"$@\"\n"
        );
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
    }

    private static App Start(string program, string name, string folder, int port)
    {
        string[] settings =
        [
            $"sensor_id={name}",
            "camera.source=rpicam",
            "camera.lock_exposure=false",
            $"state_dir={folder}/{name}",
            $"mqtt.url=mqtt://127.0.0.1:{port}",
            "web.listen=127.0.0.1:0",
        ];
        var start = new ProcessStartInfo(
            program,
            ["run", "--config", "/dev/null", .. settings.SelectMany(setting => new[] { "--set", setting })]
        );
        start.Environment["PATH"] = $"{folder}:{start.Environment["PATH"]}";
        start.Environment["BENCHMARKS"] = typeof(BoxBenchmark).Assembly.Location;

        // The runtime compiles a method for good at its 30th call, so rare work would still be compiling while it is
        // timed.
        start.Environment["DOTNET_TC_CallCountThreshold"] = "2";
        return new App(start);
    }

    private static bool HasPulse(string sensor, int port)
    {
        string[] arguments =
        [
            "-h",
            "127.0.0.1",
            "-p",
            $"{port}",
            "-t",
            $"edgevitals/{sensor}/beds/main/pulse",
            "-C",
            "1",
            "-W",
            "5",
        ];
        using var subscriber = new App(new ProcessStartInfo("mosquitto_sub", arguments));
        return subscriber.Process.StandardOutput.ReadLine() is [>= '1' and <= '9', ..];
    }
}
