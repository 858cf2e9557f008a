namespace EdgeVitals.Station.Board;

/// <summary>
/// Learns from one bed's readings how its sensor's clock stands to the station's. The two need not agree.
/// </summary>
internal sealed class SensorClock(TimeSpan offset)
{
    /// <summary>After this many late readings in a row, it is the sensor's clock that was set back.</summary>
    private const int MaxLateReadings = 10;
    private static readonly TimeSpan Jitter = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Clocks this close count as agreeing, so that a message that is sent again is dated as it was before.
    /// </summary>
    private static readonly TimeSpan Agreement = TimeSpan.FromSeconds(1.5);

    /// <summary>A time further off than these comes from a clock that was not set.</summary>
    private static readonly TimeSpan MostAhead = TimeSpan.FromHours(1),
        MostBehind = TimeSpan.FromDays(365);

    private TimeSpan? _lead;
    private int _lateReadings;

    /// <summary>How far the sensor's clock is ahead.</summary>
    public TimeSpan Offset { get; private set; } = offset;

    /// <summary>Gives how late a reading is, by comparison with those before it.</summary>
    public TimeSpan Read(DateTimeOffset? bySensor, DateTimeOffset now)
    {
        TimeSpan lead = bySensor - now ?? _lead ?? Offset;
        TimeSpan lateBy = _lead - lead ?? TimeSpan.Zero;
        if (lateBy > Jitter && _lateReadings < MaxLateReadings)
        {
            _lateReadings++;
            return lateBy;
        }

        _lateReadings = 0;
        _lead = lead;
        if ((lead - Offset).Duration() > Agreement)
        {
            Offset = lead.Duration() > Agreement ? TimeSpan.FromSeconds(Math.Round(lead.TotalSeconds)) : TimeSpan.Zero;
        }

        return TimeSpan.Zero;
    }

    /// <summary>The same moment by the station's clock; null if that cannot be told.</summary>
    public DateTimeOffset? ToStation(DateTimeOffset bySensor, DateTimeOffset now)
    {
        TimeSpan age = now - bySensor + Offset;
        return age > -MostAhead && age < MostBehind ? now - age : null;
    }

    public TimeSpan Until(DateTimeOffset bySensor, DateTimeOffset now) => bySensor - now - Offset;
}
