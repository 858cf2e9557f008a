using System.Numerics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Magnification.Video;

namespace EdgeVitals.Core.Tests.Magnification.Video;

public class VideoMagnifierTests
{
    private const double Alpha = 10,
        LowBpm = 50,
        HighBpm = 100,
        Seconds = 16;

    [Theory]
    [InlineData(MagnifyVariant.GdownIirFast, 30)]
    [InlineData(MagnifyVariant.GdownIir, 15)]
    [InlineData(MagnifyVariant.GdownIdeal, 15)]
    public void Tone_InOrOutOfTheBand_GetsTheGainThatItsFilterPredicts(MagnifyVariant variant, double fps)
    {
        foreach (double bpm in new[] { 15, 60, 75, 90, 210 })
        {
            // Each pixel is rounded at another threshold, so that their mean carries the tone exactly.
            Complex gain = Gain(
                new(variant, Alpha, LowBpm, HighBpm),
                PixelLayout.Mono,
                fps,
                bpm,
                4,
                (x, y, tone) => 128 + tone + Dither(x, y),
                Mean
            );
            Complex predicted =
                1
                + (
                    Alpha
                    * (variant == MagnifyVariant.GdownIdeal ? (bpm is > LowBpm and < HighBpm ? 1 : 0) : Iir(bpm, fps))
                );
            Assert.True(
                (gain - predicted).Magnitude <= 0.02 * predicted.Magnitude,
                $"{bpm} bpm: {gain}, not {predicted}"
            );
        }
    }

    [Theory]
    [InlineData(PixelLayout.Mono)]
    [InlineData(PixelLayout.Gbr)]
    public void Motion_OfATenthOfAPixel_GrowsByOnePlusAlpha(PixelLayout layout) =>
        Assert.Equal(
            1 + 5,
            MotionGain(
                new(MagnifyVariant.LpyrIir, 5, LowBpm, HighBpm) { WavelengthPixels = 4 },
                layout,
                wavelength: 16
            ),
            0.3
        );

    [Fact]
    public void Motion_InDetailFinerThanTheCutOff_GrowsLess()
    {
        var options = new MagnifyOptions(MagnifyVariant.LpyrIir, 15, LowBpm, HighBpm) { WavelengthPixels = 32 };
        Assert.Equal(
            [1, 3, 7, 15, 15],
            new double[] { 4, 8, 16, 32, 64 }.Select(wavelength => MotionMagnifier.AlphaAt(wavelength, options))
        );
        Assert.InRange(MotionGain(options, PixelLayout.Mono, wavelength: 8), 2, 6);
    }

    [Theory]
    [InlineData(1, 6)]
    [InlineData(0.2, 2)]
    public void Motion_InColourAlone_IsAttenuated(double chroma, double expected)
    {
        var options = new MagnifyOptions(MagnifyVariant.LpyrIir, 5, LowBpm, HighBpm)
        {
            WavelengthPixels = 4,
            Chroma = chroma,
        };
        Assert.Equal(expected, MotionGain(options, PixelLayout.Yuv444, wavelength: 16, plane: 1), 0.3);
    }

    [Fact]
    public void AlphaZero_InEveryVariantLayoutAndSize_ReturnsTheInput()
    {
        var random = new Random(1);
        foreach (MagnifyVariant variant in Enum.GetValues<MagnifyVariant>())
        {
            foreach (PixelLayout layout in Enum.GetValues<PixelLayout>())
            {
                foreach ((int width, int height) in new[] { (1, 1), (2, 35), (17, 3), (67, 45) })
                {
                    var format = new FrameFormat(width, height, layout);
                    var magnifier = VideoMagnifier.Create(
                        new(variant, 0, LowBpm, HighBpm) { Level = random.Next(1, 8) },
                        format
                    );
                    using Frame frame = new(format),
                        result = new(format);
                    for (int i = 0; i < 4; i++, frame.TimeSeconds += i == 2 ? 5 : 0.04)
                    {
                        random.NextBytes(frame.Bytes);
                        magnifier.Observe(frame);
                        magnifier.Render(frame, result);
                        Assert.Equal(frame.Bytes, result.Bytes);
                    }
                }
            }
        }
    }

    private static Complex Iir(double bpm, double fps)
    {
        return Difference(bpm) / Difference(Math.Sqrt(LowBpm * HighBpm)).Magnitude;

        Complex Difference(double at) => LowPass(HighBpm, at) - LowPass(LowBpm, at);
        Complex LowPass(double cutoff, double at) =>
            (1 - Math.Exp(-Math.Tau * cutoff / 60 / fps))
            / (1 - Complex.Exp(new Complex(-cutoff, -at) * Math.Tau / 60 / fps));
    }

    private static double Dither(int x, int y) => (((x * 0.7548777) + (y * 0.5698403)) % 1) - 0.5;

    private static double Mean(Frame frame) => frame.Bytes.ToArray().Average(value => value);

    /// <summary>Stripes that sway, located by their phase away from the picture's edges.</summary>
    private static double MotionGain(MagnifyOptions options, PixelLayout layout, int wavelength, int plane = 0) =>
        Gain(
            options,
            layout,
            15,
            67.5,
            0.1,
            (x, y, shift) => 128 + (80 * Math.Sin(Math.Tau * (x - shift) / wavelength)) + Dither(x, y),
            frame =>
            {
                byte[] pixels = frame.Plane(plane).Pixels.ToArray();
                Complex sum = Enumerable
                    .Range(0, pixels.Length)
                    .Where(i => i % 64 is >= 16 and < 48)
                    .Aggregate(Complex.Zero, (total, i) =>
                        total + Complex.FromPolarCoordinates(pixels[i] - 128, -Math.Tau * (i % 64) / wavelength)
                    );
                return -(sum * Complex.ImaginaryOne).Phase * wavelength / Math.Tau;
            }
        ).Magnitude;

    /// <summary>
    /// The tone in what <paramref name="read"/> finds over the middle 8 s, relative to the tone that was drawn.
    /// </summary>
    private static Complex Gain(
        MagnifyOptions options,
        PixelLayout layout,
        double fps,
        double bpm,
        double amplitude,
        Func<int, int, double, double> draw,
        Func<Frame, double> read
    )
    {
        var format = new FrameFormat(64, 64, layout);
        var magnifier = VideoMagnifier.Create(options, format);
        var held = new Queue<Frame>();
        Complex sum = 0;
        for (int i = 0; i <= Seconds * fps; i++)
        {
            var frame = new Frame(format) { TimeSeconds = i / fps };
            for (int k = 0; k < frame.Bytes.Length; k++)
            {
                frame.Bytes[k] = (byte)
                    Math.Round(
                        draw(k % 64, k / 64 % 64, amplitude * Math.Cos(Math.Tau * bpm / 60 * frame.TimeSeconds))
                    );
            }

            magnifier.Observe(frame);
            held.Enqueue(frame);
            if (held.Count > magnifier.DelaySeconds * fps && held.Dequeue() is var due)
            {
                magnifier.Render(due, due);
                sum += due.TimeSeconds is >= 4 and < 12
                    ? Complex.FromPolarCoordinates(read(due), -Math.Tau * bpm / 60 * due.TimeSeconds)
                    : 0;
            }
        }

        return 2 * sum / (8 * fps * amplitude);
    }
}
