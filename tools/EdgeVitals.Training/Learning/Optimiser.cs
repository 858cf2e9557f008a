using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse.Judging;
using EdgeVitals.Training.Generating;
using MathNet.Numerics.LinearAlgebra;
using static EdgeVitals.Core.Pulse.Judging.NetworkLayout;

namespace EdgeVitals.Training.Learning;

/// <summary>
/// Moves the weights down a gradient. A matrix moves along its momentum with the singular values evened out (the Muon
/// rule), which spends a short training on the rare directions too. Biases and the last layer move by Adam's rule.
/// </summary>
internal sealed class Optimiser(float[] weights)
{
    private const float Momentum = 0.93f,
        SquareMemory = 0.99f,
        Decay = 0.03f;

    /// <summary>A matrix's step has about this size in each weight, as Adam's does, times the learning rate.</summary>
    private const float StepSize = 0.25f;

    private static readonly WeightBlock[] Matrices =
    [
        Wide,
        Narrow,
        Near,
        GatesFromNear,
        GatesFromState,
        GatesFromStrongest,
        Verdict,
    ];
    private static readonly WeightBlock[] Rows =
    [
        WideBias,
        NarrowBias,
        NearBias,
        GatesBias,
        VerdictBias,
        Score,
        NoPulse,
    ];

    private readonly float[] _momentum = new float[WeightCount],
        _square = new float[WeightCount];
    private int _steps;

    public static float[] FirstWeights(Dice dice)
    {
        float[] first = new float[WeightCount];
        foreach (WeightBlock block in Matrices)
        {
            bool isRecurrent = block == GatesFromState || block == GatesFromStrongest;
            Vectors.Mix(
                first.AsSpan(block.Range),
                0,
                dice.Noise(WeightCount),
                (isRecurrent ? 0.2f : 1) / MathF.Sqrt(block.Inputs)
            );
        }

        // The gates start mostly shut, and "no pulse" as likely as all of the rates together.
        Vectors.Mix(first.AsSpan(Score.Range), 0, dice.Noise(VerdictUnits), 0.15f);
        first.AsSpan(GatesBias.Start, StateUnits).Fill(-0.7f);
        first[NoPulse.Start] = MathF.Log(RateGrid.Count) / RateNetwork.Reach;
        return first;
    }

    /// <param name="gradient">
    /// Of the mean loss. One that is longer than 1 is shortened, so that no odd batch can undo much.
    /// </param>
    public void Step(float[] gradient, float learningRate)
    {
        _steps++;
        Vectors.Scale(gradient, 1 / Math.Max(1, MathF.Sqrt(Vectors.Dot(gradient, gradient))));
        Vectors.Mix(_momentum, Momentum, gradient, 1 - Momentum);
        foreach (WeightBlock block in Matrices)
        {
            float[] ahead = _momentum[block.Range];
            Vectors.Mix(ahead, Momentum, gradient.AsSpan(block.Range), 1 - Momentum);
            float size = StepSize * MathF.Sqrt(Math.Max(block.Inputs, block.Outputs));
            Vectors.Mix(
                weights.AsSpan(block.Range),
                1 - (learningRate * Decay),
                Evened(ahead, block),
                -learningRate * size
            );
        }

        foreach (int i in Rows.SelectMany(block => Enumerable.Range(block.Start, block.Outputs)))
        {
            _square[i] = float.Lerp(gradient[i] * gradient[i], _square[i], SquareMemory);
            weights[i] -=
                learningRate * _momentum[i] / (MathF.Sqrt(_square[i] / (1 - MathF.Pow(SquareMemory, _steps))) + 1e-8f);
        }
    }

    /// <summary>Five Newton-Schulz steps, which bring every singular value near to 1.</summary>
    private static float[] Evened(float[] values, WeightBlock block)
    {
        Matrix<float> matrix = Matrix<float>.Build.Dense(block.Outputs, block.Inputs, values);
        matrix /= (float)matrix.FrobeniusNorm() + 1e-12f;
        bool isTall = matrix.RowCount > matrix.ColumnCount;
        matrix = isTall ? matrix.Transpose() : matrix;
        for (int step = 0; step < 5; step++)
        {
            Matrix<float> gram = matrix.TransposeAndMultiply(matrix);
            matrix = (3.4445f * matrix) + (((-4.775f * gram) + (2.0315f * gram * gram)) * matrix);
        }

        return isTall ? matrix.ToRowMajorArray() : matrix.ToColumnMajorArray();
    }
}
