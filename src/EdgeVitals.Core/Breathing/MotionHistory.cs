using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Breathing;

/// <summary>
/// The last minute of every block's two positions, evenly sampled and band-passed. A block that moves outright starts
/// again from nothing. Signals are rings, which sums and products can use as they lie.
/// </summary>
internal sealed class MotionHistory
{
    public const double SampleHz = 10;

    /// <summary>Four breaths at the lowest rate.</summary>
    public const int Samples = 600;

    /// <summary>
    /// A position sinks back to zero in about 2.5 s, so that a shift of the blanket is soon forgotten and the slowest
    /// breath still shows.
    /// </summary>
    private const float Leak = 0.96f;

    /// <summary>The low-pass's weight, and the share of white noise's variance that it lets through.</summary>
    private const float Smoothing = 0.5f,
        NoiseShare = 1f / 3;

    /// <summary>In an energy, each sample counts this much of the next: the last 15 s count most.</summary>
    private const float Recency = 0.993f;

    /// <summary>
    /// A block stirs when its energy is this many standard errors above what noise gives it, and its motion is this
    /// many pixels (RMS).
    /// </summary>
    private const float StirringErrors = 3.5f,
        StirringPixels = 0.01f;

    private const int LeastSamples = 20;

    private static readonly float[] RecencyByAge =
    [
        .. Enumerable.Range(0, Samples).Select(age => MathF.Pow(Recency, age)),
    ];

    private readonly MotionField _field;
    private readonly float[] _rings,
        _position,
        _smoothed,
        _steps,
        _energy;
    private readonly int[] _length;
    private double _covered;
    private int _newest;

    public MotionHistory(MotionField field)
    {
        int signals = 2 * field.Grid.Count;
        _field = field;
        _rings = new float[signals * Samples];
        _position = new float[signals];
        _smoothed = new float[signals];
        _steps = new float[signals];
        _energy = new float[signals];
        _length = new int[field.Grid.Count];
    }

    /// <summary>Signals 2b and 2b + 1 are block b's.</summary>
    public ReadOnlySpan<float> Ring(int signal) => _rings.AsSpan(signal * Samples, Samples);

    /// <summary>How many samples a block has had since it last moved.</summary>
    public int Length(int block) => _length[block];

    public float Energy(int block) => _energy[2 * block] + _energy[(2 * block) + 1];

    /// <summary>
    /// The variance of the white noise behind each of a block's signals. Fewer frames than samples leave more of it in
    /// the band.
    /// </summary>
    public float Noise(int block) =>
        Math.Max(_field[block].Noise, _field.Noise / 2) * (float)Math.Clamp(_field.StepSeconds * SampleHz, 1, 2);

    /// <summary>The part of <see cref="Energy"/> that noise accounts for.</summary>
    public float NoiseEnergy(int block) => 2 * NoiseShare * Noise(block) * Weight(block);

    /// <summary>The sum of the weights of a block's samples.</summary>
    public float Weight(int block) => (1 - RecencyByAge[Math.Min(_length[block], Samples - 1)]) / (1 - Recency);

    public bool Stirs(int block) =>
        _length[block] >= LeastSamples
        && _field[block].Texture > 0
        && Energy(block)
            > ((1 + (StirringErrors / MathF.Sqrt(Weight(block)))) * NoiseEnergy(block))
                + (StirringPixels * StirringPixels * _field[block].Texture * Weight(block));

    /// <summary>Call after each picture that the field has read.</summary>
    public void Add()
    {
        if (_field.HasRestarted)
        {
            Clear(_field.Grid.All);
            return;
        }

        for (int block = 0; block < _length.Length; block++)
        {
            (_steps[2 * block], _steps[(2 * block) + 1]) = _field[block].Step;
        }

        double samples = _field.StepSeconds * SampleHz;
        for (double left = samples; left > 1e-6; )
        {
            double part = Math.Min(left, 1 - _covered);
            Vectors.Mix(_position, 1, _steps, (float)(part / samples));
            left -= part;
            _covered += part;
            if (_covered > 1 - 1e-6)
            {
                _covered = 0;
                Store();
            }
        }

        Clear(_field.Displaced);
    }

    public void Clear(BlockSet blocks)
    {
        foreach (int block in blocks)
        {
            if (_length[block] > 0)
            {
                Array.Clear(_rings, 2 * block * Samples, 2 * Samples);
            }

            _length[block] = 0;
            Array.Clear(_position, 2 * block, 2);
            Array.Clear(_smoothed, 2 * block, 2);
            Array.Clear(_energy, 2 * block, 2);
        }
    }

    /// <summary>Fills a ring with the weight that each sample has in an energy.</summary>
    public void CopyWeights(Span<float> ring)
    {
        for (int age = 0; age < Samples; age++)
        {
            ring[(_newest - age + Samples) % Samples] = RecencyByAge[age];
        }
    }

    /// <summary>Copies a ring's latest samples, oldest first.</summary>
    public void Unroll(ReadOnlySpan<float> ring, Span<float> latest)
    {
        for (int age = 0; age < latest.Length; age++)
        {
            latest[^(age + 1)] = ring[(_newest - age + Samples) % Samples];
        }
    }

    private void Store()
    {
        _newest = (_newest + 1) % Samples;
        Vectors.Mix(_smoothed, 1 - Smoothing, _position, Smoothing);
        Vectors.Scale(_position, Leak);
        float oldestWeight = RecencyByAge[^1] * Recency;
        for (int signal = 0; signal < _smoothed.Length; signal++)
        {
            ref float slot = ref _rings[(signal * Samples) + _newest];
            _energy[signal] =
                Math.Max(0, (Recency * _energy[signal]) - (oldestWeight * slot * slot))
                + (_smoothed[signal] * _smoothed[signal]);
            slot = _smoothed[signal];
        }

        foreach (ref int length in _length.AsSpan())
        {
            length = Math.Min(length + 1, Samples);
        }
    }
}
