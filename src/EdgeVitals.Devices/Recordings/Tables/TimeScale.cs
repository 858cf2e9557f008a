using EdgeVitals.Core;
using EdgeVitals.Core.Agreement;

namespace EdgeVitals.Devices.Recordings.Tables;

/// <summary>Turns the plain numbers of a column of times into seconds.</summary>
/// <param name="Unit">
/// Null where nothing tells it: the numbers are then Unix times in the unit that their size shows, or seconds.
/// </param>
internal readonly record struct TimeScale(TimeUnit? Unit, double? SecondsPerUnit)
{
    public const double Day = 86400;

    /// <summary>
    /// Three years: a number of seconds above it counts from 1970, not from the start of a recording.
    /// </summary>
    public const double UnixTime = 1e8;

    /// <summary>How a refusal for rows that lie too far apart ends.</summary>
    public const string Advice =
        "if the times are milliseconds or frame numbers, give --time-unit or call their column t_ms or frame";

    /// <exception cref="InputException">The unit is frames, and their rate is not known.</exception>
    public static TimeScale Of(TimeUnit? unit, TimeOptions options, string fileName) =>
        new(
            unit,
            unit switch
            {
                null => null,
                TimeUnit.Seconds => 1,
                TimeUnit.Milliseconds => 1e-3,
                TimeUnit.Microseconds => 1e-6,
                TimeUnit.Nanoseconds => 1e-9,
                TimeUnit.Minutes => 60,
                TimeUnit.Hours => 3600,
                TimeUnit.Days => Day,
                _ => (1 / options.FramesPerSecond)
                    ?? throw new InputException($"{fileName}: its times count frames; give their rate with --fps"),
            }
        );

    /// <summary>
    /// Whether these are a spreadsheet's serial dates or times of day. As seconds they would come over 10,000 times a
    /// second, or, among the dates from 1970 to 2100, over 1,300 times.
    /// </summary>
    /// <param name="longestStepSeconds">How far apart the rows of such a table can be.</param>
    public static bool AreDays(double[] times, double longestStepSeconds)
    {
        double step = RateSeries.UsualStep([.. times.Order()]);
        bool areDates = times is [>= 25569 and < 73051, ..];
        return step > 0 && step * Day <= longestStepSeconds && step < (areDates ? 7.5e-4 : 0.9e-4);
    }

    public double Seconds(double number)
    {
        double seconds =
            number
            * (
                SecondsPerUnit
                ?? number switch
                {
                    > 1e17 => 1e-9,
                    > 1e14 => 1e-6,
                    > 1e11 => 1e-3,
                    _ => 1,
                }
            );
        // A spreadsheet keeps whole milliseconds, which its fractions of a day only come near.
        return Unit == TimeUnit.Days ? Math.Round(seconds, 3) : seconds;
    }

    /// <summary>Whether a time tells the time of day, not the time since the recording began.</summary>
    public bool IsAbsolute(double seconds) => Unit == TimeUnit.Days || seconds > UnixTime;
}
