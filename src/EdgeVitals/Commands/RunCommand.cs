using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Demo;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Sensor;

namespace EdgeVitals.Commands;

[CliCommand(10)]
internal sealed class RunCommand : Command
{
    private readonly Option<bool> _demo = new("--demo")
    {
        Description = "A simulated ward, the embedded broker and the nurse station; nothing is kept.",
    };
    private readonly SettingsOptions _settings;

    public RunCommand()
        : base("run", "Watch the beds and publish their readings and alarms over MQTT.")
    {
        Options.Add(_demo);
        _settings = new SettingsOptions(this);
        SetAction(
            (parsed, _) =>
                ServiceHost.AsServiceAsync(() =>
                    parsed.GetValue(_demo)
                        ? DemoAsync(parsed)
                        : SensorHost.Build(_settings.LoadForBox(parsed)).StartAndRunAsync()
                )
        );
    }

    private async Task<int> DemoAsync(ParseResult parsed)
    {
        DirectoryInfo state = Directory.CreateTempSubdirectory("edgevitals-demo-");
        try
        {
            Settings settings = _settings.Load(
                parsed,
                "sensor_id=demo",
                $"state_dir={state.FullName}",
                "log_level=warning",
                "camera.source=simulated",
                "camera.command=",
                "mqtt={commands: true}",
                "web={preview: true}"
            );
            return settings.Camera.Source is null
                ? throw new InputException("camera.source is not set")
                : await DemoHost.Build(settings).StartAndRunAsync();
        }
        finally
        {
            state.Delete(recursive: true);
        }
    }
}
