using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse.Judging;
using EdgeVitals.Training.Episodes;
using EdgeVitals.Training.Generating;
using EdgeVitals.Training.Learning;
using static EdgeVitals.Core.Pulse.Judging.NetworkLayout;

namespace EdgeVitals.Core.Tests.Training;

/// <summary>The parts of <c>./build.sh train</c>. None of these trains.</summary>
public class TrainingTests
{
    [Fact]
    public void Gradient_OfEachLayer_AgreesWithFiniteDifferences()
    {
        var dice = new Dice(1);
        float[] weights = Optimiser.FirstWeights(dice);
        double[] trueBpm = [71.3, 0, 140, 141];
        Activations[] seconds = [.. trueBpm.Select(_ => new Activations())];
        Array.ForEach(seconds, second => dice.Noise(second.Features.Length).CopyTo(second.Features));
        float[] gradient = Learn(weights).Gradient;
        WeightBlock[] blocks =
        [
            Wide,
            WideBias,
            Narrow,
            NarrowBias,
            Near,
            NearBias,
            GatesFromNear,
            GatesFromState,
            GatesFromStrongest,
            GatesBias,
            Verdict,
            VerdictBias,
            Score,
            NoPulse,
        ];
        Assert.Equal(WeightCount, blocks.Sum(block => block.End - block.Start));
        Assert.All(blocks, block =>
        {
            const float Step = 0.003f;
            float length = MathF.Sqrt(Vectors.Dot(gradient.AsSpan(block.Range), gradient.AsSpan(block.Range)));
            Assert.Equal(1, (LossAfter(Step) - LossAfter(-Step)) / (2 * Step) / length, 0.05);

            double LossAfter(float step)
            {
                float[] moved = [.. weights];
                Vectors.Mix(moved.AsSpan(block.Range), 1, gradient.AsSpan(block.Range), step / length);
                return Learn(moved).Loss;
            }
        });

        (double Loss, float[] Gradient) Learn(float[] tried)
        {
            for (int second = 0; second < seconds.Length; second++)
            {
                RateNetwork.Step(tried, second == 0 ? new Activations() : seconds[second - 1], seconds[second]);
            }

            var backwards = new Backpropagation(tried);
            backwards.Start();
            return (backwards.Add(seconds, trueBpm, noPulseWeight: 3), backwards.Gradient);
        }
    }

    [Fact]
    public void Episode_FromTheSameSeed_IsTheSame()
    {
        using var folder = new TempFolder();
        File.WriteAllLines(
            Path.Combine(folder.Path, "skin-1.csv"),
            ["t,r,g,b", "0,150,120,90", "0.1,151,120,91", "0.2,150,121,90"]
        );
        var maker = new EpisodeMaker([Sets.Still(new Dice(0), new Rgb(150, 120, 90), 10)], new RealNoise(folder.Path));
        for (int seed = 0; seed < 6; seed++)
        {
            Assert.Equal(LastFeatures(seed), LastFeatures(seed));
            Assert.NotEqual(LastFeatures(seed), LastFeatures(seed + 100));
        }

        float[] LastFeatures(int seed)
        {
            var episode = new Episode();
            maker.Make(new Dice(seed), episode);
            float[] features = new Activations().Features;
            episode.CopyFeatures(episode.TrueBpm.Count - 1, features);
            return features;
        }
    }

    [Fact]
    public void TrueRate_AcrossALeap_IsOneSideOrTheOther()
    {
        double[] times = [.. Enumerable.Range(0, 400).Select(frame => frame / 10.0)];
        float[] beats = [.. times.Select(time => (float)(time + Math.Max(0, time - 20)))];
        var heart = new Heartbeat(beats, [.. times.Select(time => time < 33 ? 1f : 0)], LeapFrame: 200);
        Assert.Equal(
            [60, 60, 120, 120, 0],
            new[] { 15, 23, 25, 35, 37 }.Select(now => Math.Round(heart.RateBpm(times, now, (10, 0))))
        );
    }
}
