using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Breathing;

/// <summary>
/// Neighbouring blocks that move in step: a chest, a curtain, or the whole picture of a shaking camera. It is found as
/// one common factor: each block counts by how much of its motion the factor explains, and not by how far it moves, so
/// that a turning head does not outvote a torso. One object is used for source after source.
/// </summary>
internal sealed class MotionSource(MotionField field, MotionHistory history)
{
    /// <summary>A block is in step when the factor explains this share of its motion beyond noise.</summary>
    private const float InStepShare = 0.35f;

    /// <summary>And this share of all its motion, which chance does not.</summary>
    private const float InStepOfAll = 0.14f;

    /// <summary>No block is trusted as if less than this share of its motion were its own.</summary>
    private const float LeastOwnShare = 0.1f;

    /// <summary>Keeps a direction in which a block hardly moves from being magnified without end.</summary>
    private const float Ridge = 0.01f;

    /// <summary>A fold of bare sheet between two blocks does not part them.</summary>
    private const int ReachBlocks = 2;

    /// <summary>The core is the blocks that move at least this share of the source's size.</summary>
    private const float CoreShare = 0.3f;

    /// <summary>A sample is spoilt when it is in this share of the core.</summary>
    private const double SpoiltShare = 0.4;

    private const int Samples = MotionHistory.Samples;

    private readonly float[] _factor = new float[Samples];
    private readonly float[] _weighted = new float[Samples];
    private readonly bool[] _isSpoilt = new bool[Samples];
    private readonly Vector2[] _pattern = new Vector2[field.Grid.Count];
    private readonly Vector2[] _filter = new Vector2[field.Grid.Count];
    private float _energy;
    private int _length;

    public BlockSet Blocks { get; private set; }

    /// <summary>Its blocks, and those in step with them that lie apart.</summary>
    public BlockSet InStep { get; private set; }

    public BlockSet Core { get; private set; }

    public WaveformNoise Noise { get; private set; }

    /// <summary>In pixels, oldest first, since the source last moved outright.</summary>
    public Waveform Waveform => new(_factor.AsSpan(Samples - _length), _isSpoilt.AsSpan(Samples - _length), Noise);

    /// <summary>The root mean square of the waveform's last 10 s.</summary>
    public float SizePixels
    {
        get
        {
            ReadOnlySpan<float> latest = _factor.AsSpan(
                Samples - Math.Min(_length, (int)(10 * MotionHistory.SampleHz))
            );
            return MathF.Sqrt(Vectors.Dot(latest, latest) / Math.Max(1, latest.Length));
        }
    }

    /// <summary>
    /// The share of all its core's motion beyond noise that it explains. It is low on a body that sways.
    /// </summary>
    public float Purity()
    {
        float energy = Weigh();
        float explained = 0;
        float all = 1e-12f;
        foreach (int block in Core)
        {
            explained += Information(block) * Explained(block, Regress(block, energy), energy);
            all += Information(block);
        }

        return explained / all;
    }

    /// <summary>The blocks, anywhere in the zone, of whose motion it explains this share.</summary>
    public BlockSet Ruled(float share)
    {
        BlockSet ruled = default;
        foreach (int block in InStep)
        {
            ruled |= Explained(block, _pattern[block], _energy) > share ? BlockSet.Of(block) : default;
        }

        return ruled;
    }

    /// <summary>How much each block's two tracks count in the waveform.</summary>
    public ReadOnlySpan<Vector2> Filter => _filter;

    /// <summary>How a block moves with the waveform.</summary>
    public Vector2 Pattern(int block) => _pattern[block];

    /// <summary>The share of the source's motion that lies in some blocks.</summary>
    public double ShareIn(BlockSet blocks) => Strength(blocks & Blocks) / (Strength(Blocks) + 1e-20);

