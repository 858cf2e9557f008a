using System.Globalization;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>When a patient must not get up alone: never, always, or in some hours of the box's own time zone.</summary>
/// <param name="Text">As settings and payloads spell it: off, on, or such as 21:00-07:00.</param>
internal sealed record BedExit(string Text, TimeOnly? From = null, TimeOnly? To = null)
{
    public static BedExit Off { get; } = new("off");

    public static BedExit On { get; } = new("on");

    /// <exception cref="FormatException">Its message is the rest of a sentence that starts with the key.</exception>
    public static BedExit Parse(string text) =>
        text.ToLowerInvariant().Split(['-', '–'], StringSplitOptions.TrimEntries) switch
        {
            ["off" or "false"] => Off,
            ["on" or "true"] => On,
            [var start, var end] when Time(start) is { } from && Time(end) is { } to && from != to => new(
                $"{from:HH:mm}-{to:HH:mm}",
                from,
                to
            ),
            _ => throw new FormatException("must be off, on, or two different times of day such as 21:00-07:00"),
        };

    /// <param name="time">Null if it is not known. Any hours then count, so that a wrong clock misses no exit.</param>
    public bool IsOnAt(TimeOnly? time) =>
        From is { } from && To is { } to ? time?.IsBetween(from, to) ?? true : this == On;

    private static TimeOnly? Time(string text) =>
        text == "24:00" ? TimeOnly.MinValue
        : TimeOnly.TryParseExact(text, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly time)
            ? time
        : null;
}
