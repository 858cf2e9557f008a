using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Signals;

namespace EdgeVitals.Core.Motion;

/// <summary>
/// The motion of every block of a zone, about ten times a second: small steps for breathing, and which blocks move
/// outright.
/// </summary>
internal sealed class MotionField
{
    /// <summary>Frames nearer together than this are skipped.</summary>
    private const double LeastStepSeconds = 0.09;

    /// <summary>Each block's slopes are renewed once in this many steps, a few blocks at each.</summary>
    private const int RenewalSteps = 30;

    /// <summary>The zone's noise and light are medians over about this many of its blocks.</summary>
    private const int SampledBlocks = 32;

    private const int Cells = BlockGrid.CellsPerBlock;

    private readonly CellReader _reader;
    private readonly BlockMotion[] _blocks;
    private readonly double[] _lastMoved;
    private float[] _now,
        _before;
    private float _gainSinceRest = 1;
    private (BlockSet Last, BlockSet Earlier, BlockSet Earliest) _movedBefore;
    private int _steps;

    public MotionField(Box zone)
    {
        Grid = new BlockGrid(zone);
        _reader = new CellReader(Grid);
        _blocks = [.. Enumerable.Range(0, Grid.Count).Select(_ => new BlockMotion(Grid.CellPixels))];
        _lastMoved = [.. _blocks.Select(_ => double.NegativeInfinity)];
        _now = new float[Grid.Count * Cells];
        _before = new float[Grid.Count * Cells];
    }

    public BlockGrid Grid { get; }

    /// <summary>The time of the last picture that was read.</summary>
    public double Now { get; private set; } = double.NegativeInfinity;

    public double StepSeconds { get; private set; }

    /// <summary>
    /// Whether the last picture was the first, or followed a gap, so that nothing is known of how it came about.
    /// </summary>
    public bool HasRestarted { get; private set; }

    public BlockSet Moving { get; private set; }

    /// <summary>The blocks that were moving in this step and in two of the three before: more than a jolt.</summary>
    public BlockSet Displaced { get; private set; }

    /// <summary>The <see cref="BlockMotion.Noise"/> of the usual block.</summary>
    public float Noise { get; private set; }

    public BlockMotion this[int block] => _blocks[block];

    /// <returns>Whether the frame was read.</returns>
    public bool Push(Frame frame)
    {
        if (frame.TimeSeconds - Now < LeastStepSeconds)
        {
            return false;
        }

        StepSeconds = frame.TimeSeconds - Now;
        Now = frame.TimeSeconds;
        (_before, _now) = (_now, _before);
        _reader.Read(frame.InPlace(0), _now);
        HasRestarted = StepSeconds > FramePace.MaxGapSeconds;
        _movedBefore = (Moving, _movedBefore.Last, _movedBefore.Earlier);
        Moving = default;
        if (HasRestarted)
        {
            Restart();
        }
        else
        {
            Measure();
        }

        (BlockSet last, BlockSet earlier, BlockSet earliest) = _movedBefore;
        Displaced = Moving & ((last & earlier) | (last & earliest) | (earlier & earliest));
        return true;
    }

    public BlockSet MovedWithin(double seconds)
    {
        BlockSet moved = default;
        for (int block = 0; block < _blocks.Length; block++)
        {
            if (Now - _lastMoved[block] <= seconds)
            {
                moved |= BlockSet.Of(block);
            }
        }

        return moved;
    }

    /// <summary>The mean levels of a block's four quarters, row by row.</summary>
    public void CopyQuarters(int block, Span<float> quarters)
    {
        const int Half = BlockGrid.CellsAcross / 2;
        quarters.Clear();
        for (int run = 0; run < Cells / Half; run++)
        {
            quarters[(run / BlockGrid.CellsAcross * 2) + (run % 2)] +=
                Vectors.Sum(_now.AsSpan((block * Cells) + (run * Half), Half)) / (Half * Half);
        }
    }

    /// <summary>
    /// Takes what these blocks show as their look at rest. The others keep theirs, adjusted to the light.
    /// </summary>
    public void NoteRest(BlockSet resting)
    {
        foreach (int block in resting)
        {
            _blocks[block].NoteRest();
        }

        foreach (int block in Grid.All - resting)
        {
            _blocks[block].ScaleRest(_gainSinceRest);
        }

        _gainSinceRest = 1;
    }

    /// <summary>Those of the blocks that no longer look as they did at rest.</summary>
    public BlockSet Changed(BlockSet blocks)
    {
        BlockSet changed = default;
        foreach (int block in blocks)
        {
            if (_blocks[block].DiffersFromRest(Noise))
            {
                changed |= BlockSet.Of(block);
            }
        }

        return changed;
    }

    private void Restart()
    {
        for (int block = 0; block < _blocks.Length; block++)
        {
            _blocks[block].Restart(_now.AsSpan(block * Cells, Cells));
        }

        NoteRest(Grid.All);
        _steps = 0;
    }

    private void Measure()
    {
        float gain = MedianGain();
        _gainSinceRest *= gain;

        // The first step only tells the noise.
        float noise = _steps == 0 ? float.PositiveInfinity : Noise;
        for (int block = 0; block < _blocks.Length; block++)
        {
            if (
                _blocks[block]
                    .Measure(
                        _now.AsSpan(block * Cells, Cells),
                        _before.AsSpan(block * Cells, Cells),
                        gain,
                        noise,
                        (float)StepSeconds
                    )
            )
            {
                Moving |= BlockSet.Of(block);
                _lastMoved[block] = Now;
            }
            else if (block % RenewalSteps == _steps % RenewalSteps)
            {
                _blocks[block].FindSlopes();
            }
        }

        // Noise that rises with a camera's gain is soon followed. A movement of the whole picture is too short to raise
        // it much.
        float median = MedianNoise();
        Noise = _steps == 0 ? median : float.Lerp(Noise, Math.Min(median, (3 * Noise) + 0.01f), 0.05f);
        _steps = (_steps % RenewalSteps) + 1;
    }

    private float MedianGain()
    {
        Span<float> gains = stackalloc float[Math.Min(SampledBlocks, _blocks.Length)];
        for (int i = 0; i < gains.Length; i++)
        {
            int start = Sampled(i, gains.Length) * Cells;
            gains[i] =
                (Vectors.Sum(_now.AsSpan(start, Cells)) + Cells) / (Vectors.Sum(_before.AsSpan(start, Cells)) + Cells);
        }

        return gains.IsEmpty ? 1 : Quantile.Median(gains);
    }

    private float MedianNoise()
    {
        Span<float> noises = stackalloc float[Math.Min(SampledBlocks, _blocks.Length)];
        for (int i = 0; i < noises.Length; i++)
        {
            noises[i] = _blocks[Sampled(i, noises.Length)].StepNoise;
        }

        return Quantile.Median(noises);
    }

    private int Sampled(int index, int count) => ((2 * index) + 1) * _blocks.Length / (2 * count);
}
