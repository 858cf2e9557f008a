namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>Where one matrix lies among the weights. It has a row for each input.</summary>
internal readonly record struct WeightBlock(int Start, int Inputs, int Outputs)
{
    public int End => Start + (Inputs * Outputs);

    public Range Range => Start..End;

    public WeightBlock Next(int inputs, int outputs) => new(End, inputs, outputs);
}

/// <summary>The sizes of the network's layers, and the order of their weights.</summary>
internal static class NetworkLayout
{
    public const int WideUnits = 48,
        NarrowUnits = 32,
        NearUnits = 32,
        StateUnits = 32,
        VerdictUnits = 16;

    /// <summary>
    /// Each rate sees this many rates around it, so many apart: 6 a minute to each side, on the flanks of its line.
    /// </summary>
    public const int Taps = 3,
        TapSpacing = 3;

    /// <summary>Rows of zeros before and after the rates, for the taps and the drift to reach into.</summary>
    public const int Padding = Taps / 2 * TapSpacing;

    public static WeightBlock Wide { get; } = new(0, FeatureTable.Width, WideUnits);

    public static WeightBlock WideBias { get; } = Wide.Next(1, WideUnits);

    public static WeightBlock Narrow { get; } = WideBias.Next(WideUnits, NarrowUnits);

    public static WeightBlock NarrowBias { get; } = Narrow.Next(1, NarrowUnits);

    public static WeightBlock Near { get; } = NarrowBias.Next(Taps * NarrowUnits, NearUnits);

    public static WeightBlock NearBias { get; } = Near.Next(1, NearUnits);

    /// <summary>The three inputs of the gates. Each gives how far to move the state, and then where to.</summary>
    public static WeightBlock GatesFromNear { get; } = NearBias.Next(NearUnits, 2 * StateUnits);

    public static WeightBlock GatesFromState { get; } = GatesFromNear.Next(StateUnits, 2 * StateUnits);

    public static WeightBlock GatesFromStrongest { get; } = GatesFromState.Next(StateUnits, 2 * StateUnits);

    public static WeightBlock GatesBias { get; } = GatesFromStrongest.Next(1, 2 * StateUnits);

    public static WeightBlock Verdict { get; } = GatesBias.Next(StateUnits, VerdictUnits);

    public static WeightBlock VerdictBias { get; } = Verdict.Next(1, VerdictUnits);

    public static WeightBlock Score { get; } = VerdictBias.Next(1, VerdictUnits);

    /// <summary>The score of "no pulse", against which those of the rates are set.</summary>
    public static WeightBlock NoPulse { get; } = Score.Next(1, 1);

    public static int WeightCount => NoPulse.End;

    /// <summary>The rows of <see cref="Near"/> that belong to one tap.</summary>
    public static WeightBlock Tap(int tap) => new(Near.Start + (tap * NarrowUnits * NearUnits), NarrowUnits, NearUnits);
}
