using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Breathing;

/// <summary>
/// Neighbouring blocks that move in step: a chest, a curtain, or the whole picture of a shaking camera. It grows from
/// one block by power iteration, and is used again for the next source.
/// </summary>
internal sealed class MotionSource(MotionField field, MotionHistory history)
{
    /// <summary>
    /// A block is in step when the waveform explains this share of its motion beyond noise, and this share of all its
    /// motion.
    /// </summary>
    private const float InStepShare = 0.4f,
        InStepOfAll = 0.14f;

    /// <summary>A fold of bare sheet between two blocks does not part them.</summary>
    private const int ReachBlocks = 2;

    /// <summary>A swaying mount moves the picture in two directions.</summary>
    private const int MaxIgnored = 2;

    /// <summary>The core is the blocks that move at least this share of the source's size.</summary>
    private const float CoreShare = 0.3f;

    private const int Samples = MotionHistory.Samples,
        Iterations = 2;

    private readonly float[] _ring = new float[Samples],
        _weights = new float[Samples],
        _weighted = new float[Samples];
    private readonly float[] _waveform = new float[Samples],
        _ignored = new float[MaxIgnored * Samples];
    private readonly float[] _pattern = new float[2 * field.Grid.Count],
        _ignoredEnergy = new float[field.Grid.Count];
    private int _length,
        _ignoredCount;

    public BlockSet Blocks { get; private set; }

    /// <summary>Its blocks, and those in step with them that lie apart.</summary>
    public BlockSet InStep { get; private set; }

    public BlockSet Core { get; private set; }

    /// <summary>In pixels, oldest first, since the source last moved outright.</summary>
    public ReadOnlySpan<float> Waveform => _waveform.AsSpan(0, _length);

    public WaveformNoise Noise { get; private set; }

    /// <summary>The root mean square of the waveform's last 10 s.</summary>
    public float SizePixels
    {
        get
        {
            ReadOnlySpan<float> latest = Waveform[Math.Max(0, _length - (int)(10 * MotionHistory.SampleHz))..];
            return MathF.Sqrt(Vectors.Dot(latest, latest) / Math.Max(1, latest.Length));
        }
    }

    /// <summary>How a block's two signals follow the waveform. Over all blocks it has a length of 1.</summary>
    public (float First, float Second) Pattern(int block) =>
        Blocks.Contains(block) ? (_pattern[2 * block], _pattern[(2 * block) + 1]) : default;

    /// <summary>The share of the source's energy that lies in some blocks.</summary>
    public double ShareIn(BlockSet blocks)
    {
        double share = 0;
        foreach (int block in blocks & Blocks)
        {
            share += Weight(block);
        }

        return share;
    }

    /// <summary>The blocks in which a motion of this source's size would show plainly.</summary>
    public BlockSet Witnesses()
    {
        BlockSet all = default;
        float size = SizePixels;
        for (int block = 0; block < field.Grid.Count; block++)
        {
            float expected = field[block].Texture * size * size;
            if (
                expected > 2 * history.Noise(block)
                && 2 * history.Length(block) >= Math.Min(_length, 10 * MotionHistory.SampleHz)
            )
            {
                all |= BlockSet.Of(block);
            }
        }

        return all;
    }

    /// <summary>Call before each second's first source.</summary>
    public void Begin()
    {
        history.CopyWeights(_weights);
        Array.Clear(_ignoredEnergy);
        _ignoredCount = 0;
    }

    /// <summary>
    /// The block with the most motion that noise and ignored sources do not explain; -1 if none has any.
    /// </summary>
    public int Strongest(BlockSet blocks)
    {
        int best = -1;
        float most = 0;
        foreach (int block in blocks)
        {
            float excess = Energy(block) - history.NoiseEnergy(block);
            if (excess > most && excess > history.NoiseEnergy(block) / 4)
            {
                best = block;
                most = excess;
            }
        }

        return best;
    }

    public void Grow(int seed, BlockSet candidates)
    {
        Blocks = BlockSet.Of(seed);
        StartFrom(seed);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            InStep = FindInStep(candidates) | BlockSet.Of(seed);
            Blocks = field.Grid.Connected(BlockSet.Of(seed), InStep, ReachBlocks);
            Combine();
        }

