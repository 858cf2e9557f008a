using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Pulse.Judging;

/// <summary>
/// Two networks, one trained twice as long as the other, and their joint opinion. Each has quirks of its own, in which
/// it takes some noise for a pulse. They seldom share one, and a rate is likely only if both find it so.
/// </summary>
internal sealed class NetworkPanel
{
    public const int Size = 2;

    private readonly Activations _first = new(),
        _second = new();

    /// <summary>To be filled before each <see cref="Step"/>.</summary>
    public float[] Features => _first.Features;

    /// <summary>
    /// The chance of each rate, and last that of no pulse: the geometric mean of the networks', scaled to a sum of 1.
    /// </summary>
    public float[] Chances { get; } = new float[RateGrid.Count + 1];

    public void Reset()
    {
        _first.State.Clear();
        _second.State.Clear();
    }

    public void Step()
    {
        _first.Features.CopyTo(_second.Features, 0);
        RateNetwork.Step(TrainedWeights.Values[..NetworkLayout.WeightCount], _first, _first);
        RateNetwork.Step(TrainedWeights.Values[NetworkLayout.WeightCount..], _second, _second);
        for (int i = 0; i < Chances.Length; i++)
        {
            Chances[i] = MathF.Sqrt(_first.Chances[i] * _second.Chances[i]);
        }

        Vectors.Scale(Chances, 1 / Vectors.Sum(Chances));
    }
}
