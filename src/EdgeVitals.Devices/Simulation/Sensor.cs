using System.Numerics;
using EdgeVitals.Core.Imaging;
using MathNet.Numerics.Distributions;

namespace EdgeVitals.Devices.Simulation;

/// <summary>
/// Turns light into a frame as a camera does: the room's gain, conversion to planes, Gaussian noise, and rounding to 8
/// bits.
/// </summary>
internal sealed class Sensor(FrameFormat format, double noise, int seed)
{
    /// <summary>
    /// Each row takes its noise from a random place in one long table, which costs far less than drawing it.
    /// </summary>
    private static readonly float[] NoiseTable =
    [
        .. Normal.Samples(new Random(1), 0, 1).Take(1 << 18).Select(value => (float)value),
    ];

    private readonly Random _random = new(seed);
    private readonly float[] _row = new float[format.Width + (4 * Vector<float>.Count)];
    private readonly byte[] _bytes = new byte[format.Width + Vector<byte>.Count];

    public void Expose(Canvas canvas, Rgb light, Frame frame)
    {
        (float, float, float) black = format.FromRgb(default),
            red = format.FromRgb(new Rgb(light.R, 0, 0));
        (float, float, float) green = format.FromRgb(new Rgb(0, light.G, 0)),
            blue = format.FromRgb(new Rgb(0, 0, light.B));
        for (int index = 0; index < format.PlaneCount; index++)
        {
            Core.Imaging.Plane plane = frame.Plane(index);
            float offset = Of(black, index);
            Rgb weights = new(Of(red, index) - offset, Of(green, index) - offset, Of(blue, index) - offset);
            for (int y = 0; y < plane.Height; y++)
            {
                if (index == 0)
                {
                    Mix(canvas, y, y, weights * 0.5f);
                }
                else
                {
                    Mix(canvas, 2 * y, Math.Min((2 * y) + 1, canvas.Height - 1), weights * 0.25f);
                    for (int x = 0; x < plane.Width; x++)
                    {
                        _row[x] = _row[2 * x] + _row[Math.Min((2 * x) + 1, canvas.Width - 1)];
                    }
                }

                // A chroma sample is the mean of four pixels, and has half their noise.
                Quantise(offset, (float)noise / (index == 0 ? 1 : 2), plane.Row(y));
            }
        }
    }

    private static float Of((float, float, float) values, int index) =>
        index switch
        {
            0 => values.Item1,
            1 => values.Item2,
            _ => values.Item3,
        };

    private void Mix(Canvas canvas, int upper, int lower, Rgb weights)
    {
        float[] red = canvas.Channels[0];
        float[] green = canvas.Channels[1];
        float[] blue = canvas.Channels[2];
        for (
            int x = 0, a = upper * canvas.Stride, b = lower * canvas.Stride;
            x < canvas.Width;
            x += Vector<float>.Count
        )
        {
            (
                ((new Vector<float>(red, a + x) + new Vector<float>(red, b + x)) * weights.R)
                + ((new Vector<float>(green, a + x) + new Vector<float>(green, b + x)) * weights.G)
                + ((new Vector<float>(blue, a + x) + new Vector<float>(blue, b + x)) * weights.B)
            ).CopyTo(_row, x);
        }
    }

    private void Quantise(float offset, float sigma, Span<byte> target)
    {
        int start = _random.Next(NoiseTable.Length - _row.Length),
            lanes = Vector<float>.Count;
        for (int x = 0; x < target.Length; x += 4 * lanes)
        {
            Vector
                .Narrow(
                    Vector.Narrow(Level(x), Level(x + lanes)),
                    Vector.Narrow(Level(x + (2 * lanes)), Level(x + (3 * lanes)))
                )
                .CopyTo(_bytes, x);
        }

        _bytes.AsSpan(0, target.Length).CopyTo(target);

        Vector<uint> Level(int x) =>
            Vector.AsVectorUInt32(
                Vector.ConvertToInt32Native(
                    Vector.ClampNative(
                        new Vector<float>(_row, x)
                            + (new Vector<float>(NoiseTable, start + x) * sigma)
                            + new Vector<float>(offset + 0.5f),
                        Vector<float>.Zero,
                        new Vector<float>(255)
                    )
                )
            );
    }
}
