using System.Numerics;
using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Motion;

/// <summary>How two pictures of a block differ, once their light has been evened out.</summary>
/// <param name="Gain">How much brighter the later one is.</param>
/// <param name="Shift">In pixels.</param>
/// <param name="Energy">The sum of the squared differences of the cells.</param>
/// <param name="Residual">The part of that which the shift does not explain.</param>
internal readonly record struct BlockFit(float Gain, Vector2 Shift, float Energy, float Residual);

/// <summary>
/// A block's mean picture and its slopes, which turn a change of the picture into a shift (Lucas and Kanade 1981). The
/// slopes are blind to the block's own gain and offset, so light that changes moves nothing.
/// </summary>
internal sealed class BlockTemplate(int cellPixels)
{
    private const int Side = BlockGrid.CellsAcross;
    private const int Cells = BlockGrid.CellsPerBlock;

    /// <summary>The mean picture follows about this many pictures.</summary>
    private const int MeanSteps = 30;

    /// <summary>A new mean has lost most of its noise after this many, and its slopes are then found again.</summary>
    private const int SettledSteps = 6;

    /// <summary>
    /// Shifts are expected to be about this many cells. Where the texture is too faint to tell, they shrink to nothing,
    /// so that darkness gives stillness and no wild guess.
    /// </summary>
    private const float ExpectedCells = 0.2f;

    /// <summary>
    /// Along a straight edge nothing can be measured. This share of the texture keeps noise out there.
    /// </summary>
    private const float EdgeRidge = 0.01f;

    /// <summary>
    /// Light changes the contrast by up to this share. More is something plain that has come over the block.
    /// </summary>
    private const float ContrastShare = 0.3f;

    /// <summary>Rounding to whole grey levels leaves about this variance in a cell.</summary>
    public const float RoundingNoise = 0.002f;

    private readonly float[] _mean = new float[Cells];
    private readonly float[] _across = new float[Cells];
    private readonly float[] _down = new float[Cells];
    private readonly float[] _contrast = new float[Cells];
    private Symmetric _slopes;
    private float _contrastLength;
    private float _roughness;
    private float _noiseInSlopes;
    private float _gain = 1;
    private int _averaged;

    public ReadOnlySpan<float> Mean => _mean;

    /// <summary>
    /// The energy that a shift of one pixel gives, by direction. Zero on a plain sheet, or in the dark.
    /// </summary>
    public Symmetric Texture => _slopes.Trace > 4 * _noiseInSlopes ? _slopes * (_gain * _gain) : default;

    /// <summary>The most energy that a shift of one cell can give.</summary>
    public float Roughness => _roughness * _gain * _gain;

    public void Restart(ReadOnlySpan<float> cells, float noise)
    {
        cells.CopyTo(_mean);
        _averaged = 1;
        FindSlopes(noise);
    }

    /// <returns>The share that the new picture has in the mean.</returns>
    public float Add(ReadOnlySpan<float> cells, float gain, float noise)
    {
        _averaged = Math.Min(_averaged + 1, MeanSteps);
        float share = 1f / _averaged;
        Vectors.Mix(_mean, gain * (1 - share), cells, share);
        _gain *= gain;
        if (_averaged == SettledSteps)
        {
            FindSlopes(noise);
        }

        return share;
    }

    /// <param name="noise">The variance of a cell in one picture.</param>
    public BlockFit Compare(ReadOnlySpan<float> now, ReadOnlySpan<float> before, float noise)
    {
        float gain = (Vectors.Sum(now) + Cells) / (Vectors.Sum(before) + Cells);
        Span<float> change = stackalloc float[Cells];
        now.CopyTo(change);
        Vectors.Mix(change, 1, before, -gain);

        // A black level that is not zero makes a change of light into one of contrast too.
        float light = _gain * gain;
        float contrast = Math.Min(Math.Abs(Vectors.Dot(change, _contrast)), ContrastShare * _contrastLength * light);
        float energy = Math.Max(0, Spread(change) - (contrast * contrast));

        Symmetric slopes = _slopes * (light * light);
        Vector2 pull = -light * new Vector2(Vectors.Dot(change, _across), Vectors.Dot(change, _down));
        Vector2 shift = slopes.Inverse(Ridge(slopes, noise)) * pull;

        // The earlier picture's noise has been scaled by the gain. A lamp that comes on must not look like a movement.
        float noiseGain = Math.Max(1, (1 + (gain * gain)) / 2);
        return new BlockFit(
            gain,
            shift,
            energy / noiseGain,
            Math.Max(0, energy - Vector2.Dot(shift, pull)) / noiseGain
        );
    }

