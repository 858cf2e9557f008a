namespace EdgeVitals.Devices.Recordings;

public enum TimeUnit
{
    Seconds,
    Milliseconds,
    Microseconds,
    Nanoseconds,
    Minutes,
    Hours,

    /// <summary>As spreadsheets count dates and times.</summary>
    Days,
    Frames,
}

/// <summary>What the user says about the times of a table.</summary>
/// <param name="Unit">Of times whose heading states none. In a table without times, each row lasts one.</param>
/// <param name="FramesPerSecond">For times that count frames.</param>
public readonly record struct TimeOptions(TimeUnit? Unit = null, double? FramesPerSecond = null)
{
    /// <summary>The unit that a word in lower case names, if any.</summary>
    public static TimeUnit? UnitNamed(string word) =>
        word switch
        {
            "s" or "sec" or "secs" or "second" or "seconds" => TimeUnit.Seconds,
            "ms" or "msec" or "millis" or "milliseconds" => TimeUnit.Milliseconds,
            "us" or "\u00B5s" or "\u03BCs" or "microseconds" => TimeUnit.Microseconds,
            "ns" or "nanoseconds" => TimeUnit.Nanoseconds,
            "min" or "minutes" => TimeUnit.Minutes,
            "h" or "hours" => TimeUnit.Hours,
            "days" => TimeUnit.Days,
            "frame" or "frames" => TimeUnit.Frames,
            _ => null,
        };
}