    /// <summary>
    /// The blocks in which a motion of this source's size would show plainly, whatever its direction.
    /// </summary>
    public BlockSet Witnesses()
    {
        BlockSet all = default;
        float size = SizePixels;
        for (int block = 0; block < field.Grid.Count; block++)
        {
            bool isLongEnough = 2 * history.Length(block) >= Math.Min(_length, 10 * MotionHistory.SampleHz);
            if (isLongEnough && field[block].Texture.Least * size * size > 4 * history.Noise(block))
            {
                all |= BlockSet.Of(block);
            }
        }

        return all;
    }

    /// <summary>Grows a source from the way that the blocks around a seed move most.</summary>
    public void Grow(int seed, BlockSet candidates)
    {
        Sow(seed, candidates, isAcross: false);
        Refine(Blocks, candidates);
        Refine(Blocks, candidates);
        Finish();
    }

    /// <summary>Call after <see cref="Grow"/>: the source in what the same blocks do besides.</summary>
    public void GrowAcross(int seed, BlockSet candidates)
    {
        Span<float> first = stackalloc float[Samples];
        Span<float> weighted = stackalloc float[Samples];
        _factor.CopyTo(first);
        Vectors.AddProducts(weighted, first, MotionHistory.Weights);
        float energy = Vectors.Dot(first, weighted) + 1e-12f;
        Sow(seed, candidates, isAcross: true);
        for (int round = 0; round < 2; round++)
        {
            Vectors.Mix(_factor, 1, first, -Vectors.Dot(_factor, weighted) / energy);
            Refine(Blocks, candidates);
        }

        Finish();
    }

    /// <summary>Takes up a source from its <see cref="Filter"/> of some seconds ago.</summary>
    /// <param name="bpm">
    /// Its rate then. It is held to motions near that, or it would drift to a sway or a shiver.
    /// </param>
    public void Resume(ReadOnlySpan<Vector2> filter, BlockSet blocks, double bpm, BlockSet candidates)
    {
        filter.CopyTo(_filter);
        Blocks = blocks;
        Combine();
        KeepNear(bpm);
        Refine(blocks, candidates);
        Finish();
    }

    private void Sow(int seed, BlockSet candidates, bool isAcross)
    {
        Blocks = field.Grid.Grow(BlockSet.Of(seed)) & candidates;
        Symmetric spread = default;
        foreach (int block in Blocks)
        {
            spread += history.Covariance(block) * field[block].Texture.Least;
        }

        Vector2 way = isAcross ? new Vector2(-spread.Axis.Y, spread.Axis.X) : spread.Axis;
        foreach (int block in Blocks)
        {
            Symmetric texture = field[block].Texture;
            _filter[block] = texture * way / texture.Trace;
        }

        Combine();
    }

    /// <summary>How much a block tells of the factor.</summary>
    private float Information(int block) => Vector2.Dot(_filter[block], _pattern[block]);

    private float Explained(int block, Vector2 pattern, float energy) =>
        Math.Min(1, energy * field[block].Texture.Along(pattern) / Math.Max(history.Energy(block), 1e-9f));

    /// <summary>Readies <see cref="Regress"/>, and gives the factor's energy.</summary>
    private float Weigh()
    {
        Array.Clear(_weighted);
        Vectors.AddProducts(_weighted, _factor, MotionHistory.Weights);
        return Vectors.Dot(_weighted, _factor) + 1e-12f;
    }

    private Vector2 Regress(int block, float energy) =>
        new Vector2(Vectors.Dot(history.Across(block), _weighted), Vectors.Dot(history.Down(block), _weighted))
        / energy;

    private float Strength(BlockSet blocks)
    {
        float sum = 0;
        foreach (int block in blocks)
        {
            sum += Information(block) * _pattern[block].LengthSquared();
        }

        return sum;
    }

    private Symmetric NoiseOf(int block)
    {
        Symmetric texture = field[block].Texture;
        return texture.Inverse(Ridge * texture.Trace) * history.Noise(block);
    }

    /// <summary>A band-pass without delay: a short running mean of the factor, less a long one.</summary>
    private void KeepNear(double bpm)
    {
        Span<float> sums = stackalloc float[Samples + 1];
        for (int i = 0; i < Samples; i++)
        {
            sums[i + 1] = sums[i] + _factor[i];
        }

        double period = 60 * MotionHistory.SampleHz / bpm;
        for (int i = 0; i < Samples; i++)
        {
            _factor[i] = MeanAround(sums, i, (int)(period / 8)) - MeanAround(sums, i, (int)(period / 2));
        }
    }

