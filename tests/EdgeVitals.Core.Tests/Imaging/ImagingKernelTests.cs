using EdgeVitals.Core.Imaging;

namespace EdgeVitals.Core.Tests.Imaging;

/// <summary>Each fast kernel beside its plain twin, at every width.</summary>
public class ImagingKernelTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void AreaResize_AtEveryWidthAndStride_GivesThePlainMeans()
    {
        for (int width = 1; width <= 80; width++)
        {
            // Some pictures are tall enough to overflow a 16-bit sum, and some boxes reach past the edge.
            int height = width % 16 == 0 ? 700 : _random.Next(1, 40),
                stride = width + _random.Next(9),
                columns = _random.Next(1, 12),
                rows = _random.Next(1, 3);
            byte[] pixels =
            [
                .. Enumerable
                    .Range(0, ((height - 1) * stride) + width)
                    .Select(_ => (byte)_random.Next(height == 700 ? 250 : 0, 256)),
            ];
            var box = new Box(
                Between(-3, width / 2.0),
                Between(-3, height / 4.0),
                Between(0.5, width + 3),
                Between(0.8 * height, height + 3)
            );
            float[] cells = new float[columns * rows];
            AreaResize.Reduce(new Plane(pixels, width, height, stride), box, columns, rows, cells);
            Assert.All(cells, (mean, i) =>
            {
                double[] across = Shares(box.X, box.Width / columns, i % columns, width),
                    down = Shares(box.Y, box.Height / rows, i / columns, height);
                Assert.Equal(
                    down.Select((share, y) => share * across.Select((part, x) => part * pixels[(y * stride) + x]).Sum())
                        .Sum(),
                    mean,
                    0.01
                );
            });
        }

        static double[] Shares(double origin, double step, int cell, int count)
        {
            double from = origin + (cell * step);
            double[] shares =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(pixel => Math.Max(0, Math.Min(pixel + 1, from + step) - Math.Max(pixel, from))),
            ];
            shares[from < 0 ? 0 : count - 1] += shares.Sum() == 0 ? 1 : 0;
            return [.. shares.Select(share => share / shares.Sum())];
        }
    }

    [Fact]
    public void Vectors_AtEveryLength_GiveThePlainResults()
    {
        for (int length = 1; length <= 40; length++)
        {
            float[] a = Values(length),
                b = Values(length),
                mixed = [.. a],
                products = [.. a],
                centred = [.. a];
            Vectors.Mix(mixed, 0.25f, b, -3);
            Vectors.AddProducts(products, b, b);
            Vectors.RemoveMean(centred);
            Assert.Equal(a.Sum(), Vectors.Sum(a), 1e-4);
            Assert.Equal(a.Zip(b, (x, y) => x * y).Sum(), Vectors.Dot(a, b), 1e-4);
            Assert.All(mixed, (value, i) => Assert.Equal((a[i] / 4) - (3 * b[i]), value, 1e-5));
            Assert.All(products, (value, i) => Assert.Equal(a[i] + (b[i] * b[i]), value, 1e-5));
            Assert.All(centred, (value, i) => Assert.Equal(a[i] - a.Average(), value, 1e-5));
        }
    }

    private double Between(double low, double high) => double.Lerp(low, high, _random.NextDouble());

    private float[] Values(int length) => [.. Enumerable.Range(0, length).Select(_ => (float)Between(-1, 1))];
}
