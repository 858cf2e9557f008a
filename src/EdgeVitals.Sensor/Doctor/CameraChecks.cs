using EdgeVitals.Devices.Cameras;

namespace EdgeVitals.Sensor.Doctor;

/// <summary>Judges the camera, its locks, and whether this box keeps up with it.</summary>
internal static class CameraChecks
{
    // The slowest rate that the analysis is made for, less the error of measuring it.
    private const double LeastFramesPerSecond = 9.5;
    private const double LeastShareOfAskedRate = 0.8;

    // What is left must cover a throttled processor, and a face search in every bed at once.
    private const double MostAnalysisShare = 0.7,
        LeastIdleShare = 0.1;

    public static Finding Camera(CameraOptions options, CameraTrial trial)
    {
        if (trial.Format is not { } format || trial.Fault is not null)
        {
            string fault = trial.Fault ?? "it gave too few frames";
            string advice = IsOnTheBox(options)
                ? "Check the cable and camera.source. "
                    + "If the service holds the camera, stop it first: `systemctl stop edgevitals`."
                : "Check camera.source, and what it names.";
            return Finding.Fail("camera", $"{options.Name}: {fault}{(fault is [.., '.' or '?'] ? "" : ".")} {advice}");
        }

        string? remedy = trial.FramesPerSecond switch
        {
            < LeastFramesPerSecond =>
                "At least 10 are needed: add light, or choose a smaller picture or a higher rate.",
            var rate when IsOnTheBox(options) && rate < LeastShareOfAskedRate * options.FramesPerSecond =>
                $"camera.fps asks for {options.FramesPerSecond}: "
                    + "add light, choose a smaller picture, or set the rate that this camera has.",
            _ when options.IsUnverified => "Its certificate is not checked: set camera.ca_file.",
            _ => null,
        };
        return Finding.Of(
            "camera",
            $"{options.Name}: {format.Width}x{format.Height} at {trial.FramesPerSecond:0.0} frames a second",
            remedy
        );
    }

    public static Finding Locks(CameraOptions options, CameraTrial trial) =>
        trial.Exposure switch
        {
            { State: ExposureState.Locked, Refused: null } => Finding.Pass(
                "locks",
                $"exposure and white balance are locked, for {options.MainsHz} Hz mains"
            ),
            { State: ExposureState.Locked, Refused: var what } => Finding.Fail(
                "locks",
                $"the camera would not lock its {what}, which can cancel the pulse. {LockAdvice(options)}"
            ),
            { State: ExposureState.Settling } => Finding.Fail(
                "locks",
                "the exposure did not settle. Keep the light steady, and try again."
            ),
            _ when IsOnTheBox(options) => Finding.Skip("locks", "camera.lock_exposure is off"),
            _ when options.Kind == CameraKind.File => Finding.Skip("locks", "there is no exposure to lock"),
            _ => Finding.Skip(
                "locks",
                "fix exposure and white balance, and turn noise reduction off, in the camera's own settings"
            ),
        };

    public static Finding Headroom(CameraTrial trial) =>
        Finding.Of(
            "cpu",
            $"analysis takes {100 * trial.AnalysisShare:0.0}% of one core"
                + (trial.IdleShare is { } idle ? $", the machine is {100 * idle:0}% idle" : "")
                + $", {trial.DroppedFrames} frames dropped",
            trial.AnalysisShare > MostAnalysisShare || trial.DroppedFrames > 0 || trial.IdleShare < LeastIdleShare
                ? "Stop other programs, or lower camera.fps, the picture's size or the number of beds."
                : null
        );

    private static string LockAdvice(CameraOptions options) =>
        options.Kind switch
        {
            CameraKind.Rpicam => "Name its tuning in camera.tuning_file.",
            CameraKind.Jetson => "Install python3-gi and gir1.2-gstreamer-1.0.",
            _ => "Use a camera with manual controls.",
        };

    private static bool IsOnTheBox(CameraOptions options) =>
        options.Kind is CameraKind.Usb or CameraKind.Rpicam or CameraKind.Jetson;
}
