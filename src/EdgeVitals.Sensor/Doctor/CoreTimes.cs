using System.Globalization;

namespace EdgeVitals.Sensor.Doctor;

/// <summary>The whole machine's CPU time, which unlike our own includes the decoder and every other program.</summary>
internal readonly record struct CoreTimes(long Idle, long Total)
{
    private const string Source = "/proc/stat";

    public static CoreTimes? Read()
    {
        if (!File.Exists(Source))
        {
            return null;
        }

        // user, nice, system, idle, waiting for I/O, interrupts, soft interrupts, stolen.
        string[] fields = File.ReadLines(Source).First().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        long[] ticks = [.. fields[1..9].Select(field => long.Parse(field, CultureInfo.InvariantCulture))];
        return new CoreTimes(ticks[3] + ticks[4], ticks.Sum());
    }

    public double? IdleShareSince(CoreTimes? earlier) =>
        earlier is { } then && Total > then.Total ? (double)(Idle - then.Idle) / (Total - then.Total) : null;
}
