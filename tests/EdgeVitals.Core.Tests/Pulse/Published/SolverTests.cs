using EdgeVitals.Core.Pulse.Published;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeVitals.Core.Tests.Pulse.Published;

public class SolverTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Jade_OnAKnownMixture_FindsEachSource(int seed)
    {
        var random = new Random(seed);
        Matrix<double> sources = Matrix<double>.Build.Dense(2000, 3, (t, source) => source switch
            {
                0 => Math.Sin(t * 0.25),
                1 => (t % 37) - 18,
                _ => Laplace.Sample(random, 0, 1),
            });
        Matrix<double> mixtures = sources * Matrix<double>.Build.Random(3, 3, new Normal(random));
        Matrix<double> found = mixtures * Jade.Unmixing(mixtures);
        Assert.All(sources.EnumerateColumns(), source =>
            Assert.Single(found.EnumerateColumns(), column => Math.Abs(Correlation.Pearson(source, column)) > 0.99)
        );
    }

    [Fact]
    public void Jade_OnCopiesOfOneSignalOrOnNone_FindsOnlyWhatIsThere()
    {
        Assert.Equal(1, Jade.Unmixing(Matrix<double>.Build.Dense(200, 3, (t, _) => Math.Sin(t)))!.ColumnCount);
        Assert.Null(Jade.Unmixing(Matrix<double>.Build.Dense(200, 3)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void CoSaMP_FromFewerSamplesThanUnknowns_RecoversASparseSignal(int seed)
    {
        var random = new Random(seed);
        Matrix<double> dictionary = Matrix<double>.Build.Random(100, 256, new Normal(0, 0.1, random));
        Vector<double> sparse = Vector<double>.Build.Dense(256, i =>
            i % 25 == seed + 6 ? Normal.Sample(random, 0, 1) : 0
        );
        Assert.InRange((CoSaMP.Recover(dictionary, dictionary * sparse, 10) - sparse).L2Norm(), 0, 1e-9);
    }
}
