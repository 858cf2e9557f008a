using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse.Judging;
using static EdgeVitals.Core.Pulse.Judging.NetworkLayout;
using static EdgeVitals.Core.Pulse.Judging.RateNetwork;

namespace EdgeVitals.Training.Learning;

/// <summary>
/// The gradient of the cross-entropy of <see cref="RateNetwork"/>'s chances, back through the seconds of an episode.
/// </summary>
internal sealed class Backpropagation(float[] weights)
{
    /// <summary>
    /// The true rate is shared among the nearest rates by a bell of this deviation, whose mean keeps its fraction.
    /// </summary>
    private const double TargetBpm = 1.2;

    /// <summary>The loss's slope with respect to each activation.</summary>
    private readonly Activations _slopes = new();
    private readonly float[] _transposed = new float[WeightCount];

    /// <summary>Sums over the calls to <see cref="Add"/> since <see cref="Start"/>.</summary>
    public float[] Gradient { get; } = new float[WeightCount];

    /// <summary>Call whenever the weights have changed.</summary>
    public void Start()
    {
        Array.Clear(Gradient);
        foreach (
            WeightBlock block in Enumerable
                .Range(0, Taps)
                .Select(Tap)
                .Concat([Narrow, GatesFromNear, GatesFromState, Verdict])
        )
        {
            for (int i = 0; i < block.Inputs * block.Outputs; i++)
            {
                _transposed[block.Start + (i % block.Outputs * block.Inputs) + (i / block.Outputs)] = weights[
                    block.Start + i
                ];
            }
        }
    }

    /// <param name="seconds">The network's work on an episode.</param>
    /// <returns>The sum of the seconds' losses.</returns>
    public double Add(IReadOnlyList<Activations> seconds, IReadOnlyList<double> trueBpm, float noPulseWeight)
    {
        double loss = 0;
        _slopes.State.Clear();
        for (int second = trueBpm.Count - 1; second >= 0; second--)
        {
            Activations now = seconds[second];
            loss += ThroughScores(now, trueBpm[second], trueBpm[second] == 0 ? noPulseWeight : 1);
            Through(Verdict, VerdictBias, _slopes.Verdict, now.State, _slopes.State);
            ThroughGates(now);
            ThroughFeatures(now);
            _slopes.Carried.CopyTo(_slopes.State);
            Drift(_slopes.PaddedState, _slopes.Carried);
            _slopes.Carried.CopyTo(_slopes.State);
        }

        return loss;
    }

    private static void FillTarget(double trueBpm, Span<float> target)
    {
        target.Clear();
        if (trueBpm < RateGrid.Bpm(0) - 1 || trueBpm > RateGrid.Bpm(RateGrid.Count - 1) + 1)
        {
            target[^1] = 1;
            return;
        }

        for (int rate = 0; rate < RateGrid.Count; rate++)
        {
            double distance = (RateGrid.Bpm(rate) - trueBpm) / TargetBpm;
            target[rate] = Math.Abs(distance) < 5 ? (float)Math.Exp(-distance * distance / 2) : 0;
        }

        Vectors.Scale(target, 1 / Vectors.Sum(target));
    }

    private static void KeepWhereActive(Span<float> slopes, Span<float> activations)
    {
        Span<Vector<float>> slope = Lanes(slopes),
            active = Lanes(activations);
        for (int i = 0; i < slope.Length; i++)
        {
            slope[i] = Vector.ConditionalSelect(
                Vector.GreaterThan(active[i], Vector<float>.Zero),
                slope[i],
                Vector<float>.Zero
            );
        }
    }

    private static void AddRows(Span<float> sum, Span<float> rows)
    {
        Span<Vector<float>> total = Lanes(sum),
            values = Lanes(rows);
        for (int unit = 0; unit < total.Length; unit++)
        {
            Vector<float> column = default;
            for (int i = unit; i < values.Length; i += total.Length)
            {
                column += values[i];
            }

            total[unit] += column;
        }
    }

    /// <summary>The slope of x / sqrt(1 + x^2), from its value.</summary>
    private static Vector<float> GateSlope(Vector<float> gate)
    {
        Vector<float> rest = Vector.MaxNative(Vector<float>.One - (gate * gate), Vector<float>.Zero);
        return rest * Vector.SquareRoot(rest);
    }

