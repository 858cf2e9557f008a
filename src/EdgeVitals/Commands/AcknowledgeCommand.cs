using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Commands;

namespace EdgeVitals.Commands;

/// <summary>Without it, a latched alarm could never be cleared on a box whose MQTT commands are off.</summary>
[CliCommand(85)]
internal sealed class AcknowledgeCommand : Command
{
    private static readonly Dictionary<string, AlarmName> Alarms = Enum.GetValues<AlarmName>().ToDictionary(Json.Name);

    private readonly Argument<string> _alarm = new("alarm")
    {
        Description = $"One of {string.Join(", ", Alarms.Keys)}.",
    };
    private readonly Option<string> _bed = new("--bed")
    {
        Description = "The bed, if there are several.",
        HelpName = "ID",
    };
    private readonly SettingsOptions _settings;

    public AcknowledgeCommand()
        : base("acknowledge", "Acknowledge an alarm of the daemon that runs on this box.")
    {
        Arguments.Add(_alarm);
        Options.Add(_bed);
        _settings = new SettingsOptions(this);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        Settings settings = _settings.LoadForBox(parsed, needsCamera: false);
        string name = parsed.GetRequiredValue(_alarm),
            bed = settings.Beds.Choose(parsed.GetValue(_bed));
        if (!Alarms.TryGetValue(SettingsNode.NormalKey(name), out AlarmName alarm))
        {
            throw new InputException(
                $"{SettingsProblems.Quote(name)} is no alarm: give one of {string.Join(", ", Alarms.Keys)}"
            );
        }

        using ControlClient daemon = ControlClient.Connect(settings.StateDir)
            ?? throw new IOException($"no daemon runs with state_dir {settings.StateDir}: for the service, use sudo");
        ReplyPayload reply = await daemon.AskAsync(
            bed,
            new CommandPayload(Guid.NewGuid().ToString(), CommandName.Acknowledge) { Alarm = alarm }
        );
        Console.WriteLine(
            reply.Ok ? $"{bed}: {Json.Name(alarm)} acknowledged" : throw new InputException($"{bed}: {reply.Error}")
        );
        return ExitCode.Done;
    }
}
