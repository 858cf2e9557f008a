using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Magnification.Video;

/// <summary>
/// A Gaussian pyramid with the 5x5 binomial kernel (Burt and Adelson 1983). Sample i of level L lies on pixel i * 2^L;
/// edges repeat.
/// </summary>
internal sealed class Pyramid
{
    private const int Margin = 2;

    private readonly float[] _row;

    /// <param name="halvings">The number of levels after the full-size one.</param>
    public Pyramid(int width, int height, int halvings)
    {
        Levels =
        [
            .. Enumerable
                .Range(0, halvings + 1)
                .Select(level => new FloatImage(((width - 1) >> level) + 1, ((height - 1) >> level) + 1)),
        ];
        _row = new float[width + (2 * Margin)];
    }

    public FloatImage[] Levels { get; }

    public void Build(Plane plane)
    {
        Levels[0].Load(plane);
        for (int level = 1; level < Levels.Length; level++)
        {
            Halve(Levels[level - 1], Levels[level]);
        }
    }

    /// <summary>
    /// Adds <paramref name="small"/>, doubled in size by the same kernel and times <paramref name="gain"/>, to the
    /// level below it.
    /// </summary>
    public void AddDoubled(FloatImage small, FloatImage large, float gain)
    {
        for (int y = 0; y < large.Height; y++)
        {
            Span<float> row = y % 2 == 0
                    ? Blend(small, (y / 2) - 1, [0.125f, 0.75f, 0.125f])
                    : Blend(small, y / 2, [0.5f, 0.5f]),
                to = large.Row(y);
            for (int x = 0, i = Margin; x < to.Length; x += 2, i++)
            {
                to[x] += gain * ((0.125f * (row[i - 1] + row[i + 1])) + (0.75f * row[i]));
                if (x + 1 < to.Length)
                {
                    to[x + 1] += gain * 0.5f * (row[i] + row[i + 1]);
                }
            }
        }
    }

    private void Halve(FloatImage large, FloatImage small)
    {
        for (int y = 0; y < small.Height; y++)
        {
            Span<float> row = Blend(large, (2 * y) - 2, [1 / 16f, 4 / 16f, 6 / 16f, 4 / 16f, 1 / 16f]),
                to = small.Row(y);
            for (int x = 0, i = Margin; x < to.Length; x++, i += 2)
            {
                to[x] = (row[i - 2] + row[i + 2] + (4 * (row[i - 1] + row[i + 1])) + (6 * row[i])) / 16;
            }
        }
    }

    /// <summary>
    /// The weighted sum of the rows from <paramref name="first"/> on, with its ends repeated into the margins.
    /// </summary>
    private Span<float> Blend(FloatImage image, int first, ReadOnlySpan<float> weights)
    {
        Span<float> sum = _row.AsSpan(Margin, image.Width);
        sum.Clear();
        for (int k = 0; k < weights.Length; k++)
        {
            Vectors.Mix(sum, 1, image.Row(Math.Clamp(first + k, 0, image.Height - 1)), weights[k]);
        }

        _row.AsSpan(0, Margin).Fill(sum[0]);
        _row.AsSpan(Margin + sum.Length, Margin).Fill(sum[^1]);
        return _row;
    }
}
