namespace EdgeVitals.Core.Alarms;

/// <summary>The age group that a bed's default limits are chosen for.</summary>
public enum Profile
{
    Adult,
    Child,
    Infant,
    Newborn,
}

/// <summary>
/// The rates, per minute, at which one alarm is raised at each priority. A rate equal to a limit is past it; null is no
/// limit.
/// </summary>
public readonly record struct Limit(double? Medium, double? High);

/// <summary>The limits of one bed's four physiological alarms.</summary>
public sealed record AlarmLimits(Limit PulseLow, Limit PulseHigh, Limit BreathingLow, Limit BreathingHigh)
{
    /// <summary>
    /// Adults: NEWS2's three-point bands are high priority and its two-point bands medium; it has no two-point band for
    /// slow rates. The others are starting points for a clinician to review: medium lies just outside the usual resting
    /// range.
    /// </summary>
    public static AlarmLimits Of(Profile profile) =>
        profile switch
        {
            Profile.Adult => new(new(null, 40), new(111, 131), new(null, 8), new(21, 25)),
            Profile.Child => new(new(59, 50), new(131, 160), new(14, 10), new(35, 45)),
            Profile.Infant => new(new(79, 65), new(161, 190), new(22, 15), new(55, 65)),
            _ => new(new(69, 60), new(191, 210), new(25, 20), new(61, 68)),
        };
}
