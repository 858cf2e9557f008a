using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.Board;

/// <summary>
/// Learns from one bed's readings how its sensor's clock stands to the station's. The two need not agree. A reading
/// has a time of day and a count of seconds: a delay sets both back, and setting a clock only the first.
/// </summary>
internal sealed class SensorClock(TimeSpan offset, TimeProvider time)
{
    /// <summary>A time service may slow a clock by up to this share, to correct it.</summary>
    private const double MostSlew = 0.1;

    /// <summary>Two clocks that are left alone part by less than this share.</summary>
    private const double MostDrift = 0.001;

    private static readonly TimeSpan Jitter = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Clocks this close count as agreeing, so that a message that is sent again is dated as it was before.
    /// </summary>
    private static readonly TimeSpan Agreement = TimeSpan.FromSeconds(1.5);

    /// <summary>Nothing that has arrived can be dated further ahead than this.</summary>
    private static readonly TimeSpan MostAhead = TimeSpan.FromMinutes(1);

    /// <summary>A time further back than this comes from a clock that was not set.</summary>
    private static readonly TimeSpan MostBehind = TimeSpan.FromDays(365);

    private Mark? _timely;
    private TimeSpan? _offsetBeforeStep;

    /// <summary>How far the sensor's clock is ahead.</summary>
    public TimeSpan Offset { get; private set; } = offset;

    /// <summary>What the sensor's clock shows now.</summary>
    public DateTimeOffset Now => time.GetUtcNow() + (_timely?.Lead ?? Offset);

    /// <summary>Gives how late a reading is, by comparison with the last that was on time.</summary>
    public TimeSpan Read(Vitals reading)
    {
        if (reading.Time is not { } taken)
        {
            return TimeSpan.Zero;
        }

        var mark = new Mark(reading.Run, reading.T, taken - time.GetUtcNow(), time.GetTimestamp(), TimeSpan.Zero);
        if (_timely is { } last && mark.Continues(last))
        {
            TimeSpan passed = time.GetElapsedTime(last.At, mark.At);
            TimeSpan byClock = last.Lead - mark.Lead;
            TimeSpan byCount = passed - TimeSpan.FromSeconds((double)mark.T!.Value - last.T!.Value);
            TimeSpan lateBy = last.LateBy + (byClock < byCount ? byClock : byCount);
            if (lateBy > Jitter + (passed * MostDrift))
            {
                return lateBy;
            }

            // Small delays are carried forward, so that one that grows slowly is noticed too.
            mark = mark with { LateBy = TimeSpan.FromTicks(Math.Max(0, (lateBy - (passed * MostSlew)).Ticks)) };
        }

        _timely = mark;
        Learn(mark.Lead);
        return TimeSpan.Zero;
    }

    /// <summary>The same moment by the station's clock; null if that cannot be told.</summary>
    public DateTimeOffset? ToStation(DateTimeOffset bySensor)
    {
        static bool IsWithin(TimeSpan? age, TimeSpan most) => age > -MostAhead && age < most;
        DateTimeOffset now = time.GetUtcNow();
        TimeSpan age = now - bySensor + Offset;
        TimeSpan? ageBeforeStep = now - bySensor + _offsetBeforeStep;
        if (!IsWithin(age, StationStore.Kept) && IsWithin(ageBeforeStep, StationStore.Kept))
        {
            return now - ageBeforeStep;
        }

        return IsWithin(age, MostBehind) ? now - age : null;
    }

    public TimeSpan Until(DateTimeOffset bySensor) => bySensor - time.GetUtcNow() - Offset;

    private void Learn(TimeSpan lead)
    {
        if ((lead - Offset).Duration() > Agreement)
        {
            _offsetBeforeStep = Offset;
            Offset = lead.Duration() > Agreement ? TimeSpan.FromSeconds(Math.Round(lead.TotalSeconds)) : TimeSpan.Zero;
        }
    }

    private sealed record Mark(string? Run, uint? T, TimeSpan Lead, long At, TimeSpan LateBy)
    {
        /// <summary>A sensor of version 0.1 names no run, and shows a restart by counting from zero again.</summary>
        public bool Continues(Mark last) =>
            T is not null && last.T is not null && Run == last.Run && (Run is not null || T >= last.T);
    }
}
