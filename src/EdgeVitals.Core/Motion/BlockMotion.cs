using System.Numerics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Motion;

internal enum BlockState
{
    /// <summary>It lies still, or moves no faster than a chest.</summary>
    Calm,

    /// <summary>It moves faster, and can still be followed.</summary>
    Sliding,

    /// <summary>Something has come over it. It is not measured until its picture returns.</summary>
    Blinded,

    /// <summary>Its picture has not returned, and what it shows now is followed in its place.</summary>
    Replaced,
}

/// <summary>
/// Follows one block to a fraction of a pixel. When its picture is spoilt, the last good one is held, and the next step
/// is measured from that. So dust, glare and lost frames leave a hole in the block's path, and no jump.
/// </summary>
internal sealed class BlockMotion(int cellPixels)
{
    private const int Cells = BlockGrid.CellsPerBlock;

    /// <summary>No breath is faster than this. At 640x480 a cell is about 2 cm of bed.</summary>
    private const float CalmCellsPerSecond = 2.5f;

    /// <summary>And none goes this far in about this time.</summary>
    private const float CreepCells = 1.5f;
    private const float CreepSeconds = 1.5f;

    /// <summary>After a hole, a picture that lies this near the held one is the same thing.</summary>
    private const float ReturnCells = 0.5f;

    /// <summary>Dust, an insect or a car's lights have passed a block within this time.</summary>
    private const float HoldSeconds = 1.5f;

    /// <summary>A fast step is followed if the shift leaves under this share of the change unexplained.</summary>
    private const float UnexplainedShare = 0.35f;

    /// <summary>Cloth that bends changes a block as much as a shift of this many cells, without shifting it.</summary>
    private const float BendCells = 0.08f;

    /// <summary>Further than this from the mean picture, its slopes no longer fit, and a new one is begun.</summary>
    private const float DriftCells = 0.4f;

    /// <summary>A change counts from this many times what the noise gives.</summary>
    private const float NoiseMargin = 5;

    /// <summary>A codec changes a still cell by up to this many grey levels, and this share of its level.</summary>
    private const float CodecLevels = 0.5f;
    private const float CodecShare = 0.008f;

    /// <summary>The noise follows about this many steps.</summary>
    private const int NoiseSteps = 30;

    private readonly BlockTemplate _template = new(cellPixels);
    private readonly float[] _held = new float[Cells];
    private Vector2 _drift;
    private Vector2 _travel;
    private float _blindSeconds;
    private int _noiseSteps;
    private int _stepsAway;

    /// <summary>A bit for each step, the last one lowest: it changed the picture by more than a breath would.</summary>
    private uint _agitated;

    public BlockState State { get; private set; }

    /// <summary>
    /// Whether its picture has been away for three steps and keeps changing, which a mote or a jolt does not do; or is
    /// creeping on further than a chest swings.
    /// </summary>
    public bool IsRestless { get; private set; }

    /// <summary>In pixels. Zero while the block is not followed.</summary>
    public Vector2 Step { get; private set; }

    /// <summary>The variance that noise gives one cell of one picture, from the last step alone.</summary>
    public float StepNoise { get; private set; }

    /// <summary>The same, as a mean over the last seconds.</summary>
    public float Noise { get; private set; }

    public Symmetric Texture => _template.Texture;

    /// <summary>What the block has lately looked like. Nothing that only passed over it is in here.</summary>
    public ReadOnlySpan<float> Look => _template.Mean;

    /// <summary>The energy of a change that noise and a codec can make in these cells.</summary>
    public static float Floor(ReadOnlySpan<float> cells, float zoneNoise)
    {
        float codec = CodecLevels + (CodecShare * Vectors.Sum(cells) / Cells);
        return Cells * ((2 * NoiseMargin * zoneNoise) + (codec * codec));
    }

    public void Begin(ReadOnlySpan<float> cells)
    {
        _template.Restart(cells, Noise);
        _drift = default;
    }

    public Vector2 Response(Vector2 shift) => _template.Response(shift, Noise);

    public void RenewSlopes() => _template.FindSlopes(Noise);

    /// <param name="zoneNoise">The <see cref="Noise"/> of the usual block; infinite while that is not known.</param>
    public void Measure(ReadOnlySpan<float> now, ReadOnlySpan<float> before, float zoneNoise, float seconds)
    {
        float floor = Floor(now, zoneNoise);
        BlockFit fit = _template.Compare(now, before, Noise);
        StepNoise = fit.Residual / (2 * (Cells - 4));
        bool isAgitated = !IsWithin(fit, floor, Math.Min(CalmCellsPerSecond * seconds, ReturnCells));
        _agitated = (_agitated << 1) | (isAgitated ? 1u : 0);
        Step = default;
        if (State == BlockState.Blinded)
        {
            AwaitReturn(now, floor, seconds);
        }
        else if (isAgitated ? fit.Residual < floor + (UnexplainedShare * fit.Energy) : IsShift(fit, floor))
        {
            State = isAgitated ? BlockState.Sliding : BlockState.Calm;
            Follow(now, fit);
        }
        else if (State == BlockState.Replaced)
        {
            Begin(now);
        }
        else
        {
            State = BlockState.Blinded;
            before.CopyTo(_held);
            _blindSeconds = 0;
        }

        _stepsAway = State == BlockState.Calm ? 0 : Math.Min(_stepsAway + 1, NoiseSteps);
        _travel = (_travel * Math.Max(0, 1 - (seconds / CreepSeconds))) + Step;
        float far = CreepCells * cellPixels;
        bool isCreeping =
            _travel.LengthSquared() > far * far && Vector2.Dot(Step, _travel) > far * far * seconds / CreepSeconds;
        IsRestless = isCreeping || (isAgitated && _stepsAway >= 3 && uint.PopCount(_agitated & 0b1111) >= 2);
    }

    private bool IsWithin(BlockFit fit, float floor, float cells) =>
        fit.Energy <= floor + (_template.Roughness * fit.Gain * fit.Gain * cells * cells);

    /// <summary>Whether a small change is mostly a shift, and not the edge of a shadow or of a beam.</summary>
    private bool IsShift(BlockFit fit, float floor) =>
        IsWithin(fit with { Energy = fit.Residual - (fit.Energy - fit.Residual) }, floor, BendCells);

    private void AwaitReturn(ReadOnlySpan<float> now, float floor, float seconds)
    {
        BlockFit fit = _template.Compare(now, _held, Noise);
        _blindSeconds += seconds;
        if (IsWithin(fit, floor, ReturnCells) && IsShift(fit, floor))
        {
            State = BlockState.Calm;
            Follow(now, fit);
        }
        else if (_blindSeconds > HoldSeconds)
        {
            State = BlockState.Replaced;
            Begin(now);
        }
    }

    private void Follow(ReadOnlySpan<float> now, BlockFit fit)
    {
        Step = fit.Shift;
        if (State == BlockState.Calm)
        {
            _noiseSteps = Math.Min(_noiseSteps + 1, NoiseSteps);
            Noise = float.Lerp(Noise, fit.Residual / (2 * (Cells - 4)), 1f / _noiseSteps);
        }

        _drift += fit.Shift;
        if (_drift.Length() > DriftCells * cellPixels)
        {
            Begin(now);
        }
        else
        {
            _drift *= 1 - _template.Add(now, fit.Gain, Noise);
        }
    }
}
