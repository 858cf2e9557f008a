using System.Numerics;
using EdgeVitals.Core.Imaging;
using MathNet.Numerics;

namespace EdgeVitals.Core.Pulse;

/// <summary>
/// Learns which cells carry the pulse: how much of each moves in step with all the others, at a known rate.
/// </summary>
internal sealed class CellMap(int side)
{
    private readonly float[] _shared = new float[side * side];

    public int Windows { get; private set; }

    public void Clear()
    {
        Array.Clear(_shared);
        Windows = 0;
    }

    /// <param name="mix">The weights of the channels.</param>
    /// <param name="weights">The weights of the cells in the sum that each is compared with.</param>
    /// <param name="keep">The share of what was learnt before that is kept.</param>
    public void Learn(PulseWindow window, double rateBpm, Vector4 mix, ReadOnlySpan<float> weights, float keep)
    {
        int count = window.CellCount;
        Span<float> real = stackalloc float[3 * count],
            imaginary = stackalloc float[3 * count];
        for (int i = 0; i < window.Length; i++)
        {
            float taper = MathF.Sin(MathF.PI * (i + 0.5f) / window.Length);
            (float sine, float cosine) = MathF.SinCos((float)(Math.Tau * rateBpm / 60 * i / PulseWindow.Band.SampleHz));
            Vectors.Mix(real, 1, window.Cells[i], taper * cosine);
            Vectors.Mix(imaginary, 1, window.Cells[i], taper * sine);
        }

        Span<Complex32> lines = stackalloc Complex32[count];
        Complex32 total = default;
        for (int cell = 0; cell < count; cell++)
        {
            for (int channel = 0; channel < 3; channel++)
            {
                lines[cell] +=
                    new Complex32(real[(channel * count) + cell], imaginary[(channel * count) + cell]) * mix[channel];
            }

            total += lines[cell] * weights[cell];
        }

        for (int cell = 0; cell < count; cell++)
        {
            // A cell is left out of the sum that it is compared with, or its own noise would vouch for it.
            double inStep = (lines[cell] * (total - (lines[cell] * weights[cell])).Conjugate()).Real;
            _shared[cell] = (_shared[cell] * keep) + (float)(inStep / (total.Magnitude + 1e-12));
        }

        Windows++;
    }

    /// <summary>
    /// Each cell's share of the pulse, smoothed over its neighbours and scaled to a mean of 1 over the covered cells.
    /// </summary>
    public void CopyGains(ReadOnlySpan<float> coverage, Span<float> gains)
    {
        for (int cell = 0; cell < _shared.Length; cell++)
        {
            float sum = 0,
                weight = 1e-6f;
            for (int y = Math.Max(0, (cell / side) - 1); y <= Math.Min(side - 1, (cell / side) + 1); y++)
            {
                for (int x = Math.Max(0, (cell % side) - 1); x <= Math.Min(side - 1, (cell % side) + 1); x++)
                {
                    float nearness = coverage[(y * side) + x] * (y == cell / side ? 2 : 1) * (x == cell % side ? 2 : 1);
                    sum = sum + (nearness * _shared[(y * side) + x]);
                    weight = weight + nearness;
                }
            }

            gains[cell] = Math.Max(0, sum / weight);
        }

        float mean = Vectors.Dot(gains, coverage) / Vectors.Sum(coverage);
        foreach (ref float gain in gains)
        {
            gain = mean > 0 ? Math.Min(3, gain / mean) : 1;
        }
    }
}
