using EdgeVitals.Core.Beds;

namespace EdgeVitals.Messages;

/// <summary>A minute of one bed, as the <c>trend</c> topic carries it.</summary>
public sealed record TrendPayload
{
    public int Schema { get; init; } = 1;

    public required string Id { get; init; }

    public required string Sensor { get; init; }

    public required string Bed { get; init; }

    /// <summary>The end of the minute.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>60, unless the daemon started or stopped, or the patient changed.</summary>
    public required int Seconds { get; init; }

    public required RateSpread Pulse { get; init; }

    public required RateSpread Breathing { get; init; }

    /// <summary>The commonest reason in the seconds without a pulse.</summary>
    [OmitWhenDefault]
    public VitalStatus? PulseGap { get; init; }

    [OmitWhenDefault]
    public VitalStatus? BreathingGap { get; init; }

    [OmitWhenDefault]
    public int? InBedSeconds { get; init; }

    [OmitWhenDefault]
    public int? EmptySeconds { get; init; }

    /// <summary>As in <see cref="BedInfo.Stay"/>.</summary>
    [OmitWhenDefault]
    public string? Stay { get; init; }

    [OmitWhenDefault]
    public bool Simulated { get; init; }
}

/// <param name="Coverage">The share of the seconds that had a number.</param>
public sealed record RateSpread(double? Min, double? Median, double? Max, double Coverage)
{
    public static RateSpread Of(IReadOnlyCollection<double?> seconds)
    {
        double[] rates = [.. seconds.OfType<double>().Order()];
        return rates.Length == 0
            ? new(null, null, null, 0)
            : new(
                rates[0],
                Math.Round((rates[rates.Length / 2] + rates[(rates.Length - 1) / 2]) / 2, 1),
                rates[^1],
                Math.Round((double)rates.Length / seconds.Count, 3)
            );
    }
}
