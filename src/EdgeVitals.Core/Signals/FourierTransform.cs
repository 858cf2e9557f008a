using System.Numerics;

namespace EdgeVitals.Core.Signals;

/// <summary>
/// The FFT of four signals at once, read off at the bins of <see cref="FourSpectra"/>. Phases are those at the window's
/// middle.
/// </summary>
internal sealed class FourierTransform
{
    /// <summary>Twice the window: cubic interpolation between these bins errs by under 1%.</summary>
    private const int Length = 512,
        LengthBits = 9;

    private static readonly (float Sin, float Cos)[] Turns =
    [
        .. Enumerable.Range(0, Length / 2).Select(step => float.SinCosPi(-2f * step / Length)),
    ];

    private static readonly int[] BitReversed =
    [
        .. Enumerable
            .Range(0, Length)
            .Select(index =>
                Enumerable.Range(0, LengthBits).Sum(bit => ((index >> bit) & 1) << (LengthBits - 1 - bit))
            ),
    ];

    /// <summary>
    /// For each bin of the result, the first of the four points of the FFT around it, and their weights.
    /// </summary>
    private readonly (int First, Vector4 Weights)[] _taps = new (int, Vector4)[FourSpectra.Bins];

    public FourierTransform(double sampleHz)
    {
        for (int bin = FourSpectra.LowestBin - 1; bin < FourSpectra.Bins; bin++)
        {
            double place = bin * FourSpectra.BinBpm / 60.0 / sampleHz * Length;
            float t = (float)(place % 1);

            // Lagrange's cubic.
            var weights = new Vector4(
                -t * (t - 1) * (t - 2),
                3 * (t + 1) * (t - 1) * (t - 2),
                -3 * (t + 1) * t * (t - 2),
                (t + 1) * t * (t - 1)
            );
            _taps[bin] = ((int)place - 1, weights / 6);
        }
    }

    public void Apply(ReadOnlySpan<Vector4> signals, ReadOnlySpan<float> taper, FourSpectra spectra)
    {
        Span<Vector4> real = stackalloc Vector4[Length],
            imaginary = stackalloc Vector4[Length];
        for (int i = 0; i < signals.Length; i++)
        {
            real[BitReversed[(i - (signals.Length / 2)) & (Length - 1)]] = signals[i] * taper[i];
        }

        Butterflies(real, imaginary);
        for (int bin = 0; bin < FourSpectra.Bins; bin++)
        {
            (int first, Vector4 weights) = _taps[bin];
            spectra.Real[bin] = Blend(real.Slice(first, 4), weights);
            spectra.Imaginary[bin] = Blend(imaginary.Slice(first, 4), weights);
        }
    }

    private static Vector4 Blend(ReadOnlySpan<Vector4> points, Vector4 weights) =>
        (points[0] * weights.X) + (points[1] * weights.Y) + (points[2] * weights.Z) + (points[3] * weights.W);

    private static void Butterflies(Span<Vector4> real, Span<Vector4> imaginary)
    {
        for (int half = 1; half < Length; half *= 2)
        {
            for (int step = 0; step < half; step++)
            {
                (float sin, float cos) = Turns[step * (Length / 2 / half)];
                for (int near = step; near < Length; near += 2 * half)
                {
                    int far = near + half;
                    Vector4 turnedReal = (real[far] * cos) - (imaginary[far] * sin);
                    Vector4 turnedImaginary = (real[far] * sin) + (imaginary[far] * cos);
                    real[far] = real[near] - turnedReal;
                    imaginary[far] = imaginary[near] - turnedImaginary;
                    real[near] += turnedReal;
                    imaginary[near] += turnedImaginary;
                }
            }
        }
    }
}
