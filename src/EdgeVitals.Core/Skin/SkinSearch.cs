using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Motion;

namespace EdgeVitals.Core.Skin;

/// <summary>
/// Looks for skin without a face: neighbouring patches, a quarter of a block each, whose brightness swings in step at a
/// rate that a heart could have, and for no motion of their own. It only proposes. Among so many places noise always
/// has a winner, so a pulse monitor judges the proposal on later seconds.
/// </summary>
internal sealed class SkinSearch
{
    /// <summary>About 6 s of the field's steps.</summary>
    private const int Steps = 64;

    /// <summary>
    /// The rates that are tried, from 40 to 196 a minute. A slower pulse shows by its second harmonic.
    /// </summary>
    private const int Rates = 40;
    private const double LowestBpm = 40,
        BpmApart = 4;

    /// <summary>In variances of the noise: the best of a whole zone of noise is about this.</summary>
    private const float LeastScore = 11;

    /// <summary>
    /// In standard deviations: no patch counts for more than the first, and one joins the winner with the second.
    /// </summary>
    private const float MostAmplitude = 6,
        JoiningAmplitude = 2;

    /// <summary>No pulse swings the skin by more than this share.</summary>
    private const float LargestPulse = 0.02f;

    private readonly MotionField _field;
    private readonly int _count,
        _columns,
        _rows;
    private readonly float[] _levels,
        _motions,
        _positions,
        _real,
        _imaginary,
        _work;
    private readonly double[] _times = new double[Steps];
    private int _length;

    public SkinSearch(MotionField field)
    {
        _field = field;
        _columns = 2 * field.Grid.Columns;
        _rows = 2 * field.Grid.Rows;
        _count = _columns * _rows;
        _levels = new float[Steps * _count];
        _motions = new float[2 * Steps * _count];
        _positions = new float[2 * _count];
        _real = new float[Rates * _count];
        _imaginary = new float[Rates * _count];
        _work = new float[2 * _count];
    }

    public bool IsFull => _length == Steps;

    public void Clear() => _length = 0;

    /// <summary>Call after each picture that the field has read, until the search is full.</summary>
    public void Add()
    {
        if (_field.FollowsGap || _length == 0)
        {
            _length = 0;
            Array.Clear(_positions);
        }

        Span<float> quarters = stackalloc float[4],
            levels = _levels.AsSpan(_length * _count, _count);
        for (int block = 0; block < _field.Grid.Count; block++)
        {
            _field.CopyQuarters(block, quarters);
            (int row, int column) = Math.DivRem(block, _field.Grid.Columns);
            for (int quarter = 0; quarter < 4; quarter++)
            {
                int patch = (((2 * row) + (quarter / 2)) * _columns) + (2 * column) + (quarter % 2);
                levels[patch] = quarters[quarter];
                _positions[patch] += _field[block].Step.X;
                _positions[_count + patch] += _field[block].Step.Y;
            }
        }

        _positions.CopyTo(_motions, 2 * _length * _count);
        _times[_length++] = _field.Now;
    }

    /// <summary>The best place in some blocks of a full search, which is then spent; null if there is none.</summary>
    /// <param name="breathingBpm">This rate and twice it are left out.</param>
    public SkinProposal? Propose(BlockSet allowed, double breathingBpm)
    {
        RemoveLightAndMotion();
        Transform();
        Normalise(allowed - _field.MovedWithin(_field.Now - _times[0]));
        Clear();
        (float Score, int Patch, int Rate, int Across, int Down) best = (LeastScore, -1, 0, 0, 0);
        for (int rate = 0; rate < Rates; rate++)
        {
            bool isBreathing =
                Math.Abs(BpmOf(rate) - breathingBpm) < 2 * BpmApart
                || Math.Abs(BpmOf(rate) - (2 * breathingBpm)) < BpmApart;
            for (int patch = 0; patch < _count - _columns - 1 && !isBreathing; patch++)
            {
                for (int shape = patch % _columns == _columns - 1 ? 3 : 0; shape < 3; shape++)
                {
                    (int across, int down) = shape switch
                    {
                        0 => (2, 2),
                        1 => (2, 1),
                        _ => (1, 2),
                    };
                    (float real, float imaginary) = Sum(rate, patch, across, down);
                    float score = ((real * real) + (imaginary * imaginary)) / (across * down);
                    best = score > best.Score ? (score, patch, rate, across, down) : best;
                }
            }
        }

        return best.Patch < 0 ? null : Grow(best.Rate, best.Patch, Sum(best.Rate, best.Patch, best.Across, best.Down));
    }

    private static double BpmOf(int rate) => LowestBpm + (rate * BpmApart);

    private Span<float> Levels(int step) => _levels.AsSpan(step * _count, _count);

    private (float Real, float Imaginary) Sum(int rate, int patch, int across, int down)
    {
        float real = 0,
            imaginary = 0;
        for (int y = 0; y < down; y++)
        {
            for (int at = (rate * _count) + patch + (y * _columns), end = at + across; at < end; at++)
            {
                real += _real[at];
                imaginary += _imaginary[at];
            }
        }

        return (real, imaginary);
    }

