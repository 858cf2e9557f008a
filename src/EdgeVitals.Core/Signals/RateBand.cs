namespace EdgeVitals.Core.Signals;

/// <summary>
/// The time scale of one vital sign. Every window holds the same number of samples and every spectrum the same number of bins,
/// so that pulse and breathing share their analysis and differ only in how long a sample lasts.
/// </summary>
internal sealed record RateBand
{
    public const int WindowSamples = 240;

    /// <summary>The spectrum reaches twice the highest rate, so that each rate has noise on both sides and a harmonic.</summary>
    public const int Bins = 480;

    public required double SampleHz { get; init; }

    public required double MinBpm { get; init; }

    public required double MaxBpm { get; init; }

    /// <summary>Below this the filters have left too little to estimate noise from.</summary>
    public double LowestNoiseBpm { get; init; }

    /// <summary>The power of the rate that noise is taken to fall by; null to fit its slope to each spectrum.</summary>
    public double? NoiseSlope { get; init; }

    /// <summary>The corners of the band-pass that is applied as the samples arrive.</summary>
    public required (double Low, double High) PassHz { get; init; }

    public required double DetrendHz { get; init; }

    /// <summary>How far the true rate drifts in a second, as a standard deviation: a fixed part and a share of the rate.</summary>
    public (double Bpm, double Share) Wander { get; init; }

    /// <summary>How far from the truth a number is still right: the larger of a fixed part and a share of the rate.</summary>
    public (double Bpm, double Share) Tolerance { get; init; }

    /// <summary>The furthest that two numbers in a row may lie apart.</summary>
    public double MaxJumpBpm { get; init; }

    /// <summary>A window resolves 7.5 bins.</summary>
    public double BinBpm => 60 / WindowSeconds / 7.5;

    public double WindowSeconds => WindowSamples / SampleHz;

    /// <summary>The bins that are searched run a little past the band, so that a peak on its edge is still a peak.</summary>
    public int FirstBin => (int)Math.Round(MinBpm / BinBpm) - 2;

    public int LastBin => (int)Math.Round(MaxBpm / BinBpm) + 2;

    public double ToleranceBins(double bin) => Math.Max(Tolerance.Bpm / BinBpm, Tolerance.Share * bin);
}
