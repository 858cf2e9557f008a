using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Hosting.Configuration;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Cameras;

/// <summary>The configured camera, in real time.</summary>
internal sealed partial class CameraFeed : IFrameFeed
{
    private readonly LiveCamera _camera;

    /// <exception cref="Core.InputException">The source is a video file that cannot be played.</exception>
    public CameraFeed(Settings settings, TimeProvider time, ILogger<CameraFeed> log, SimulatedWard? simulated = null)
    {
        void Notify(CameraNotice notice) =>
            LogNotice(log, notice.IsProblem ? LogLevel.Warning : LogLevel.Information, notice.Text);
        _camera = simulated is null
            ? new LiveCamera(Playable(settings.Camera.ToCameraOptions()), time, Notify)
            : new LiveCamera(simulated.Open, CameraSettings.SimulatedSource, time, Notify);
    }

    public double NowSeconds => _camera.NowSeconds;

    public FeedHealth Health => new(_camera.Fault, _camera.DroppedFrames, _camera.Restarts);

    public Frame? Take(TimeSpan wait) => _camera.Take(wait);

    public void Dispose() => _camera.Dispose();

    [LoggerMessage("{Text}")]
    private static partial void LogNotice(ILogger log, LogLevel level, string text);

    /// <summary>
    /// A camera may be plugged in later, but a file that is no video is a wrong setting. A pipe is not tried: that
    /// would use it up.
    /// </summary>
    private static CameraOptions Playable(CameraOptions options)
    {
        if (options.Kind == CameraKind.File && !VideoInput.IsPipe(options.Source))
        {
            try
            {
                using IFrameSource file = VideoInput.Open(options.Source, options.Decoder);
                file.Read(CancellationToken.None)?.Dispose();
            }
            catch (Core.InputException problem) when (problem.Message.EndsWith("--fps", StringComparison.Ordinal))
            {
                throw new Core.InputException(
                    $"{problem.Message} to `measure`; to play it here, first run: "
                        + "ffmpeg -r RATE -i FILE -c copy OUT.mkv",
                    problem
                );
            }
        }

        return options;
    }
}