    /// <summary>What a true shift is measured as: less where the texture is faint, and nothing along an edge.</summary>
    public Vector2 Response(Vector2 shift, float noise)
    {
        Symmetric slopes = _slopes * (_gain * _gain);
        return slopes.Inverse(Ridge(slopes, noise)) * (slopes * shift);
    }

    /// <summary>Brings the slopes up to date with the mean picture.</summary>
    public void FindSlopes(float noise)
    {
        _mean.CopyTo(_contrast, 0);
        Vectors.RemoveMean(_contrast);
        _contrastLength = MathF.Sqrt(Vectors.Dot(_contrast, _contrast));
        Vectors.Scale(_contrast, _contrastLength > 1e-3f ? 1 / _contrastLength : 0);
        for (int cell = 0; cell < Cells; cell++)
        {
            (int y, int x) = Math.DivRem(cell, Side);
            _across[cell] = Slope(cell, x, stride: 1);
            _down[cell] = Slope(cell, y, stride: Side);
        }

        _roughness = (Vectors.Dot(_across, _across) + Vectors.Dot(_down, _down)) * cellPixels * cellPixels;
        Span<float> blur = stackalloc float[Cells];
        FindBlur(blur);
        RemoveLightAndBlur(_across, blur);
        RemoveLightAndBlur(_down, blur);
        _slopes = new(Vectors.Dot(_across, _across), Vectors.Dot(_across, _down), Vectors.Dot(_down, _down));
        _noiseInSlopes = Cells * (noise + RoundingNoise) / _averaged / (cellPixels * cellPixels);
        _gain = 1;
    }

    /// <summary>The sum of the squared distances from the mean.</summary>
    public static float Spread(ReadOnlySpan<float> values)
    {
        float sum = Vectors.Sum(values);
        return Math.Max(0, Vectors.Dot(values, values) - (sum * sum / values.Length));
    }

    private float Ridge(Symmetric slopes, float noise) =>
        (EdgeRidge * slopes.Trace) + ((noise + RoundingNoise) / MathF.Pow(ExpectedCells * cellPixels, 2));

    /// <summary>
    /// How the picture changes when the lens goes out of focus, with a length of 1 and apart from its light.
    /// </summary>
    private void FindBlur(Span<float> blur)
    {
        for (int cell = 0; cell < Cells; cell++)
        {
            (int y, int x) = Math.DivRem(cell, Side);
            blur[cell] = Curvature(cell, x, stride: 1) + Curvature(cell, y, stride: Side);
        }

        RemoveLight(blur);
        Vectors.Scale(blur, 1 / MathF.Sqrt(Vectors.Dot(blur, blur) + 1e-6f));
    }

    private float Curvature(int cell, int position, int stride)
    {
        int middle =
            cell
            + (
                position == 0 ? stride
                : position == Side - 1 ? -stride
                : 0
            );
        return _mean[middle - stride] - (2 * _mean[middle]) + _mean[middle + stride];
    }

    private void RemoveLightAndBlur(Span<float> slope, ReadOnlySpan<float> blur)
    {
        RemoveLight(slope);
        Vectors.Mix(slope, 1, blur, -Vectors.Dot(slope, blur));
    }

    private void RemoveLight(Span<float> slope)
    {
        Vectors.RemoveMean(slope);
        Vectors.Mix(slope, 1, _contrast, -Vectors.Dot(slope, _contrast));
    }

    /// <summary>In grey levels a pixel; one-sided on the block's edge.</summary>
    private float Slope(int cell, int position, int stride)
    {
        int back = Math.Min(1, position);
        int ahead = Math.Min(1, Side - 1 - position);
        return (_mean[cell + (ahead * stride)] - _mean[cell - (back * stride)]) / ((back + ahead) * cellPixels);
    }
}
