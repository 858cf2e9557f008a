namespace EdgeVitals.Station.Storage;

/// <summary>
/// The time by which history last grew old, kept so that a station can doubt the clock that it starts with.
/// </summary>
internal sealed record RetentionMark(DateTimeOffset Time)
{
    public const string Key = "retention";

    /// <summary>It is stored again when it is this far out, which is well short of a leap.</summary>
    public static readonly TimeSpan Precision = TimeSpan.FromMinutes(10);
}

/// <summary>
/// The time by which history grows old. A clock that is set forward by mistake must not erase the week, so a leap
/// counts only after a day.
/// </summary>
/// <param name="start">
/// Where it stood when the station last ran. A long absence looks like a leap, and is treated as one.
/// </param>
internal sealed class RetentionClock(TimeProvider time, DateTimeOffset? start = null)
{
    private static readonly TimeSpan LeastLeap = TimeSpan.FromHours(1),
        Doubt = TimeSpan.FromDays(1);

    private DateTimeOffset _believed = start ?? time.GetUtcNow();
    private long _believedAt = time.GetTimestamp();

    public DateTimeOffset Now()
    {
        DateTimeOffset wall = time.GetUtcNow();
        TimeSpan elapsed = time.GetElapsedTime(_believedAt);
        if (wall - (_believed + elapsed) > LeastLeap && elapsed < Doubt)
        {
            return _believed + elapsed;
        }

        _believedAt = time.GetTimestamp();
        return _believed = wall;
    }
}