        _length = history.Length(seed);
        history.Unroll(_ring, _waveform.AsSpan(0, _length));
        ScaleToPixels();
    }

    /// <summary>Takes this source's waveform out of all that follow, so that a chest shows through a shake.</summary>
    /// <returns>False if no more can be taken out.</returns>
    public bool Ignore(BlockSet candidates)
    {
        if (_ignoredCount == MaxIgnored)
        {
            return false;
        }

        Vectors.Scale(_ring, 1 / MathF.Sqrt(Weigh()));
        _ring.CopyTo(_ignored, _ignoredCount++ * Samples);
        Weigh();
        foreach (int block in candidates)
        {
            float first = Vectors.Dot(history.Ring(2 * block), _weighted),
                second = Vectors.Dot(history.Ring((2 * block) + 1), _weighted);
            _ignoredEnergy[block] += (first * first) + (second * second);
        }

        return true;
    }

    private float Energy(int block) => history.Energy(block) - _ignoredEnergy[block];

    private float Weight(int block) =>
        (_pattern[2 * block] * _pattern[2 * block]) + (_pattern[(2 * block) + 1] * _pattern[(2 * block) + 1]);

    /// <summary>Fills <see cref="_weighted"/>, and gives the waveform's energy.</summary>
    private float Weigh()
    {
        Array.Clear(_weighted);
        Vectors.AddProducts(_weighted, _ring, _weights);
        return Vectors.Dot(_weighted, _ring) + 1e-12f;
    }

    /// <summary>Starts from the larger of the seed's two signals.</summary>
    private void StartFrom(int seed)
    {
        SetPattern(seed, 1, 0);
        Combine();
        float first = Weigh();
        SetPattern(seed, 0, 1);
        Combine();
        if (Weigh() < first)
        {
            SetPattern(seed, 1, 0);
            Combine();
        }
    }

    private void SetPattern(int block, float first, float second)
    {
        _pattern[2 * block] = first;
        _pattern[(2 * block) + 1] = second;
    }

    private BlockSet FindInStep(BlockSet candidates)
    {
        float scale = 1 / MathF.Sqrt(Weigh());
        BlockSet inStep = default;
        foreach (int block in candidates)
        {
            SetPattern(
                block,
                scale * Vectors.Dot(history.Ring(2 * block), _weighted),
                scale * Vectors.Dot(history.Ring((2 * block) + 1), _weighted)
            );
            float noise = history.NoiseEnergy(block),
                energy = Math.Max(Energy(block), noise);
            if (Weight(block) > Math.Max(InStepShare * (energy - noise), InStepOfAll * energy))
            {
                inStep |= BlockSet.Of(block);
            }
        }

        return inStep;
    }

    /// <summary>Gives the pattern a length of 1, and makes the waveform from it.</summary>
    private void Combine()
    {
        float scale = (float)(1 / Math.Sqrt(ShareIn(Blocks) + 1e-20));
        Array.Clear(_ring);
        foreach (int block in Blocks)
        {
            for (int signal = 2 * block; signal <= (2 * block) + 1; signal++)
            {
                _pattern[signal] *= scale;
                Vectors.Mix(_ring, 1, history.Ring(signal), _pattern[signal]);
            }
        }

        for (int index = 0; index < _ignoredCount; index++)
        {
            ReadOnlySpan<float> ignored = _ignored.AsSpan(index * Samples, Samples);
            Weigh();
            Vectors.Mix(_ring, 1, ignored, -Vectors.Dot(_weighted, ignored));
        }
    }

    /// <summary>
    /// A codec errs most where there is detail, so its noise is taken from the other blocks that have about as much.
    /// </summary>
    private float SlowNoise(float texture)
    {
        Span<float> variances = stackalloc float[field.Grid.Count];
        int count = 0;
        foreach (int block in field.Grid.All - InStep)
        {
            if (field[block].Texture > texture / 5 && history.Length(block) > 0)
            {
                variances[count++] =
                    Math.Max(0, Energy(block) - history.NoiseEnergy(block)) / (2 * history.Weight(block));
            }
        }

        return count < Blocks.Count ? 0 : Quantile.Of(variances[..count], 0.4);
    }

    /// <summary>The source's size is that of its blocks' motions, each counting by its share of the energy.</summary>
    private void ScaleToPixels()
    {
        float moved = 0,
            texture = 1e-12f,
            noise = 0;
        foreach (int block in Blocks)
        {
            moved += Weight(block) * Weight(block);
            texture += Weight(block) * field[block].Texture;
            noise += Weight(block) * history.Noise(block);
        }

        float pixelsSquared = moved / texture;
        Vectors.Scale(_waveform.AsSpan(0, _length), MathF.Sqrt(pixelsSquared));
        Noise = new WaveformNoise(MathF.Sqrt(noise * pixelsSquared), MathF.Sqrt(SlowNoise(texture) * pixelsSquared));
        Core = default;
        foreach (int block in Blocks)
        {
            if (Weight(block) >= CoreShare * CoreShare * pixelsSquared * field[block].Texture)
            {
                Core |= BlockSet.Of(block);
            }
        }
    }
}