    /// <summary>
    /// Leaves each patch's relative change, less the zone's, and less what its block's motion explains.
    /// </summary>
    private void RemoveLightAndMotion()
    {
        Span<float> mean = _work.AsSpan(0, _count);
        Centre(_levels, mean);
        foreach (ref float level in mean)
        {
            level = 1 / (level + 2);
        }

        for (int step = 0; step < Steps; step++)
        {
            Span<float> levels = Levels(step);
            for (int patch = 0; patch < _count; patch++)
            {
                levels[patch] *= mean[patch];
            }

            Vectors.RemoveMean(levels);
        }

        Centre(_motions, _work);
        for (int axis = 0; axis < 2; axis++)
        {
            Span<float> shared = _work.AsSpan(0, _count),
                energy = _work.AsSpan(_count);
            Array.Clear(_work);
            for (int step = 0; step < Steps; step++)
            {
                ReadOnlySpan<float> motion = _motions.AsSpan(((2 * step) + axis) * _count, _count);
                Vectors.AddProducts(shared, Levels(step), motion);
                Vectors.AddProducts(energy, motion, motion);
            }

            for (int patch = 0; patch < _count; patch++)
            {
                shared[patch] /= -energy[patch] - 1e-9f;
            }

            for (int step = 0; step < Steps; step++)
            {
                Vectors.AddProducts(Levels(step), shared, _motions.AsSpan(((2 * step) + axis) * _count, _count));
            }
        }
    }

    /// <summary>Subtracts the mean step from every step.</summary>
    private static void Centre(Span<float> steps, Span<float> mean)
    {
        mean.Clear();
        for (int step = 0; step < Steps; step++)
        {
            Vectors.Mix(mean, 1, steps[(step * mean.Length)..], 1f / Steps);
        }

        for (int step = 0; step < Steps; step++)
        {
            Vectors.Mix(steps.Slice(step * mean.Length, mean.Length), 1, mean, -1);
        }
    }

    /// <summary>
    /// A Fourier transform at the steps' real times, under a Hann taper, scaled so that a tone reads as its amplitude.
    /// </summary>
    private void Transform()
    {
        Array.Clear(_real);
        Array.Clear(_imaginary);
        for (int rate = 0; rate < Rates; rate++)
        {
            for (int step = 0; step < Steps; step++)
            {
                double taper = Math.Pow(Math.Sin(Math.PI * (step + 0.5) / Steps), 2) * 4 / Steps;
                (double sine, double cosine) = Math.SinCos(Math.Tau * BpmOf(rate) / 60 * (_times[step] - _times[0]));
                Vectors.Mix(_real.AsSpan(rate * _count, _count), 1, Levels(step), (float)(taper * cosine));
                Vectors.Mix(_imaginary.AsSpan(rate * _count, _count), 1, Levels(step), (float)(taper * sine));
            }
        }
    }

    /// <summary>
    /// Puts each patch's spectrum in standard deviations of its own noise, and zeroes the patches that do not count.
    /// </summary>
    private void Normalise(BlockSet allowed)
    {
        Span<float> power = stackalloc float[Rates];
        for (int patch = 0; patch < _count; patch++)
        {
            int block = (patch / _columns / 2 * _field.Grid.Columns) + (patch % _columns / 2);
            for (int rate = 0; rate < Rates; rate++)
            {
                int at = (rate * _count) + patch;
                power[rate] = (_real[at] * _real[at]) + (_imaginary[at] * _imaginary[at]);
            }

            float noise = allowed.Contains(block) ? Noise(power) : float.PositiveInfinity;
            for (int rate = 0; rate < Rates; rate++)
            {
                bool isTooLarge = power[rate] > LargestPulse * LargestPulse;
                float scale = isTooLarge
                    ? 0
                    : 1 / MathF.Sqrt(Math.Max(noise, power[rate] / (MostAmplitude * MostAmplitude)));
                _real[(rate * _count) + patch] *= scale;
                _imaginary[(rate * _count) + patch] *= scale;
            }
        }
    }

    /// <summary>
    /// A mean from which lines are clipped away. It is no less than rounding to whole grey levels leaves.
    /// </summary>
    private static float Noise(ReadOnlySpan<float> power)
    {
        float noise = Vectors.Sum(power) / Rates;
        for (int round = 0; round < 3; round++)
        {
            float sum = 0;
            foreach (float value in power)
            {
                sum += Math.Min(value, 3 * noise);
            }

            noise = sum / Rates;
        }

        return noise + 1e-9f;
    }

    /// <summary>Takes in the patches around the winner that swing with it.</summary>
    private SkinProposal Grow(int rate, int winner, (float Real, float Imaginary) phase)
    {
        const int Reach = 2;
        float length = MathF.Sqrt((phase.Real * phase.Real) + (phase.Imaginary * phase.Imaginary));
        (int row, int column) = Math.DivRem(winner, _columns);
        int side = _field.Grid.BlockPixels / 2;
        var proposal = new SkinProposal(
            _field.Grid.Left + ((column - Reach) * side),
            _field.Grid.Top + ((row - Reach) * side),
            side,
            BpmOf(rate),
            0
        );
        for (int y = Math.Max(0, row - Reach); y < Math.Min(_rows, row - Reach + SkinProposal.Side); y++)
        {
            for (int x = Math.Max(0, column - Reach); x < Math.Min(_columns, column - Reach + SkinProposal.Side); x++)
            {
                int at = (rate * _count) + (y * _columns) + x;
                bool isInWinner = y - row is 0 or 1 && x - column is 0 or 1;
                if (
                    ((_real[at] * phase.Real) + (_imaginary[at] * phase.Imaginary)) / length
                    > JoiningAmplitude / (isInWinner ? 2 : 1)
                )
                {
                    proposal = proposal.With(x - column + Reach, y - row + Reach);
                }
            }
        }

        return proposal;
    }
}