    private double ThroughScores(Activations now, double trueBpm, float weight)
    {
        Span<float> target = _slopes.Chances;
        FillTarget(trueBpm, target);
        double loss = 0;
        for (int rate = 0; rate <= RateGrid.Count; rate++)
        {
            loss -= target[rate] > 0 ? target[rate] * Math.Log(now.Chances[rate]) : 0;
            float slope = weight * Reach * (now.Chances[rate] - target[rate]);
            if (rate == RateGrid.Count)
            {
                Gradient[NoPulse.Start] += slope;
                break;
            }

            Vectors.Mix(Gradient.AsSpan(Score.Range), 1, now.Verdict.AsSpan(rate * VerdictUnits), slope);
            Vectors.Mix(
                _slopes.Verdict.AsSpan(rate * VerdictUnits, VerdictUnits),
                0,
                weights.AsSpan(Score.Range),
                slope
            );
        }

        KeepWhereActive(_slopes.Verdict, now.Verdict);
        return weight * loss;
    }

    /// <summary>Adds a layer's part of the gradient, and of the slopes of its inputs unless those are empty.</summary>
    private void Through(
        WeightBlock matrix,
        WeightBlock? bias,
        Span<float> slopes,
        Span<float> inputs,
        Span<float> inputSlopes
    )
    {
        MatrixProduct.AddTransposed(Gradient.AsSpan(matrix.Range), inputs, slopes, matrix.Outputs);
        if (bias is { } block)
        {
            AddRows(Gradient.AsSpan(block.Range), slopes);
        }

        if (!inputSlopes.IsEmpty)
        {
            MatrixProduct.Add(inputSlopes, slopes, _transposed.AsSpan(matrix.Range), matrix.Inputs);
        }
    }

    private void ThroughGates(Activations now)
    {
        Span<Vector<float>> gates = Lanes(now.Gates),
            carried = Lanes(now.Carried);
        Span<Vector<float>> stateSlope = Lanes(_slopes.State);
        Span<Vector<float>> gateSlope = Lanes(_slopes.Gates),
            carriedSlope = Lanes(_slopes.Carried);
        int row = StateUnits / Vector<float>.Count;
        for (int first = 0; first < carried.Length; first += row)
        {
            for (int i = first, gate = 2 * first; i < first + row; i++, gate++)
            {
                Vector<float> opening = Opening(gates[gate]),
                    move = (gates[gate + row] * Reach) - carried[i];
                gateSlope[gate] = stateSlope[i] * move * ((1 - LeastGate) / 2) * GateSlope(gates[gate]);
                gateSlope[gate + row] = stateSlope[i] * opening * Reach * GateSlope(gates[gate + row]);
                carriedSlope[i] = stateSlope[i] * (Vector<float>.One - opening);
            }
        }

        Array.Clear(_slopes.Near);
        Through(GatesFromNear, null, _slopes.Gates, now.Near, _slopes.Near);
        Through(GatesFromState, null, _slopes.Gates, now.Carried, _slopes.Carried);
        Span<float> shared = stackalloc float[2 * StateUnits];
        AddRows(shared, _slopes.Gates);
        Vectors.Mix(Gradient.AsSpan(GatesBias.Range), 1, shared, 1);
        for (int unit = 0; unit < StateUnits; unit++)
        {
            int start = GatesFromStrongest.Start + (unit * shared.Length),
                strongest = unit;
            Vectors.Mix(Gradient.AsSpan(start, shared.Length), 1, shared, now.Strongest[unit]);
            while (now.Carried[strongest] < now.Strongest[unit])
            {
                strongest += StateUnits;
            }

            _slopes.Carried[strongest] += Vectors.Dot(shared, weights.AsSpan(start));
        }
    }

    private void ThroughFeatures(Activations now)
    {
        KeepWhereActive(_slopes.Near, now.Near);
        Array.Clear(_slopes.PaddedNarrow);
        for (int tap = 0; tap < Taps; tap++)
        {
            Through(Tap(tap), tap == 0 ? NearBias : null, _slopes.Near, now.NarrowAt(tap), _slopes.NarrowAt(tap));
        }

        KeepWhereActive(_slopes.Narrow, now.Narrow);
        Array.Clear(_slopes.Wide);
        Through(Narrow, NarrowBias, _slopes.Narrow, now.Wide, _slopes.Wide);
        KeepWhereActive(_slopes.Wide, now.Wide);
        Through(Wide, WideBias, _slopes.Wide, now.Features, []);
    }
}
