using System.CommandLine;
using EdgeVitals.Core;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Hosting.Configuration;

namespace EdgeVitals.Commands;

/// <summary>Gives a command the flags that say how a recording is measured. They go over the settings.</summary>
internal sealed class MeasuringOptions
{
    private readonly Option<string?> _method = Flags.Choice("--method", "How the pulse is found.", PulseMethods.Names);
    private readonly Option<string?> _site = Flags.Choice<Site>("--site", "What the camera sees, in every bed.");
    private readonly Option<string?> _region = Flags.Choice<FaceRegion>("--region", "The part of the face to read.");
    private readonly Option<bool> _allFaces = new("--all-faces")
    {
        Description = "A reading for each tracked face, in place of beds.",
    };
    private readonly SettingsOptions _settings;

    /// <param name="oneMethod">False for a command that runs every method.</param>
    public MeasuringOptions(Command command, bool oneMethod = true)
    {
        foreach (
            Option option in (Option[])(oneMethod ? [_method, _site, _region, _allFaces] : [_site, _region, _allFaces])
        )
        {
            command.Options.Add(option);
        }

        _settings = new SettingsOptions(command);
    }

    public Settings Load(ParseResult parsed)
    {
        Settings settings = _settings.Load(parsed);
        BedList beds = parsed.GetValue(_allFaces) ? BedList.AllFaces : settings.Beds;
        if (parsed.GetChoice<Site>(_site) is { } site)
        {
            beds =
                beds.Auto && site != Site.Face
                    ? throw new InputException(
                        $"a reading for each face cannot be combined with --site {parsed.GetValue(_site)}"
                    )
                    : beds with
                    {
                        Items = [.. beds.Items.Select(bed => bed with { Site = site })],
                    };
        }

        return settings with
        {
            Beds = beds,
            Method = parsed.GetValue(_method) ?? settings.Method,
            Region = parsed.GetChoice<FaceRegion>(_region) ?? settings.Region,
        };
    }
}
