using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Board;

/// <summary>
/// The last hour of one bed, for its tile. It is packed, since a thousand beds have sixty thousand minutes.
/// </summary>
internal sealed class TileTrend
{
    /// <summary>An hour, with room for the short minutes of a restart.</summary>
    private const int MaxMinutes = 70;

    private readonly Queue<Point> _points = new(MaxMinutes);

    /// <summary>False if it has that minute already, or the minute is too old to show.</summary>
    public bool Add(Minute minute, DateTimeOffset now)
    {
        long endMs = minute.Time.ToUnixTimeMilliseconds();
        if (minute.Time < now.AddMinutes(-MaxMinutes) || _points.Any(known => known.EndMs == endMs))
        {
            return false;
        }

        if (_points.Count == MaxMinutes)
        {
            _points.Dequeue();
        }

        _points.Enqueue(new Point(endMs, Tenths.Of(minute.Pulse), Tenths.Of(minute.Breathing)));
        return true;
    }

    public void Clear() => _points.Clear();

    /// <summary>As <see cref="BedRow.Trend"/> has them. They are unpacked from a copy, as they are read.</summary>
    public IEnumerable<double?[]> Rows(DateTimeOffset now) =>
        _points
            .ToArray()
            .OrderBy(point => point.EndMs)
            .Select(point =>
                (double?[])
                    [
                        Math.Round((now.ToUnixTimeMilliseconds() - point.EndMs) / 1000.0),
                        .. point.Pulse.Rates(),
                        .. point.Breathing.Rates(),
                    ]
            );

    private readonly record struct Point(long EndMs, Tenths Pulse, Tenths Breathing);

    private readonly record struct Tenths(short? Min, short? Median, short? Max)
    {
        public static Tenths Of(Spread spread) => new(Pack(spread.Min), Pack(spread.Median), Pack(spread.Max));

        public double?[] Rates() => [Min / 10.0, Median / 10.0, Max / 10.0];

        private static short? Pack(double? bpm) => (short?)((10 * bpm) + 0.5);
    }
}
