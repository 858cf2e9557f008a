using System.Numerics;
using System.Runtime.InteropServices;
using EdgeVitals.Core.Imaging;
using static EdgeVitals.Core.Pulse.Judging.NetworkLayout;

namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>
/// A small recurrent network that gives the chance of each rate, and of no pulse. Every rate goes through the same
/// weights: its own features, then those of its neighbours, then a gated memory of the seconds before.
/// </summary>
internal static class RateNetwork
{
    /// <summary>
    /// A gate moves the state by at least this share each second, so that a night's memory is no longer than that of
    /// training.
    /// </summary>
    public const float LeastGate = 0.04f;

    /// <summary>
    /// The state stays within this, and scores are multiplied by it, so that modest weights can reach long odds.
    /// </summary>
    public const float Reach = 3;

    /// <summary>
    /// The shares of each unit that drift one and two rates to each side in a second: none for the first unit, most for
    /// the last.
    /// </summary>
    private static readonly float[] NearDrift =
    [
        .. Enumerable.Range(0, StateUnits).Select(unit => 0.25f * Math.Min(1, unit / 20f)),
    ];
    private static readonly float[] FarDrift =
    [
        .. Enumerable.Range(0, StateUnits).Select(unit => 0.15f * Math.Max(0, (unit - 16) / 15f)),
    ];

    /// <summary>
    /// From the features in <paramref name="now"/> to its chances. <paramref name="before"/> may be the same object.
    /// </summary>
    public static void Step(ReadOnlySpan<float> weights, Activations before, Activations now)
    {
        Layer(now.Wide, now.Features, weights[Wide.Range], weights[WideBias.Range]);
        Layer(now.Narrow, now.Wide, weights[Narrow.Range], weights[NarrowBias.Range]);
        Repeat(weights[NearBias.Range], now.Near);
        for (int tap = 0; tap < Taps; tap++)
        {
            MatrixProduct.Add(now.Near, now.NarrowAt(tap), weights[Tap(tap).Range], NearUnits);
        }

        Rectify(now.Near);
        Drift(before.PaddedState, now.Carried);
        OpenGates(weights, now);
        MoveState(now);
        Layer(now.Verdict, now.State, weights[Verdict.Range], weights[VerdictBias.Range]);
        FindChances(weights, now);
    }

    /// <summary>
    /// Spreads a state to the neighbouring rates, as a heart's rate may have moved. It is its own transpose.
    /// </summary>
    public static void Drift(ReadOnlySpan<float> paddedState, Span<float> drifted)
    {
        ReadOnlySpan<Vector<float>> state = Lanes(paddedState),
            near = Lanes(NearDrift),
            far = Lanes(FarDrift);
        Span<Vector<float>> target = Lanes(drifted);
        int row = near.Length;
        for (int unit = 0; unit < row; unit++)
        {
            Vector<float> kept = Vector<float>.One - (2 * (near[unit] + far[unit]));
            for (int i = unit, at = unit + (Padding * row); i < target.Length; i += row, at += row)
            {
                target[i] =
                    (kept * state[at])
                    + (near[unit] * (state[at - row] + state[at + row]))
                    + (far[unit] * (state[at - (2 * row)] + state[at + (2 * row)]));
            }
        }
    }

    /// <summary>How far a gate of -1 to 1 moves the state.</summary>
    public static Vector<float> Opening(Vector<float> gate) =>
        (gate * ((1 - LeastGate) / 2)) + new Vector<float>((1 + LeastGate) / 2);

    public static Span<Vector<float>> Lanes(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    public static Span<Vector<float>> Lanes(float[] values) => Lanes(values.AsSpan());

    public static ReadOnlySpan<Vector<float>> Lanes(ReadOnlySpan<float> values) =>
        MemoryMarshal.Cast<float, Vector<float>>(values);

    private static void Layer(
        Span<float> outputs,
        ReadOnlySpan<float> inputs,
        ReadOnlySpan<float> matrix,
        ReadOnlySpan<float> bias
    )
    {
        Repeat(bias, outputs);
        MatrixProduct.Add(outputs, inputs, matrix, bias.Length);
        Rectify(outputs);
    }

    private static void Repeat(ReadOnlySpan<float> row, Span<float> rows)
    {
        row.CopyTo(rows);
        for (int filled = row.Length; filled < rows.Length; filled *= 2)
        {
            rows[..Math.Min(filled, rows.Length - filled)].CopyTo(rows[filled..]);
        }
    }

    private static void Rectify(Span<float> values)
    {
        foreach (ref Vector<float> lanes in Lanes(values))
        {
            lanes = Vector.MaxNative(lanes, Vector<float>.Zero);
        }
    }

    private static void OpenGates(ReadOnlySpan<float> weights, Activations now)
    {
        Span<Vector<float>> carried = Lanes(now.Carried),
            strongest = Lanes(now.Strongest);
        for (int unit = 0; unit < strongest.Length; unit++)
        {
            Vector<float> most = carried[unit];
            for (int i = unit; i < carried.Length; i += strongest.Length)
            {
                most = Vector.MaxNative(most, carried[i]);
            }

            strongest[unit] = most;
        }

        Span<float> shared = stackalloc float[2 * StateUnits];
        weights[GatesBias.Range].CopyTo(shared);
        for (int unit = 0; unit < StateUnits; unit++)
        {
            Vectors.Mix(shared, 1, weights[(GatesFromStrongest.Start + (unit * shared.Length))..], now.Strongest[unit]);
        }

        Repeat(shared, now.Gates);
        MatrixProduct.Add(now.Gates, now.Near, weights[GatesFromNear.Range], shared.Length);
        MatrixProduct.Add(now.Gates, now.Carried, weights[GatesFromState.Range], shared.Length);
        foreach (ref Vector<float> gate in Lanes(now.Gates))
        {
            gate /= Vector.SquareRoot(Vector<float>.One + (gate * gate));
        }
    }

    private static void MoveState(Activations now)
    {
        Span<Vector<float>> gates = Lanes(now.Gates),
            carried = Lanes(now.Carried),
            state = Lanes(now.State);
        int row = StateUnits / Vector<float>.Count;
        for (int first = 0; first < state.Length; first += row)
        {
            for (int i = first, gate = 2 * first; i < first + row; i++, gate++)
            {
                state[i] = carried[i] + (Opening(gates[gate]) * ((gates[gate + row] * Reach) - carried[i]));
            }
        }
    }

    private static void FindChances(ReadOnlySpan<float> weights, Activations now)
    {
        // Odds longer than this count as this, which keeps clear of the slow numbers near zero.
        const float LongestLogOdds = 30;
        float[] chances = now.Chances;
        float highest = chances[^1] = Reach * weights[NoPulse.Start];
        for (int rate = 0; rate < RateGrid.Count; rate++)
        {
            chances[rate] = Reach * Vectors.Dot(weights[Score.Range], now.Verdict.AsSpan(rate * VerdictUnits));
            highest = Math.Max(highest, chances[rate]);
        }

        foreach (ref float chance in chances.AsSpan())
        {
            chance = MathF.Exp(Math.Max(chance - highest, -LongestLogOdds));
        }

        Vectors.Scale(chances, 1 / Vectors.Sum(chances));
    }
}
