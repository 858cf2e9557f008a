using System.ComponentModel.DataAnnotations;
using EdgeVitals.Core;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Messages;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>The <c>beds</c> setting: a list, or <c>auto</c> for a reading per tracked face.</summary>
internal sealed record BedList(IReadOnlyList<BedSettings> Items, bool Auto = false)
{
    public static BedList AllFaces { get; } =
        new(
            [.. Enumerable.Range(1, WardOptions.MaxBeds).Select(n => new BedSettings { Id = $"face-{n}" })],
            Auto: true
        );

    /// <summary>The bed that a command line names, or the only one.</summary>
    /// <exception cref="InputException">There is no such bed, or there are several and none was named.</exception>
    public string Choose(string? id) =>
        (id is null && Items.Count == 1 ? Items[0] : Items.FirstOrDefault(bed => bed.Id == id))?.Id
        ?? throw new InputException($"--bed must be one of {string.Join(", ", Items.Select(bed => bed.Id))}");
}

internal sealed record BedSettings
{
    public const int LeastNoBreathingSeconds = 10,
        MostNoBreathingSeconds = 300;

    public const int MostAwayMinutes = 1440;

    public string Id { get; init; } = BedPlan.DefaultId;

    public Zone Zone { get; init; } = Zone.Whole;

    /// <summary>The mattress. Null: the whole zone.</summary>
    public IReadOnlyList<Corner>? Outline { get; init; }

    public Site Site { get; init; }

    public Profile Profile { get; init; }

    public LimitsSettings Limits { get; init; } = new();

    /// <summary>Null: that of <c>alarms</c>.</summary>
    [Range(LeastNoBreathingSeconds, MostNoBreathingSeconds)]
    public int? NoBreathingSeconds { get; init; }

    [Range(1, MostAwayMinutes)]
    public int AwayMinutes { get; init; } = AlarmDelays.DefaultAwayMinutes;

    public BedExit BedExit { get; init; } = BedExit.Off;

    /// <summary>The profile's limits, with this bed's own in their place.</summary>
    public AlarmLimits ToLimits() => Limits.Over(AlarmLimits.Of(Profile));
}
