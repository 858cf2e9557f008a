using EdgeVitals.Devices.Recordings;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Tools.Measuring;

namespace EdgeVitals.Tools.Simulating;

/// <summary>
/// Films a scene into a video, with its true rates and its beds in files of their own where a path is given.
/// </summary>
internal static class SimulationWriter
{
    public static void Write(SceneRequest request, double seconds, string path, string? truthPath, string? bedsPath)
    {
        Scene scene = request.ToScene();
        using var video = new VideoOutput(path, scene.FramesPerSecond);
        using OutputFile? truth = truthPath is null ? null : new OutputFile(truthPath);
        using OutputFile? zones = bedsPath is null ? null : new OutputFile(bedsPath);
        using var camera = new SimulatedCamera(scene, seconds);
        if (truth is not null)
        {
            File.WriteAllLines(truth.WorkingPath, TrueRates.Lines(request, scene, camera, seconds));
        }

        using (var bar = new ProgressBar())
        {
            while (camera.Read(CancellationToken.None) is { } frame)
            {
                using (frame)
                {
                    video.Write(frame);
                    bar.Show(frame.TimeSeconds / seconds, frame.TimeSeconds);
                }
            }
        }

        video.Commit();
        truth?.Commit();
        zones?.Commit(request.BedsAsYaml());
    }
}
