using System.CommandLine;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Sensor;

namespace EdgeVitals.Commands;

/// <summary>Gives a command <c>--config</c> and <c>--set</c>, and loads the settings that they name.</summary>
internal sealed class SettingsOptions
{
    private readonly Option<string> _config = new("--config")
    {
        Description = "The YAML settings file.",
        HelpName = "FILE",
    };
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Overrides one setting, such as camera.source=/dev/video0. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    public SettingsOptions(Command command)
    {
        command.Options.Add(_config);
        command.Options.Add(_set);
    }

    /// <summary>
    /// For commands that act on this box: without <c>--config</c> they read its settings file, if there is one.
    /// </summary>
    public Settings LoadForBox(ParseResult parsed, bool needsCamera = true) =>
        LoadOr(SettingsLoader.SystemFile, parsed, needsCamera);

    /// <summary>The same for commands that act on this machine's station.</summary>
    public Settings LoadForStation(ParseResult parsed) =>
        LoadOr(SettingsLoader.StationFile, parsed, needsCamera: false);

    /// <summary>
    /// For commands that give the same result on any machine: only what the command line names is read, and no camera
    /// is needed.
    /// </summary>
    /// <param name="presets">KEY=VALUE overrides that go over the file and under <c>--set</c>.</param>
    public Settings Load(ParseResult parsed, params IEnumerable<string> presets) =>
        SensorSettingsLoader.Load(
            parsed.GetValue(_config),
            [.. presets, .. parsed.GetValue(_set) ?? []],
            needsCamera: false
        );

    private Settings LoadOr(string usualFile, ParseResult parsed, bool needsCamera) =>
        SensorSettingsLoader.Load(
            parsed.GetValue(_config) ?? (File.Exists(usualFile) ? usualFile : null),
            parsed.GetValue(_set) ?? [],
            needsCamera
        );
}
