using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Recordings;
using EdgeVitals.Messages;
using EdgeVitals.Tools.Evaluating;
using MathNet.Numerics.Statistics;

namespace EdgeVitals.Tools.Comparing;

/// <summary>A <see cref="Ward"/> or a <see cref="TraceMonitor"/>, by what they have in common.</summary>
internal sealed record Analyser<TInput>(
    Action<TInput, List<BedReading>> Push,
    Action<List<BedReading>> Finish,
    Func<string, BedView?> Describe
);

/// <summary>What one method made of one recording at one level of noise.</summary>
/// <param name="CpuSeconds">For a second of recording.</param>
/// <param name="View">At the end of the recording.</param>
internal sealed record MethodResult(string Method, double Noise, Trial[] Trials, double CpuSeconds, BedView? View);

/// <summary>One method while it runs: its readings, and the CPU time of each second.</summary>
internal sealed class MethodRun<TInput>(
    string method,
    double noise,
    Analyser<TInput> analyser,
    TrialBuilder trials,
    string? traceBed
)
{
    /// <summary>Before this second there is no full window to analyse, and the code is still being compiled.</summary>
    private const int FirstFullSecond = 9;

    private readonly List<BedReading> _readings = [];
    private readonly List<double> _costs = [];
    private double _cost;

    public double Noise => noise;

    public int Seconds => _costs.Count;

    public void Push(TInput input)
    {
        double before = ThreadCpuClock.Seconds;
        analyser.Push(input, _readings);
        _cost += ThreadCpuClock.Seconds - before;
        Collect();
    }

    public MethodResult Finish(Func<TrialBuilder, Trial[]> build)
    {
        analyser.Finish(_readings);
        Collect();
        Trial[] built = build(trials);
        return new MethodResult(
            method,
            noise,
            built,
            _costs.Skip(Math.Min(FirstFullSecond, _costs.Count) - 1).Median(),
            analyser.Describe(built[0].Bed)
        );
    }

    private void Collect()
    {
        if (_readings.Count > 0)
        {
            _readings.ForEach(reading =>
                trials.Add(ReadingPayload.From("", reading with { Bed = traceBed ?? reading.Bed }))
            );
            _readings.Clear();
            _costs.Add(_cost);
            _cost = 0;
        }
    }
}
