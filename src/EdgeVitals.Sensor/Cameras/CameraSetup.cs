using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Hosting.Configuration;

namespace EdgeVitals.Sensor.Cameras;

/// <summary>From the camera's settings to what opens it, and the rules for them that only the devices know.</summary>
internal static class CameraSetup
{
    /// <exception cref="Core.InputException">The password cannot be read.</exception>
    public static CameraOptions ToCameraOptions(this CameraSettings camera) =>
        WithPassword(camera, camera.PasswordFile is null ? null : SmallTextFile.ReadSecret(camera.PasswordFile, "camera.password_file"));

    /// <summary>The password's file is not opened: a command that needs no camera may not be allowed to.</summary>
    public static void Check(CameraSettings camera, bool needsCamera, SettingsProblems problems)
    {
        if (camera.Source is not null)
        {
            // Each problem starts with its key.
            foreach (string[] problem in WithPassword(camera, camera.PasswordFile).Problems().Select(text => text.Split(' ', 2)))
            {
                problems.Add($"camera.{problem[0]}", problem[1]);
            }
        }
        else if (needsCamera)
        {
            problems.Add("camera.source", "is not set: give /dev/video0, rpicam, jetson, an rtsp:// address, simulated or a video file");
        }

        SettingsValidator.CheckChoice("camera.scene", camera.Scene, Scenes.Names, problems);
    }

    private static CameraOptions WithPassword(CameraSettings camera, string? password) => new()
    {
        Source = camera.Source ?? "",
        Command = camera.Command,
        Loop = camera.Loop,
        Width = camera.Width,
        Height = camera.Height,
        FramesPerSecond = camera.Fps,
        Index = camera.Index,
        LockExposure = camera.LockExposure,
        MainsHz = camera.MainsHz,
        Decoder = camera.Decoder switch
        {
            DecoderChoice.Opencv => VideoDecoder.Opencv,
            DecoderChoice.Ffmpeg => VideoDecoder.Ffmpeg,
            _ => VideoDecoder.Auto,
        },
        Password = password,
    };
}
