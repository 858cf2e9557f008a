namespace EdgeVitals.Core.Signals;

/// <summary>The rates that are measured, and the window and filters that they are measured with.</summary>
internal sealed record RateBand
{
    public const int WindowSamples = 240;

    public required double SampleHz { get; init; }

    public required double MinBpm { get; init; }

    public required double MaxBpm { get; init; }

    /// <summary>The corners of the band-pass that is applied as the samples arrive.</summary>
    public required (double Low, double High) PassHz { get; init; }

    public required double DetrendHz { get; init; }

    public double WindowSeconds => WindowSamples / SampleHz;
}
