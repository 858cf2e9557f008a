using System.ComponentModel.DataAnnotations;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>
/// Every setting. A property with an initialiser is a key, spelt in snake_case; docs/configuration.md describes each.
/// </summary>
internal sealed record Settings
{
    public string SensorId { get; init; } = Environment.MachineName;

    /// <summary>systemd names the unit's state directories in <c>$STATE_DIRECTORY</c>, separated by colons.</summary>
    [FilePath]
    public string StateDir { get; init; } =
        Environment.GetEnvironmentVariable("STATE_DIRECTORY") is { Length: > 0 } folders
            ? folders.Split(':')[0]
            : DefaultStateDir();

    public LogLevel LogLevel { get; init; } = LogLevel.Information;

    public string Method
    {
        get;
        init => field = value.ToLowerInvariant();
    } = "auto";

    public FaceRegion Region { get; init; }

    public CameraSettings Camera { get; init; } = new();

    public BedList Beds { get; init; } = new([new BedSettings()]);

    public AlarmSettings Alarms { get; init; } = new();

    /// <summary>Null when there is no oximeter.</summary>
    public OximeterSettings? Oximeter { get; init; }

    public FacesSettings Faces { get; init; } = new();

    public MqttSettings Mqtt { get; init; } = new();

    public WebSettings Web { get; init; } = new();

    public IReadOnlyList<EscalationSettings> Escalation { get; init; } = [];

    public IReadOnlyList<PlaceSettings> Places { get; init; } = [];

    /// <summary>How often the station copies its database. Zero: never.</summary>
    [Range(0, 168)]
    public int BackupHours { get; init; }

    /// <summary>Where a sensor on the same machine would keep its state, the station takes a folder within.</summary>
    public string StationStateDir => StateDir == DefaultStateDir() ? Path.Combine(StateDir, "station") : StateDir;

    /// <summary>The bed whose patient wears the clip.</summary>
    public string? OximeterBed => Oximeter is null ? null : Oximeter.Bed ?? Beds.Items[0].Id;

    public WardOptions ToWardOptions() =>
        new()
        {
            Beds = [.. Beds.Items.Select(bed => new BedPlan(bed.Id, bed.Zone, bed.Site) { Outline = bed.Outline })],
            AllFaces = Beds.Auto,
            Method = Method,
            Region = Region,
        };

    /// <summary>
    /// With <c>beds: auto</c>, only the first place can be an empty bed: the others hold nobody most of the time.
    /// And a passing face is not expected to show its chest.
    /// </summary>
    public AlarmDelays DelaysOf(BedSettings bed)
    {
        bool canBeEmpty = Alarms.BedEmpty && (!Beds.Auto || bed == Beds.Items[0]);
        return new AlarmDelays(
            Alarms.DelaySeconds,
            Alarms.NoReadingSeconds,
            Alarms.CameraLostSeconds,
            canBeEmpty ? Alarms.BedEmptySeconds : null
        )
        {
            NoBreathingSeconds = bed.NoBreathingSeconds ?? Alarms.NoBreathingSeconds,
            BreathingUnseenSeconds = Alarms.BreathingUnseen && !Beds.Auto ? Alarms.BreathingUnseenSeconds : null,
            AwayMinutes = bed.AwayMinutes,
        };
    }

    public BedAlarms NewAlarms(BedSettings bed) => new(bed.ToLimits(), DelaysOf(bed), bed.Site);

    /// <summary>Someone who tries the daemon from a shell cannot write to /var/lib.</summary>
    private static string DefaultStateDir() =>
        Environment.IsPrivilegedProcess
            ? "/var/lib/edgevitals"
            : Path.Combine(
                Environment.GetFolderPath(
                    Environment.SpecialFolder.UserProfile,
                    Environment.SpecialFolderOption.DoNotVerify
                ),
                ".local/state/edgevitals"
            );
}

internal sealed record AlarmSettings
{
    [Range(0, 120)]
    public int DelaySeconds { get; init; } = 10;

    [Range(BedSettings.LeastNoBreathingSeconds, BedSettings.MostNoBreathingSeconds)]
    public int NoBreathingSeconds { get; init; } = AlarmDelays.DefaultNoBreathingSeconds;

    [Range(5, 3600)]
    public int NoReadingSeconds { get; init; } = 60;

    public bool BreathingUnseen { get; init; } = true;

    [Range(60, 3600)]
    public int BreathingUnseenSeconds { get; init; } = AlarmDelays.DefaultBreathingUnseenSeconds;

    [Range(1, 600)]
    public int CameraLostSeconds { get; init; } = 10;

    public bool BedEmpty { get; init; }

    [Range(1, 86400)]
    public int BedEmptySeconds { get; init; } = 60;
}

internal sealed record OximeterSettings
{
    /// <summary>N of /dev/i2c-N.</summary>
    [Range(0, 255)]
    public int Bus { get; init; } = 1;

    /// <summary>Null: the only bed.</summary>
    public string? Bed { get; init; }

    public bool SwapLeds { get; init; }
}

/// <summary>Marks a setting that names a file or folder. A relative one lies beside the settings file.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FilePathAttribute : Attribute;
