namespace EdgeVitals.Sensor.Outbox;

/// <summary>How many messages were given up, of each kind.</summary>
internal readonly record struct Shed(long Events, long Routine)
{
    public long Total => Events + Routine;
}

/// <summary>
/// How much the outbox holds. It counts messages and not their age, because a box's clock can step by years.
/// </summary>
/// <param name="Routine">The most trends and observations.</param>
/// <param name="Total">The most messages of all kinds. Events are shed only when nothing else is left.</param>
internal readonly record struct OutboxCapacity(long Routine, long Total)
{
    private const int MinutesInAWeek = 7 * 24 * 60;

    /// <summary>An event every six seconds for a week: about 35 MB.</summary>
    private const int RoomForEvents = 100_000;

    /// <summary>While the disk refuses writes: a few megabytes.</summary>
    public static OutboxCapacity InMemory => new(2_000, 4_000);

    public static OutboxCapacity SevenDays(int messagesPerMinute) =>
        new(messagesPerMinute * MinutesInAWeek, (messagesPerMinute * MinutesInAWeek) + RoomForEvents);

    public Shed Excess(long events, long routine) =>
        new(
            Math.Max(0, events - Total),
            Math.Clamp(Math.Max(routine - Routine, events + routine - Total), 0, Math.Max(0, routine))
        );
}
