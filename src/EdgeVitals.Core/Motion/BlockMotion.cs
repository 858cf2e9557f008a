using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Motion;

/// <summary>
/// One block's sub-pixel motion (Lucas and Kanade 1981). Each change of its picture is projected on the two slopes of
/// its mean picture, which are blind to gain and offset and have a length of 1. So every block has the same noise, and
/// its steps add up without drifting.
/// </summary>
internal sealed class BlockMotion(int cellPixels)
{
    private const int Side = BlockGrid.CellsAcross,
        Cells = BlockGrid.CellsPerBlock;

    /// <summary>The mean picture and the noise follow about this many steps.</summary>
    private const int MeanSteps = 30;

    /// <summary>
    /// Faster than this, or further from the mean picture, is a movement and no breath. At 640x480 a cell is about 2 cm
    /// of bed.
    /// </summary>
    private const float MovingCellsPerSecond = 2.5f,
        MovedCells = 0.9f;

    /// <summary>
    /// A movement also changes the cells by more than the noise can, and than a codec does: some grey levels, and a
    /// share of the level.
    /// </summary>
    private const float NoiseMargin = 5,
        LeastLevels = 0.5f,
        LeastShare = 0.008f;

    /// <summary>
    /// A step in the light of more than this moves shadows and clips highlights, so nothing is measured across it.
    /// </summary>
    private const float LampShare = 0.15f;

    /// <summary>
    /// Two pictures differ when what is left between them is this share of their contrast, or their levels differ by
    /// this share.
    /// </summary>
    private const float DifferentShare = 0.25f,
        DifferentLevel = 0.2f;

    private readonly float[] _mean = new float[Cells],
        _resting = new float[Cells],
        _first = new float[Cells],
        _second = new float[Cells];
    private float _acrossOnFirst,
        _downOnFirst,
        _downOnSecond;

    /// <summary>The most energy that a motion of one cell can give the picture's change.</summary>
    private float _roughness;
    private int _averaged,
        _noiseSteps;

    /// <summary>The last step along the two slopes, in grey levels.</summary>
    public (float First, float Second) Step { get; private set; }

    /// <summary>The variance that noise gives one cell of one picture, from the last step alone.</summary>
    public float StepNoise { get; private set; }

    /// <summary>The same, as a mean over the last seconds.</summary>
    public float Noise { get; private set; }

    /// <summary>
    /// The squared length of the step that a motion of one pixel gives, on average over its directions. 0 on a plain
    /// sheet, or in the dark.
    /// </summary>
    public float Texture { get; private set; }

    /// <summary>The step that a motion of so many pixels would give.</summary>
    public (float First, float Second) Response(double x, double y) =>
        ((float)((_acrossOnFirst * x) + (_downOnFirst * y)), (float)(_downOnSecond * y));

    /// <summary>
    /// A vector in the picture that points within a right angle of the motion behind a step, and grows with the
    /// texture.
    /// </summary>
    public (float X, float Y) Pull(float first, float second) =>
        (_acrossOnFirst * first, (_downOnFirst * first) + (_downOnSecond * second));

    /// <summary>Takes a picture as the mean one, after a movement or a gap.</summary>
    public void Restart(ReadOnlySpan<float> cells)
    {
        cells.CopyTo(_mean);
        _averaged = 1;
        Step = default;
        FindSlopes();
    }

    /// <param name="gain">How much brighter the whole zone has become since the last picture.</param>
    /// <param name="zoneNoise">The <see cref="Noise"/> of the usual block.</param>
    /// <returns>Whether the block is moving, in which case its step means nothing.</returns>
    public bool Measure(ReadOnlySpan<float> now, ReadOnlySpan<float> before, float gain, float zoneNoise, float seconds)
    {
        if (Math.Abs(gain - 1) > LampShare)
        {
            Restart(now);
            return false;
        }

        Span<float> change = stackalloc float[Cells];
        now.CopyTo(change);
        Vectors.Mix(change, 1, before, -gain);
        float energy = Spread(change),
            first = -Vectors.Dot(change, _first),
            second = -Vectors.Dot(change, _second);
        Step = (first, second);
        StepNoise = Math.Max(0, energy - (first * first) - (second * second)) / (2 * (Cells - 3));

        now.CopyTo(change);
        Vectors.Mix(change, 1, _mean, -gain);
        float floor = Floor(now, zoneNoise),
            perCell = _roughness * gain * gain,
            reach = MovingCellsPerSecond * seconds;
        if (
            energy > floor + (perCell * reach * reach)
            || Spread(change) > (2 * floor) + (perCell * MovedCells * MovedCells)
        )
        {
            Restart(now);
            return true;
        }

        _noiseSteps = Math.Min(_noiseSteps + 1, MeanSteps);
        Noise = float.Lerp(Noise, StepNoise, 1f / _noiseSteps);
        _averaged = Math.Min(_averaged + 1, MeanSteps);
        Vectors.Mix(_mean, gain, change, 1f / _averaged);
        if (_averaged == MeanSteps / 5)
        {
            FindSlopes();
        }

        return false;
    }