    private static float MeanAround(ReadOnlySpan<float> sums, int middle, int reach)
    {
        int first = Math.Max(0, middle - reach);
        int end = Math.Min(Samples, middle + reach + 1);
        return (sums[end] - sums[first]) / (end - first);
    }

    private void Refine(BlockSet from, BlockSet candidates)
    {
        float energy = Weigh();
        _energy = energy;
        InStep = default;
        foreach (int block in candidates)
        {
            Vector2 pattern = Regress(block, energy);
            Symmetric covariance = history.Covariance(block);
            Vector2 best = covariance.Inverse(Ridge * covariance.Trace) * pattern;
            float explained = Math.Min(1, energy * Vector2.Dot(pattern, best));
            float noise = MotionHistory.NoiseShare * history.Weight(block) * NoiseOf(block).Along(best);
            if (explained > Math.Max(InStepOfAll, InStepShare * (1 - (noise / covariance.Along(best)))))
            {
                InStep |= BlockSet.Of(block);
                _pattern[block] = pattern;
                _filter[block] = best * (energy / (1 + LeastOwnShare - explained));
            }
        }

        Blocks = field.Grid.Connected(from & InStep, InStep, ReachBlocks);
        float information = 0;
        foreach (int block in Blocks)
        {
            information += Information(block);
        }

        foreach (int block in Blocks)
        {
            _filter[block] /= information;
        }

        Combine();
    }

    private void Combine()
    {
        Array.Clear(_factor);
        foreach (int block in Blocks)
        {
            Vectors.Mix(_factor, 1, history.Across(block), _filter[block].X);
            Vectors.Mix(_factor, 1, history.Down(block), _filter[block].Y);
        }
    }

    /// <summary>
    /// Scales the factor to the pixels of the blocks that move most, and finds its core, length and noise.
    /// </summary>
    private void Finish()
    {
        float moved = 0;
        foreach (int block in Blocks)
        {
            moved += Information(block) * MathF.Pow(_pattern[block].LengthSquared(), 2);
        }

        float pixels = MathF.Sqrt(moved / (Strength(Blocks) + 1e-20f));
        Vectors.Scale(_factor, pixels);
        Core = default;
        foreach (int block in Blocks)
        {
            Core |= _pattern[block].Length() >= CoreShare * pixels ? BlockSet.Of(block) : default;
        }

        FindLength();
        FindNoise(pixels);
    }

    private void FindLength()
    {
        Span<float> lengths = stackalloc float[Core.Count];
        int count = 0;
        foreach (int block in Core)
        {
            lengths[count++] = history.Length(block);
        }

        _length = (int)Quantile.Median(lengths);
        ReadOnlySpan<BlockSet> spoilt = history.Spoilt;
        for (int sample = Samples - _length; sample < Samples; sample++)
        {
            _isSpoilt[sample] = !spoilt[sample].IsEmpty && Core.ShareIn(spoilt[sample]) >= SpoiltShare;
        }
    }

    private void FindNoise(float pixels)
    {
        float variance = 0;
        float texture = 0;
        float cellNoise = 1e-12f;
        foreach (int block in Blocks)
        {
            variance += NoiseOf(block).Along(_filter[block]);
            texture += Information(block) * field[block].Texture.Trace;
            cellNoise += Information(block) * history.Noise(block);
        }

        float white = pixels * MathF.Sqrt(variance);
        Noise = new WaveformNoise(white, white * MathF.Sqrt(SlowNoise(texture) / cellNoise));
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
            if (field[block].Texture.Trace > texture / 5 && history.Length(block) > 0)
            {
                variances[count++] = Math.Max(0, history.Energy(block)) / (2 * history.Weight(block));
            }
        }

        return count < Blocks.Count ? 0 : Quantile.Of(variances[..count], 0.4);
    }
}
