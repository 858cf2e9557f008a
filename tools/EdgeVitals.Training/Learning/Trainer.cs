using System.Diagnostics;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Pulse.Judging;
using EdgeVitals.Training.Episodes;
using EdgeVitals.Training.Generating;

namespace EdgeVitals.Training.Learning;

/// <summary>
/// Learns the weights from a stream of episodes. It uses one thread, so that a seed always gives the same weights.
/// </summary>
internal sealed class Trainer(Action<Dice, Episode> make, int seed)
{
    /// <summary>
    /// Making an episode costs more than learning from it, so each is kept in a pool, and used about four times.
    /// </summary>
    private const int BatchEpisodes = 12,
        FreshEpisodes = 3,
        PoolEpisodes = 3000;

    /// <summary>
    /// The learning rate rises for the first share of the steps, holds, and falls to nothing over the last share.
    /// </summary>
    private const float RisingShare = 0.02f,
        FallingShare = 0.8f;

    private const int ReportSteps = 200;

    private readonly Dice _dice = new(seed);
    private readonly List<Episode> _pool = [];
    private readonly Activations _blank = new();
    private readonly Activations[] _seconds =
    [
        .. Enumerable.Range(0, Episode.MaxSeconds).Select(_ => new Activations()),
    ];
    private int _made;

    /// <param name="start">Weights to go on from; null starts from random ones.</param>
    public float[] Train(float[]? start, int steps, float learningRate, Action<string> report)
    {
        // Weights that know something already would unlearn it on a small pool.
        while (start is not null && _pool.Count < PoolEpisodes / 5)
        {
            Fresh();
        }

        float[] weights = start ?? Optimiser.FirstWeights(_dice);
        var optimiser = new Optimiser(weights);
        var backwards = new Backpropagation(weights);
        var clock = Stopwatch.StartNew();
        double loss = 0;
        for (int step = 1; step <= steps; step++)
        {
            backwards.Start();
            int seconds = 0;
            double batchLoss = 0;
            for (int i = 0; i < BatchEpisodes; i++)
            {
                Episode episode = i < FreshEpisodes ? Fresh() : _pool[_dice.Below(_pool.Count)];
                Run(weights, episode);
                batchLoss += backwards.Add(_seconds, episode.TrueBpm, episode.NoPulseWeight);
                seconds += episode.TrueBpm.Count;
            }

            Vectors.Scale(backwards.Gradient, 1f / seconds);
            float done = (float)step / steps;
            optimiser.Step(
                backwards.Gradient,
                learningRate * Math.Min(1, Math.Min(done / RisingShare, (1 - done) / FallingShare))
            );
            loss += batchLoss / seconds / ReportSteps;
            if (step % ReportSteps == 0)
            {
                report($"step {step} of {steps}: loss {loss:F3}, after {clock.Elapsed.TotalMinutes:F1} min");
                loss = 0;
            }
        }

        return weights;
    }

    /// <summary>Makes an episode in the place of the oldest.</summary>
    private Episode Fresh()
    {
        if (_pool.Count < PoolEpisodes)
        {
            _pool.Add(new Episode());
        }

        Episode episode = _pool[_made++ % PoolEpisodes];
        make(new Dice(seed + _made), episode);
        return episode;
    }

    private void Run(float[] weights, Episode episode)
    {
        for (int second = 0; second < episode.TrueBpm.Count; second++)
        {
            episode.CopyFeatures(second, _seconds[second].Features);
            RateNetwork.Step(weights, second == 0 ? _blank : _seconds[second - 1], _seconds[second]);
        }
    }
}