    /// <summary>Brings the slopes up to date with the mean picture.</summary>
    public void FindSlopes()
    {
        Span<float> level = stackalloc float[Cells];
        _mean.CopyTo(level);
        Vectors.RemoveMean(level);
        Normalise(level);
        for (int cell = 0; cell < Cells; cell++)
        {
            (int y, int x) = Math.DivRem(cell, Side);
            _first[cell] = Slope(cell, x, stride: 1);
            _second[cell] = Slope(cell, y, stride: Side);
        }

        _roughness = (Vectors.Dot(_first, _first) + Vectors.Dot(_second, _second)) * cellPixels * cellPixels;
        RemoveLight(_first, level);
        RemoveLight(_second, level);
        _acrossOnFirst = Normalise(_first);
        _downOnFirst = Vectors.Dot(_second, _first);
        Vectors.Mix(_second, 1, _first, -_downOnFirst);
        _downOnSecond = Normalise(_second);

        // The noise that is left in the mean picture has slopes too.
        float slopes =
            ((_acrossOnFirst * _acrossOnFirst) + (_downOnFirst * _downOnFirst) + (_downOnSecond * _downOnSecond)) / 2;
        float noiseSlopes = Cells * (Noise + 0.002f) / _averaged / (cellPixels * cellPixels);
        Texture = slopes > 2 * noiseSlopes ? slopes - noiseSlopes : 0;
    }

    /// <summary>Keeps the mean picture as the one that <see cref="DiffersFromRest"/> compares with.</summary>
    public void NoteRest() => _mean.CopyTo(_resting, 0);

    /// <summary>The whole zone has become brighter by this factor.</summary>
    public void ScaleRest(float gain) => Vectors.Scale(_resting, gain);

    public bool DiffersFromRest(float zoneNoise)
    {
        Span<float> change = stackalloc float[Cells];
        _mean.CopyTo(change);
        Vectors.Mix(change, 1, _resting, -1);
        bool otherLevel = Math.Abs(Vectors.Sum(change)) > DifferentLevel * (Vectors.Sum(_resting) + (10 * Cells));
        return otherLevel
            || Spread(change) > (2 * Floor(_mean, zoneNoise)) + (DifferentShare * (Spread(_mean) + Spread(_resting)));
    }

    private static float Floor(ReadOnlySpan<float> cells, float zoneNoise)
    {
        float least = LeastLevels + (LeastShare * Vectors.Sum(cells) / Cells);
        return Cells * ((2 * NoiseMargin * zoneNoise) + (least * least));
    }

    /// <summary>The sum of the squared distances from the mean.</summary>
    private static float Spread(ReadOnlySpan<float> values)
    {
        float sum = Vectors.Sum(values);
        return Math.Max(0, Vectors.Dot(values, values) - (sum * sum / Cells));
    }

    private static void RemoveLight(Span<float> slope, ReadOnlySpan<float> level)
    {
        Vectors.RemoveMean(slope);
        Vectors.Mix(slope, 1, level, -Vectors.Dot(slope, level));
    }

    /// <returns>The length that it had.</returns>
    private static float Normalise(Span<float> values)
    {
        float length = MathF.Sqrt(Vectors.Dot(values, values));
        Vectors.Scale(values, length > 1e-3f ? 1 / length : 0);
        return length;
    }

    /// <summary>In grey levels a pixel; one-sided on the block's edge.</summary>
    private float Slope(int cell, int position, int stride)
    {
        int back = Math.Min(1, position),
            ahead = Math.Min(1, Side - 1 - position);
        return (_mean[cell + (ahead * stride)] - _mean[cell - (back * stride)]) / ((back + ahead) * cellPixels);
    }
}
