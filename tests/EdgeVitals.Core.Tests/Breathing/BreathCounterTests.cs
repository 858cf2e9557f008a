using EdgeVitals.Core.Breathing;

namespace EdgeVitals.Core.Tests.Breathing;

public class BreathCounterTests
{
    [Theory]
    [InlineData(4)]
    [InlineData(15)]
    [InlineData(80)]
    public void Breaths_AtAnyRate_AreCounted(double bpm) =>
        Assert.Equal(bpm, Count(t => Breath(t, bpm)).Bpm ?? 0, 0.03 * bpm);

    [Fact]
    public void Breaths_OnASwayThreeTimesTheirSize_AreNotTakenForTheSway() =>
        Assert.Equal(24, Count(t => Breath(t, 24) + (3 * Breath(t, 6))).Bpm ?? 0, 1.0);

    [Fact]
    public void Shiver_OnBreathsThatGoOn_IsNotCounted() =>
        Assert.Equal(
            15,
            Count(t => Breath(t, 15) + (1.5 * Breath(t, 85)), usual: new UsualBreath(0.6f, 15)).Bpm ?? 0,
            1.0
        );

    [Fact]
    public void EveryOtherBreath_HiddenByAMovement_DoesNotHalveTheRate() =>
        Assert.Null(Count(t => t % 8 < 4 ? Breath(t, 15) : 0, isSpoilt: t => t % 8 >= 4).Bpm);

    [Fact]
    public void Breaths_ThatEnded10SecondsAgo_HaveNoRate() => Assert.Null(Count(t => t < 48 ? Breath(t, 15) : 0).Bpm);

    private static double Breath(double t, double bpm) => Math.Pow(Math.Sin(Math.PI * bpm / 60 * t), 2);

    private static Breaths Count(
        Func<double, double> chest,
        UsualBreath? usual = null,
        Func<double, bool>? isSpoilt = null
    )
    {
        float[] places = new float[MotionHistory.Samples];
        bool[] spoilt = new bool[places.Length];
        for (int i = 1; i < places.Length; i++)
        {
            double step = chest(i / MotionHistory.SampleHz) - chest((i - 1) / MotionHistory.SampleHz);
            places[i] = (float)((MotionHistory.Leak * places[i - 1]) + step);
            spoilt[i] = isSpoilt?.Invoke(i / MotionHistory.SampleHz) ?? false;
        }

        return new BreathCounter().Count(new Waveform(places, spoilt, new WaveformNoise(0.01f, 0)), 0.06f, usual);
    }
}
