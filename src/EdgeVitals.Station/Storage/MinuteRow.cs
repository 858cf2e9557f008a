using EdgeVitals.Station.Records;
using Microsoft.Data.Sqlite;

namespace EdgeVitals.Station.Storage;

/// <summary>
/// A minute as a row. There are ten million for 1,000 beds, so rates are whole tenths and a GUID is its 16 bytes.
/// </summary>
internal static class MinuteRow
{
    public const string Columns = """
        time, id, seconds, pulse_min, pulse_median, pulse_max, pulse_coverage,
        breathing_min, breathing_median, breathing_max,
        breathing_coverage, pulse_gap, breathing_gap, in_bed_seconds, empty_seconds, stay, simulated
        """;

    private const double RateScale = 10,
        CoverageScale = 1000;

    /// <summary>In the order of <see cref="Columns"/>.</summary>
    public static object?[] Values(Minute minute) =>
        [
            minute.Time.ToUnixTimeMilliseconds(),
            Guid.TryParse(minute.Id, out Guid id) && $"{id}" == minute.Id ? id.ToByteArray() : minute.Id,
            minute.Seconds,
            .. Values(minute.Pulse),
            .. Values(minute.Breathing),
            minute.PulseGap,
            minute.BreathingGap,
            minute.InBedSeconds,
            minute.EmptySeconds,
            minute.Stay,
            minute.Simulated,
        ];

    public static Minute Read(SqliteDataReader row, string sensor, string bed)
    {
        string? Text(int column) => row.IsDBNull(column) ? null : row.GetString(column);
        int? Whole(int column) => row.IsDBNull(column) ? null : row.GetInt32(column);
        Spread SpreadAt(int first) =>
            new(
                Whole(first) / RateScale,
                Whole(first + 1) / RateScale,
                Whole(first + 2) / RateScale,
                row.GetInt32(first + 3) / CoverageScale
            );

        string id = row.GetValue(1) is byte[] bytes ? $"{new Guid(bytes)}" : row.GetString(1);
        return new Minute(
            DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(0)),
            SpreadAt(3),
            SpreadAt(7),
            id,
            row.GetInt32(2)
        )
        {
            Sensor = sensor,
            Bed = bed,
            PulseGap = Text(11),
            BreathingGap = Text(12),
            InBedSeconds = Whole(13),
            EmptySeconds = Whole(14),
            Stay = Text(15),
            Simulated = row.GetBoolean(16),
        };
    }

    private static object?[] Values(Spread spread) =>
        [
            Scaled(spread.Min, RateScale),
            Scaled(spread.Median, RateScale),
            Scaled(spread.Max, RateScale),
            Scaled(spread.Coverage, CoverageScale),
        ];

    private static int? Scaled(double? value, double scale) =>
        value is { } number ? (int)Math.Round(number * scale) : null;
}
