using EdgeVitals.Core.Imaging;
using MathNet.Numerics.Distributions;

namespace EdgeVitals.Tools.Comparing;

/// <summary>Adds seeded Gaussian noise, whose standard deviation is given in grey levels.</summary>
internal sealed class PixelNoise
{
    /// <summary>A trace has no pixels, so it is taken for the mean of a patch of 100 by 100.</summary>
    private const float TracePatchSide = 100;

    /// <summary>
    /// Drawing each pixel's noise would cost more than every method together, so short runs are copied from random
    /// places in a table.
    /// </summary>
    private const int TableLength = 1 << 20,
        RunLength = 64;

    private readonly Random _random = new(1);
    private float[]? _table;
    private Frame? _noisy;

    /// <summary>The result is valid until the next call.</summary>
    public Frame Add(Frame frame, double deviation)
    {
        _table ??= [.. Normal.Samples(_random, 0, 1).Take(TableLength).Select(value => (float)value)];
        _noisy = _noisy?.Format == frame.Format ? _noisy : new Frame(frame.Format);
        _noisy.TimeSeconds = frame.TimeSeconds;
        Span<byte> from = frame.Bytes,
            to = _noisy.Bytes;
        float gain = (float)deviation;
        for (int start = 0; start < from.Length; start += RunLength)
        {
            ReadOnlySpan<float> run = _table.AsSpan(
                _random.Next(TableLength - RunLength),
                Math.Min(RunLength, from.Length - start)
            );
            for (int i = 0; i < run.Length; i++)
            {
                to[start + i] = (byte)
                    Math.Clamp(float.ConvertToIntegerNative<int>(from[start + i] + (gain * run[i]) + 0.5f), 0, 255);
            }
        }

        return _noisy;
    }

    public Rgb Add(Rgb colour, double deviation)
    {
        return new Rgb(Noisy(colour.R), Noisy(colour.G), Noisy(colour.B));

        float Noisy(float level) => Math.Max(0, level + (float)Normal.Sample(_random, 0, deviation / TracePatchSide));
    }
}
