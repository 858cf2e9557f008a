using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.History;

/// <summary>How often a bed's alarm said that its patient had left it, and that someone was on the floor.</summary>
/// <param name="BedExits">Only those that were watched for. A fall out of bed may count as both.</param>
internal readonly record struct FallCounts(int BedExits, int Falls)
{
    public static FallCounts In(IEnumerable<AlarmEvent> events)
    {
        // A reminder has a cause of its own, and an acknowledgement is not active.
        string?[] causes = [.. events.Where(raised => raised.State == "active").Select(raised => raised.Cause)];
        return new FallCounts(causes.Count(cause => cause == "left_bed"), causes.Count(cause => cause == "on_floor"));
    }
}
