using System.Numerics;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Core.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeVitals.Core.Tests.Signals;

public class SignalTests
{
    [Fact]
    public void Detrender_AtEachLength_AgreesWithTheDenseFormula()
    {
        var random = new Random(1);
        var detrender = new Detrender(240, 30, 0.5);
        double lambda = 1 / (2 - (2 * Math.Cos(Math.Tau * 0.5 / 30)));
        foreach (int n in new[] { 3, 4, 5, 240, 57 })
        {
            float[] signal = [.. Enumerable.Range(0, n).Select(i => random.NextSingle() + (0.1f * i))];
            var second = Matrix<double>.Build.Dense(n - 2, n, (row, column) => (column - row) switch
                {
                    0 or 2 => 1,
                    1 => -2,
                    _ => 0,
                });
            var z = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(n, i => signal[i]);
            var expected =
                z
                - (
                    Matrix<double>.Build.DenseIdentity(n) + (lambda * lambda * second.TransposeThisAndMultiply(second))
                ).Solve(z);
            Vector4[] lanes = [.. signal.Select(value => new Vector4(value))];
            detrender.Apply(signal);
            detrender.Apply(lanes);
            Assert.All(lanes, (value, i) => Assert.Equal(expected[i], value.W, 5e-3));
            Assert.All(signal, (value, i) => Assert.Equal(expected[i], value, 1e-4));
        }
    }

    [Theory]
    [InlineData(26, 30)]
    [InlineData(40, 30)]
    [InlineData(73, 29.97)]
    [InlineData(130, 120)]
    [InlineData(230, 120)]
    public void Spectrum_OfATone_HasItsAmplitudeAtItsRate(int bpm, double framesPerSecond)
    {
        var history = new SignalHistory(1, PulseWindow.Band);
        for (int i = 0; i < 12 * framesPerSecond; i++)
        {
            history.Add(
                i / framesPerSecond,
                [5 + (0.01f * (float)Math.Sin(Math.Tau * bpm / 60 * i / framesPerSecond))]
            );
        }

        var transform = new WindowTransform(PulseWindow.Band);
        var spectra = new FourSpectra();
        Vector4[] signals =
        [
            .. Enumerable.Range(0, history.Count).Select(i => new Vector4(1, 2, 0, -1) * history[i][0]),
        ];
        transform.Detrend(signals);
        transform.FitTaper([.. signals.Select(sample => sample.X)]);
        transform.Transform(signals, spectra);
        Assert.Equal(bpm, spectra.PeakNear(132, 110, Vector4.UnitX), 0.6);
        Vector4 amplitudes = Vector4.SquareRoot(spectra.Power(FourSpectra.BinOf(bpm))) / (float)transform.Gain(bpm);
        Assert.All([amplitudes.X, amplitudes.Y / 2, amplitudes.W], amplitude => Assert.Equal(0.01, amplitude, 0.0005));
        Assert.Equal(0, amplitudes.Z);
    }

    [Fact]
    public void Log_OfAnyPower_IsWithinAHundredth() =>
        Assert.All(Enumerable.Range(-200, 400).Select(step => MathF.Exp(step * 0.1f)), power =>
            Assert.Equal(Math.Log(power), LineHeights.Log(new Vector4(power)).X, 0.01)
        );

    [Fact]
    public void Median_OfFourLanes_AgreesWithThatOfOne()
    {
        var random = new Random(3);
        for (int count = 1; count <= 13; count++)
        {
            float[] values = [.. Enumerable.Range(0, count).Select(_ => random.NextSingle())];
            Vector4 median = Quantile.Median([.. values.Select(value => new Vector4(value, -value, 0, 1))]);
            Assert.Equal(Quantile.Median(values), median.X, 1e-6);
            Assert.Equal(-Quantile.Median(values), median.Y, 1e-6);
        }
    }

    [Fact]
    public void History_SplicedAtAStep_ShowsNoStep()
    {
        var history = new SignalHistory(1, PulseWindow.Band);
        for (int i = 0; i < 100; i++)
        {
            history.Add(i / 25.0, [i <= 50 ? 1 : 3]);
            if (i == 50)
            {
                history.Splice([3]);
            }
        }

        Assert.All(Enumerable.Range(0, history.Count), i =>
            Assert.Equal((0, 3), (Math.Round(history[i][0], 4), Math.Round(history.Raw(i)[0], 4)))
        );
    }

    [Fact]
    public void JumpGate_AFarRate_IsSilentForASecondAndWinsOnlyIfItPersists()
    {
        var gate = new JumpGate(12);
        Assert.Equal(
            [80, 91, null, 130, null, null, 131],
            new double?[] { 80, 91, 130, 130, 60, 131, 131 }.Select(gate.Pass)
        );
    }
}
