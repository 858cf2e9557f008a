using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Sensor.Cameras;

namespace EdgeVitals.Sensor;

/// <summary>
/// <see cref="SettingsLoader"/> with the camera's rules, which the projects that know no camera cannot check.
/// </summary>
internal static class SensorSettingsLoader
{
    /// <exception cref="Core.InputException">Anything is wrong.</exception>
    public static Settings Load(string? path, IEnumerable<string> overrides, bool needsCamera) =>
        SettingsLoader.Load(path, overrides, CameraRules(needsCamera));

    /// <exception cref="Core.InputException">Anything is wrong.</exception>
    public static Settings Parse(
        string yaml,
        IEnumerable<string> overrides,
        bool needsCamera = false,
        string? path = null,
        string? credentialsFolder = null
    ) => SettingsLoader.Parse(yaml, overrides, CameraRules(needsCamera), path, credentialsFolder);

    private static CameraCheck CameraRules(bool needsCamera) =>
        (camera, problems) => CameraSetup.Check(camera, needsCamera, problems);
}
