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

    /// <summary>The zone's noise is a median over about this many of its blocks.</summary>
    private const int SampledBlocks = 32;

    /// <summary>A sensor's noise changes every block by more than this. A codec that skips a block does not.</summary>
    private const float RepeatedNoise = 1e-4f;

    /// <summary>A hand covers this many neighbouring blocks. An insect does not.</summary>
    private const int LeastMovingBlocks = 3;

    private const int Cells = BlockGrid.CellsPerBlock;

    private readonly CellReader _reader;
    private readonly BlockMotion[] _blocks;
    private readonly double[] _lastMoved;
    private readonly double[] _lastRenewed;
    private readonly BlockSet[] _spoiltBefore = new BlockSet[3];
    private float[] _now;
    private float[] _before;
    private int _steps;

    public MotionField(Box zone)
    {
        Grid = new BlockGrid(zone);
        _reader = new CellReader(Grid);
        _blocks = [.. Enumerable.Range(0, Grid.Count).Select(_ => new BlockMotion(Grid.CellPixels))];
        _lastMoved = [.. _blocks.Select(_ => double.NegativeInfinity)];
        _lastRenewed = [.. _lastMoved];
        _now = new float[Grid.Count * Cells];
        _before = new float[Grid.Count * Cells];
    }

    public BlockGrid Grid { get; }

    /// <summary>The time of the last picture that was read.</summary>
    public double Now { get; private set; } = double.NegativeInfinity;

    /// <summary>Infinite for the first picture.</summary>
    public double StepSeconds { get; private set; }

    /// <summary>Whether the last picture was the first, or came after lost frames.</summary>
    public bool FollowsGap => StepSeconds > FramePace.MaxGapSeconds;

    /// <summary>The blocks in which something of a hand's size or more has been moving for several steps.</summary>
    public BlockSet Moving { get; private set; }

    /// <summary>The blocks whose last step says nothing of breathing: it was too fast, or was not seen.</summary>
    public BlockSet Spoilt { get; private set; }

    /// <summary>The blocks that show something else than they did, so that their past no longer counts.</summary>
    public BlockSet Replaced { get; private set; }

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
        if (double.IsFinite(StepSeconds))
        {
            Measure();
            return true;
        }

        for (int block = 0; block < _blocks.Length; block++)
        {
            _blocks[block].Begin(_now.AsSpan(block * Cells, Cells));
        }

        return true;
    }

    public BlockSet MovedWithin(double seconds) => Within(_lastMoved, seconds);

    /// <summary>
    /// Where a movement really began. It is known for one only some steps later, and a walker is fast.
    /// </summary>
    public BlockSet OriginOf(BlockSet moving)
    {
        BlockSet origin = moving;
        for (int back = 1; back <= _spoiltBefore.Length; back++)
        {
            BlockSet earlier = Grid.Connected(origin, _spoiltBefore[^back], reach: 1);
            origin = earlier.IsEmpty ? origin : earlier;
        }

        return origin;
    }

    /// <summary>The blocks that the camera has sent anew in this time, and not merely repeated.</summary>
    public BlockSet RenewedWithin(double seconds) => Within(_lastRenewed, seconds);

    /// <summary>The variance that noise gives a cell of this block.</summary>
    public float NoiseOf(int block) => Math.Max(_blocks[block].Noise, Noise / 2) + BlockTemplate.RoundingNoise;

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

    private BlockSet Within(double[] times, double seconds)
    {
        BlockSet blocks = default;
        for (int block = 0; block < times.Length; block++)
        {
            if (Now - times[block] <= seconds)
            {
                blocks |= BlockSet.Of(block);
            }
        }

        return blocks;
    }

    private void Measure()
    {
        // The first step only tells the noise.
        float noise = _steps == 0 ? float.PositiveInfinity : Noise;
        BlockSet restless = default;
        Array.Copy(_spoiltBefore, 1, _spoiltBefore, 0, _spoiltBefore.Length - 1);
        _spoiltBefore[^1] = Spoilt;
        Spoilt = default;
        Replaced = default;
        for (int block = 0; block < _blocks.Length; block++)
        {
            BlockMotion motion = _blocks[block];
            int start = block * Cells;
            motion.Measure(_now.AsSpan(start, Cells), _before.AsSpan(start, Cells), noise, (float)StepSeconds);
            if (motion.StepNoise > RepeatedNoise)
            {
                _lastRenewed[block] = Now;
            }

            restless |= motion.IsRestless ? BlockSet.Of(block) : default;
            if (motion.State != BlockState.Calm)
            {
                Spoilt |= BlockSet.Of(block);
                Replaced |= motion.State == BlockState.Replaced ? BlockSet.Of(block) : default;
            }
            else if (block % RenewalSteps == _steps % RenewalSteps)
            {
                motion.RenewSlopes();
            }
        }

        FindMoving(restless);

        // Noise that rises with a camera's gain is soon followed. A movement of the whole picture is too short to raise
        // it much.
        float median = MedianNoise();
        Noise = _steps == 0 ? median : float.Lerp(Noise, Math.Min(median, (3 * Noise) + 0.01f), 0.05f);
        _steps = (_steps % RenewalSteps) + 1;
    }

    private void FindMoving(BlockSet restless)
    {
        Moving = default;
        foreach (int block in restless)
        {
            if ((Grid.Grow(BlockSet.Of(block), 2) & restless).Count >= LeastMovingBlocks)
            {
                Moving |= BlockSet.Of(block);
                _lastMoved[block] = Now;
            }
        }
    }

    private float MedianNoise()
    {
        Span<float> noises = stackalloc float[Math.Min(SampledBlocks, _blocks.Length)];
        for (int i = 0; i < noises.Length; i++)
        {
            noises[i] = _blocks[((2 * i) + 1) * _blocks.Length / (2 * noises.Length)].StepNoise;
        }

        return Quantile.Median(noises);
    }
}
