namespace EdgeVitals.Station.Storage;

/// <summary>The time by which history grows old. A clock that is set forward by mistake must not erase the week, so a leap counts only after a day.</summary>
internal sealed class RetentionClock(TimeProvider time)
{
    private static readonly TimeSpan LeastLeap = TimeSpan.FromHours(1), Doubt = TimeSpan.FromDays(1);

    private DateTimeOffset _believed = time.GetUtcNow();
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
