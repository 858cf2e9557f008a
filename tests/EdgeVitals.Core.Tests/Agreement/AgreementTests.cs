using EdgeVitals.Core.Agreement;

namespace EdgeVitals.Core.Tests.Agreement;

public class AgreementTests
{
    [Fact]
    public void Tally_OfFourPairs_GivesTheFiguresWorkedByHand()
    {
        var tally = default(AgreementTally);
        tally.AddSeconds(5, 4);
        foreach ((double measured, double reference) in new[] { (61, 60), (69, 70), (85, 80), (97, 90) })
        {
            tally.AddPair(measured, reference);
        }

        // The differences are 1, -1, 5 and 7; their squares about the mean add up to 40.
        AgreementSummary summary = tally.Summarise();
        double reach = 1.96 * Math.Sqrt(40 / 3.0);
        double?[] found =
        [
            summary.Pairs,
            summary.Coverage,
            summary.Within5,
            summary.Mae,
            summary.Rmse,
            summary.Bias,
            summary.LoaLow,
            summary.LoaHigh,
            summary.Pearson,
        ];
        Assert.Equal(
            [4, 0.8, 0.75, 3.5, Math.Sqrt(19), 3, 3 - reach, 3 + reach, 620 / Math.Sqrt(780 * 500)],
            found,
            (a, b) => Math.Abs(a!.Value - b!.Value) < 1e-9
        );
    }

    [Fact]
    public void Tally_WithTooLittle_LeavesFiguresOut()
    {
        var tally = default(AgreementTally);
        Assert.Equal(default, tally.Summarise());
        tally.AddPair(71, 70.1);
        Assert.Null(tally.Summarise().LoaLow);
        tally.AddPair(72, 70.1);
        Assert.Null(tally.Summarise().Pearson);
    }

    [Fact]
    public void Running_PastItsWindow_ForgetsTheOldSeconds()
    {
        var running = new RunningAgreement(windowSeconds: 100);
        Add(running, 500, 90, 70);
        Add(running, 75, 71, 70);
        Add(running, 25, null, 70);
        Add(running, 30, 71, null);
        Assert.Equal(
            (100, 75, 0.75, 1),
            (running.Seconds, running.Summarise().Pairs, running.Summarise().Coverage, running.Summarise().Bias)
        );
    }

    [Fact]
    public void Running_DisagreeingForAMinute_IsReportedUntilTheTwoAgreeAgain()
    {
        var running = new RunningAgreement();
        Add(running, 59, 90, 70);
        Add(running, 3, 70, 70);
        Add(running, 100, null, 70);
        Assert.False(running.DisagreesForLong);
        Add(running, 1, 90, 70);
        Add(running, 9, 70, 70);
        Assert.True(running.DisagreesForLong);
        Add(running, 1, 70, 70);
        Assert.False(running.DisagreesForLong);
    }

    [Fact]
    public void Running_OnceTheClipIsOff_StopsReportingDisagreement()
    {
        var running = new RunningAgreement();
        Add(running, 100, 90, 70);
        Add(running, 60, 90, null);
        Assert.False(running.DisagreesForLong);
    }

    [Fact]
    public void Beats_WithAMissedOne_KeepTheirRateAndVariability()
    {
        var beats = BeatSeries.FromTimes([
            .. Enumerable.Range(0, 201).Where(i => i != 100).Select(i => (i * 0.8) + (i % 2 * 0.02)),
        ]);
        Assert.Equal(75, beats.RateAt(80)!.Value, 0.3);
        Assert.Equal(20, beats.Variability()!.Value.SdnnMs, 0.1);
        Assert.Equal(40, beats.Variability()!.Value.RmssdMs, 0.1);
    }

    [Theory]
    [InlineData(40, 125, 1)]
    [InlineData(75, 500, -1)]
    [InlineData(190, 250, 1)]
    public void BeatFinder_InAnEcgWithTallTWavesDriftAndHum_TimesEachRPeak(double bpm, double hz, int polarity)
    {
        double[] beats = Beats(bpm);
        double[] ecg = Wave(
            beats,
            hz,
            t => Bump(t, 0.012) - (0.25 * Bump(t - 0.03, 0.012)) + (0.5 * Bump(t - (0.3 * Math.Sqrt(60 / bpm)), 0.05)),
            polarity
        );
        Assert.Equal(beats, BeatFinder.InEcg(ecg, hz), (a, b) => Math.Abs(a - b) < 0.006);
    }

    [Theory]
    [InlineData(40, 30, 1)]
    [InlineData(75, 125, -1)]
    [InlineData(160, 60, 1)]
    public void BeatFinder_InAPpgWithADicroticWave_CountsEachBeatOnce(double bpm, double hz, int polarity)
    {
        double[] beats = Beats(bpm);
        double beat = Math.Min(1, 60 / bpm);
        double[] ppg = Wave(
            beats,
            hz,
            t => 3 * (Bump(t, (t < 0 ? 0.07 : 0.2) * beat) + (0.3 * Bump(t - (0.4 * beat), 0.1 * beat))),
            polarity
        );
        Assert.Equal(beats, BeatFinder.InPpg(ppg, hz), (a, b) => Math.Abs(a - b) < 0.12);
    }

    private static double Bump(double seconds, double width) => Math.Exp(-0.5 * seconds * seconds / (width * width));

    private static double[] Beats(double bpm) =>
        [.. Enumerable.Range(0, 30).Select(i => 0.3 + ((i + (0.05 * Math.Sin(i))) * 60 / bpm))];

    private static double[] Wave(double[] beats, double hz, Func<double, double> shape, int polarity)
    {
        var random = new Random(1);
        return
        [
            .. Enumerable
                .Range(0, (int)((beats[^1] + 0.3) * hz))
                .Select(i => i / hz)
                .Select(t =>
                    (polarity * beats.Sum(beat => shape(t - beat)))
                    + Math.Sin(1.5 * t)
                    + (0.05 * Math.Sin(Math.Tau * 50 * t))
                    + (0.05 * random.NextDouble())
                ),
        ];
    }

    private static void Add(RunningAgreement running, int seconds, double? camera, double? clip)
    {
        for (int i = 0; i < seconds; i++)
        {
            running.Add(camera, clip);
        }
    }
}
