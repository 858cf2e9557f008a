using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Hosting.Configuration;

namespace EdgeVitals.Sensor.Cameras;

/// <summary>From the camera's settings to what opens it, and the rules for them that only the devices know.</summary>
internal static class CameraSetup
{
    /// <exception cref="Core.InputException">A file that the settings name cannot be read.</exception>
    public static CameraOptions ToCameraOptions(this CameraSettings camera) =>
        WithoutReadingFiles(camera) with
        {
            Password = camera.PasswordFile is null
                ? null
                : SmallTextFile.ReadSecret(camera.PasswordFile, "camera.password_file"),
            TrustedCertificates = camera.CaFile is null
                ? null
                : PemFiles.ReadAll(camera.CaFile, "camera.ca_file").ExportCertificatePems(),
        };

    /// <summary>The password's file is not opened: a command that needs no camera may not be allowed to.</summary>
    public static void Check(CameraSettings camera, bool needsCamera, SettingsProblems problems)
    {
        if (camera.Source is not null)
        {
            // Each problem starts with its key.
            foreach (string[] problem in WithoutReadingFiles(camera).Problems().Select(text => text.Split(' ', 2)))
            {
                problems.Add($"camera.{problem[0]}", problem[1]);
            }
        }
        else if (needsCamera)
        {
            problems.Add(
                "camera.source",
                "is not set: give /dev/video0, rpicam, jetson, an rtsp:// address, simulated or a video file"
            );
        }

        SettingsValidator.CheckChoice("camera.scene", camera.Scene, Scenes.Names, problems);
    }

    private static CameraOptions WithoutReadingFiles(CameraSettings camera) =>
        new()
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
            Password = camera.PasswordFile,
            TrustedCertificates = camera.CaFile,
            Mode = camera.Mode,
            TuningFile = camera.TuningFile,
        };
}
