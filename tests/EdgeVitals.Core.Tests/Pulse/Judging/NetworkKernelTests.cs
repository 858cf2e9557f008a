using EdgeVitals.Core.Pulse.Judging;

namespace EdgeVitals.Core.Tests.Pulse.Judging;

public class NetworkKernelTests
{
    [Fact]
    public void MatrixProduct_AtAnySize_AgreesWithThePlainSum()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            int rows = MatrixProduct.RowStep * random.Next(1, 6);
            int columns = MatrixProduct.ColumnStep * random.Next(1, 4),
                terms = random.Next(1, 40);
            float[] left = Values(rows * terms),
                right = Values(terms * columns),
                start = Values(rows * columns);
            float[] plain = [.. start],
                transposed = [.. start];
            MatrixProduct.Add(plain, left, right, columns);
            MatrixProduct.AddTransposed(transposed, left, right, columns);
            for (int i = 0; i < start.Length; i++)
            {
                (int row, int column) = Math.DivRem(i, columns);
                Assert.Equal(
                    start[i]
                        + Enumerable.Range(0, terms).Sum(k => left[(row * terms) + k] * right[(k * columns) + column]),
                    plain[i],
                    1e-4
                );
                Assert.Equal(
                    start[i]
                        + Enumerable.Range(0, terms).Sum(k => left[(k * rows) + row] * right[(k * columns) + column]),
                    transposed[i],
                    1e-4
                );
            }
        }

        float[] Values(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle() - 0.5f)];
    }

    [Fact]
    public void MatrixProduct_WithTooShortAMatrix_Throws() =>
        Assert.Throws<ArgumentException>(() =>
            MatrixProduct.Add(new float[4 * 16], new float[7], new float[2 * 16], 16)
        );

    [Fact]
    public void TrainedWeights_FitTheLayout() =>
        Assert.Equal(NetworkPanel.Size * NetworkLayout.WeightCount, TrainedWeights.Values.Length);

    [Fact]
    public void Networks_OnAnyFeatures_GiveChancesThatAddUpTo1()
    {
        var random = new Random(2);
        var panel = new NetworkPanel();
        for (int second = 0; second < 100; second++)
        {
            foreach (ref float feature in panel.Features.AsSpan())
            {
                feature = FeatureTable.Limit * random.Next(-1, 2);
            }

            panel.Step();
            Assert.All(panel.Chances, chance => Assert.InRange(chance, 0, 1));
            Assert.Equal(1, panel.Chances.Sum(), 1e-4);
        }
    }
}
