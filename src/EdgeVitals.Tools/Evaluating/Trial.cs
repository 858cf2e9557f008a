using EdgeVitals.Core.Agreement;
using EdgeVitals.Devices.Recordings.References;
using EdgeVitals.Tools.Measuring;

namespace EdgeVitals.Tools.Evaluating;

/// <summary>One reading beside the reference; either may have no number.</summary>
internal readonly record struct TrialPoint(long Second, double? Bpm, double? Confidence, double? ReferenceBpm);

/// <summary>One bed of one recording, second by second.</summary>
/// <param name="Points">At least one, in the order of time.</param>
internal sealed record Trial(
    string Name,
    string Bed,
    VitalName Vital,
    IReadOnlyList<TrialPoint> Points,
    Reference? Reference = null
)
{
    public long Seconds => Points[^1].Second - Points[0].Second + 1;

    /// <summary>
    /// Pools the seconds of all trials. Seconds are counted from the clock, so a reading that is missing lowers the
    /// coverage.
    /// </summary>
    public static AgreementSummary Summarise(IEnumerable<Trial> trials, Scoring scoring)
    {
        var tally = default(AgreementTally);
        foreach (Trial trial in trials)
        {
            long first = Math.Max(trial.Points[0].Second, scoring.SettleSeconds);
            tally.AddSeconds(
                Math.Max(0, trial.Points[^1].Second - first + 1),
                trial.Points.Count(point => point.Second >= first && point.Bpm is not null)
            );
            foreach ((double bpm, double reference, _) in trial.Pairs())
            {
                tally.AddPair(bpm, reference);
            }
        }

        return tally.Summarise();
    }

    public IEnumerable<(double Bpm, double ReferenceBpm, double? Confidence)> Pairs() =>
        Points
            .Where(point => point is { Bpm: not null, ReferenceBpm: not null })
            .Select(point => (point.Bpm!.Value, point.ReferenceBpm!.Value, point.Confidence));
}
