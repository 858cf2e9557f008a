using EdgeVitals.Core.Alarms;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Beds;

/// <summary>All that <c>set_limits</c> can change.</summary>
internal sealed record BedLimits(Profile Profile, AlarmLimits Limits, int NoBreathingSeconds)
{
    /// <summary>Null in what release 0.2.0 stored: the bed's setting then holds.</summary>
    public int? AwayMinutes { get; init; }

    /// <summary>Null in what release 0.2.0 stored, too.</summary>
    public string? BedExit { get; init; }

    public static BedLimits Of(BedInfo bed) =>
        new(bed.Profile, bed.Limits, bed.NoBreathingSeconds) { AwayMinutes = bed.AwayMinutes, BedExit = bed.BedExit };

    /// <exception cref="Core.InputException">A limit cannot be measured, or they are out of order.</exception>
    public BedLimits ChangedBy(CommandPayload command)
    {
        AlarmLimits start = command.Profile is { } profile ? AlarmLimits.Of(profile) : Limits;
        AlarmLimits limits = command.Limits?.Over(start) ?? start;
        var problems = new SettingsProblems();
        SettingsValidator.CheckLimits("limits", limits, problems);
        problems.ThrowIfAny("nothing was changed");
        return new BedLimits(command.Profile ?? Profile, limits, command.NoBreathingSeconds ?? NoBreathingSeconds)
        {
            AwayMinutes = command.AwayMinutes ?? AwayMinutes,
            BedExit = command.BedExit ?? BedExit,
        };
    }
}
