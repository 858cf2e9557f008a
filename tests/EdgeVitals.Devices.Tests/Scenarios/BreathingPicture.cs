using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using MathNet.Numerics.Distributions;

namespace EdgeVitals.Devices.Tests.Scenarios;

/// <summary>
/// A real still picture in grey, with a chest that swells and skin that pulses drawn into it, and a sensor's noise on
/// top.
/// </summary>
internal sealed class BreathingPicture : IFrameSource
{
    private const double FramesPerSecond = 10,
        NoiseLevels = 2;

    private static readonly float[] Noise =
    [
        .. Normal.Samples(new Random(1), 0, NoiseLevels).Take(1 << 20).Select(value => (float)value),
    ];

    private readonly FramePool _pool = new();
    private readonly Random _random = new(1);
    private readonly FrameFormat _format;
    private readonly double _seconds;
    private readonly float[] _still,
        _perPixel,
        _blood;
    private int _index;

    /// <param name="chest">
    /// Its middle moves by <see cref="ChestPixels"/> across the bed, and its edge hardly at all.
    /// </param>
    public BreathingPicture(string path, Box chest, Box skin, double seconds)
    {
        using IFrameSource file = VideoInput.Open(path, VideoDecoder.Ffmpeg);
        using Frame picture = file.Read(CancellationToken.None)!;
        int width = picture.Format.Width;
        _format = new FrameFormat(width, picture.Format.Height, PixelLayout.Mono, picture.Format.FullRange);
        _seconds = seconds;
        _still = [.. picture.Brightness.Pixels.ToArray().Select(level => (float)level)];
        _perPixel =
        [
            .. _still.Select(
                (_, i) =>
                    i < width || i >= _still.Length - width
                        ? 0
                        : Bell(chest, i, 1) * (_still[i + width] - _still[i - width]) / 2
            ),
        ];
        _blood = [.. _still.Select((level, i) => Bell(skin, i, 4) * level)];

        float Bell(Box box, int i, double steepness)
        {
            if (box.Width == 0)
            {
                return 0;
            }

            double u = 2 * ((i % width) - box.CentreX) / box.Width,
                v = 2 * ((i / width) - box.CentreY) / box.Height;
            return (float)Math.Exp(-1.5 * Math.Pow((u * u) + (v * v), steepness));
        }
    }

    public Func<double, double> ChestPixels { get; init; } = _ => 0;

    public Func<double, double> PulseShare { get; init; } = _ => 0;

    public Frame? Read(CancellationToken cancellation)
    {
        double time = _index++ / FramesPerSecond;
        if (time > _seconds)
        {
            return null;
        }

        Frame frame = _pool.Rent(_format);
        frame.TimeSeconds = time;
        float chest = (float)ChestPixels(time),
            pulse = (float)PulseShare(time);
        Span<byte> pixels = frame.Bytes;
        ReadOnlySpan<float> noise = Noise.AsSpan(_random.Next(Noise.Length - pixels.Length));
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] = (byte)
                Math.Clamp((int)(_still[i] + (chest * _perPixel[i]) + (pulse * _blood[i]) + noise[i] + 0.5f), 0, 255);
        }

        return frame;
    }

    public void Dispose() { }
}
