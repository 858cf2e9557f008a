using static EdgeVitals.Core.Pulse.Judging.NetworkLayout;

namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>
/// What the network works out in one second, layer by layer, with a row for each rate. Training keeps one for each
/// second.
/// </summary>
internal sealed class Activations
{
    private const int PaddedRates = RateGrid.Count + (2 * Padding);

    public float[] Features { get; } = new float[RateGrid.Count * FeatureTable.Width];

    public float[] Wide { get; } = new float[RateGrid.Count * WideUnits];

    public float[] PaddedNarrow { get; } = new float[PaddedRates * NarrowUnits];

    public float[] Near { get; } = new float[RateGrid.Count * NearUnits];

    /// <summary>The last second's state, after it has drifted.</summary>
    public float[] Carried { get; } = new float[RateGrid.Count * StateUnits];

    /// <summary>Each carried unit's largest value at any rate, through which the rates compete.</summary>
    public float[] Strongest { get; } = new float[StateUnits];

    /// <summary>From -1 to 1.</summary>
    public float[] Gates { get; } = new float[RateGrid.Count * 2 * StateUnits];

    public float[] PaddedState { get; } = new float[PaddedRates * StateUnits];

    public float[] Verdict { get; } = new float[RateGrid.Count * VerdictUnits];

    /// <summary>The chance of each rate, and last that of no pulse.</summary>
    public float[] Chances { get; } = new float[RateGrid.Count + 1];

    public Span<float> Narrow => NarrowAt(Taps / 2);

    public Span<float> State => PaddedState.AsSpan(Padding * StateUnits, RateGrid.Count * StateUnits);

    /// <summary>The narrow layer as each rate sees it through one tap.</summary>
    public Span<float> NarrowAt(int tap) =>
        PaddedNarrow.AsSpan(tap * TapSpacing * NarrowUnits, RateGrid.Count * NarrowUnits);
}
