using System.CommandLine;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Station;

namespace EdgeVitals.Commands;

[CliCommand(90)]
internal sealed class StationCommand : Command
{
    public StationCommand()
        : base("station", "Serve the nurse-station page for every sensor on a broker.")
    {
        var settings = new SettingsOptions(this);
        SetAction(
            (parsed, _) => ServiceHost.AsServiceAsync(() => StationHost.Build(settings.Load(parsed)).StartAndRunAsync())
        );
    }
}
