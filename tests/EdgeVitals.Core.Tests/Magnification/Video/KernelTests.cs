using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Magnification.Video;

namespace EdgeVitals.Core.Tests.Magnification.Video;

/// <summary>Each fast kernel beside its plain twin, at every width.</summary>
public class KernelTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void LinearEnlarger_InPlaceAtEveryWidthAndStride_AddsThePlainInterpolation()
    {
        for (int width = 1; width <= 70; width++)
        {
            (byte[] pixels, int height, int stride) = Picture(width);
            byte[] before = [.. pixels];
            FloatImage grid = Noise(_random.Next(1, 6), _random.Next(1, 6));
            var plane = new Plane(pixels, width, height, stride);
            new LinearEnlarger(
                width,
                height,
                Spacing.OfCells(width, grid.Width),
                Spacing.OfCells(height, grid.Height)
            ).Add(grid, plane, plane);
            Assert.All(pixels, (pixel, i) =>
                Assert.Equal(
                    i % stride >= width ? before[i] : Math.Clamp(before[i] + Change(i % stride, i / stride), 0, 255),
                    pixel,
                    0.501
                )
            );

            double Change(int x, int y) =>
                grid
                    .Values.Select(
                        (value, k) =>
                            value
                            * Tent(x, width, k % grid.Width, grid.Width)
                            * Tent(y, height, k / grid.Width, grid.Height)
                    )
                    .Sum();
        }

        static double Tent(int pixel, int pixels, int cell, int cells) =>
            Math.Max(0, 1 - Math.Abs(Math.Clamp(((pixel + 0.5) * cells / pixels) - 0.5, 0, cells - 1) - cell));
    }

    [Fact]
    public void Pyramid_AtEveryWidth_IsThePlainBinomialFilterDownAndUp()
    {
        double[] kernel = [1, 4, 6, 4, 1];
        (int X, int Y, double Weight)[] taps =
        [
            .. from y in Enumerable.Range(-2, 5)
            from x in Enumerable.Range(-2, 5)
            select (x, y, kernel[x + 2] * kernel[y + 2] / 256),
        ];
        for (int width = 1; width <= 24; width++)
        {
            (byte[] pixels, int height, int stride) = Picture(width);
            var pyramid = new Pyramid(width, height, 1);
            pyramid.Build(new Plane(pixels, width, height, stride));
            FloatImage large = pyramid.Levels[0],
                small = pyramid.Levels[1],
                doubled = large.Blank();
            pyramid.AddDoubled(small, doubled, 1);

            Assert.All(small.Values, (value, i) =>
                Assert.Equal(
                    taps.Sum(tap =>
                        tap.Weight * At(large, (2 * (i % small.Width)) + tap.X, (2 * (i / small.Width)) + tap.Y)
                    ),
                    value,
                    1e-3
                )
            );
            Assert.All(doubled.Values, (value, i) =>
                Assert.Equal(
                    taps.Select(tap => tap with { X = tap.X + (i % width), Y = tap.Y + (i / width) })
                        .Where(tap => tap.X % 2 == 0 && tap.Y % 2 == 0)
                        .Sum(tap => 4 * tap.Weight * At(small, tap.X / 2, tap.Y / 2)),
                    value,
                    1e-3
                )
            );
        }

        static float At(FloatImage image, int x, int y) =>
            image.Row(Math.Clamp(y, 0, image.Height - 1))[Math.Clamp(x, 0, image.Width - 1)];
    }

    [Fact]
    public void Compositor_WithOneFace_KeepsTheChangeThereAlone()
    {
        var format = new FrameFormat(41, 20, PixelLayout.Yuv420);
        using Frame original = new(format),
            magnified = new(format),
            both = new(Compositor.BesideFormat(format));
        magnified.Bytes.Fill(200);
        Compositor.KeepFaces(original, magnified, [new Zone(0.1, 0.25, 0.3, 0.5)]);
        Compositor.PutBeside(original, magnified, both);
        Assert.Equal(
            [0, 200, 0, 200],
            new[]
            {
                both.Plane(0).Row(10)[10],
                both.Plane(0).Row(10)[51],
                both.Plane(0).Row(10)[71],
                both.Plane(2).Row(5)[25],
            }
        );
    }

    private FloatImage Noise(int width, int height)
    {
        var image = new FloatImage(width, height);
        foreach (ref float value in image.Values.AsSpan())
        {
            value = (_random.NextSingle() - 0.5f) * 500;
        }

        return image;
    }

    private (byte[] Pixels, int Height, int Stride) Picture(int width)
    {
        int height = _random.Next(1, 12),
            stride = width + _random.Next(5);
        byte[] pixels = new byte[height * stride];
        _random.NextBytes(pixels);
        return (pixels, height, stride);
    }
}
