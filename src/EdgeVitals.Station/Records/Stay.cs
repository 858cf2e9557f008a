namespace EdgeVitals.Station.Records;

/// <summary>
/// A bed's time between two changes of patient. A sensor names it in what it sends; what names none is told apart by
/// its time.
/// </summary>
/// <param name="Began">When the station learnt of it.</param>
internal sealed record Stay(string? Id, DateTimeOffset Began)
{
    /// <summary>
    /// The last patient's closing minute can be dated this long after the change, since two clocks are involved.
    /// </summary>
    private static readonly TimeSpan ClockSlack = TimeSpan.FromSeconds(2);

    public static Stay Unknown { get; } = new(null, DateTimeOffset.UnixEpoch);

    /// <summary>The names that the stay had before its sensor lost it, and a nurse put it back.</summary>
    public IReadOnlyList<string> EarlierIds { get; init; } = [];

    public bool IsUnknown() => Id is null && Began == Unknown.Began;

    public bool Holds(Minute minute) => Holds(minute.Stay, minute.Time - ClockSlack);

    public bool Holds(LogEntry entry) => Holds(entry.Event?.Stay, entry.Time);

    /// <summary>
    /// Times are stored to the millisecond, and an admission can be logged within the one in which its stay began.
    /// </summary>
    private bool Holds(string? id, DateTimeOffset time) =>
        id is not null && Id is not null
            ? id == Id || EarlierIds.Contains(id)
            : time.ToUnixTimeMilliseconds() >= Began.ToUnixTimeMilliseconds();
}
