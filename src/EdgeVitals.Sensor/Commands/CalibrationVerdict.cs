using EdgeVitals.Core.Agreement;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Oximetry;
using EdgeVitals.Core.Pulse;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Commands;

/// <summary>
/// Decides from a run of readings with the clip on whether the camera can be trusted at this bed, and says why not.
/// </summary>
internal static class CalibrationVerdict
{
    /// <summary>The clip needs about ten seconds to settle after it is put on.</summary>
    public const double MinClipShare = 0.6;

    /// <summary>Of the second half, or only of the last seconds if the camera has just learnt something.</summary>
    public const double MinCoverage = 0.7;

    public const double MinWithin5 = 0.9;

    /// <summary>Fewer pairs than this are too few to say whether the two agree.</summary>
    private const int MinPairs = 10;

    /// <summary>What is left of two minutes once a round of learning has ended and the rate has been found.</summary>
    private const int SecondsAfterLearning = 15;

    /// <param name="round">How the round of learning ended, if it did within these readings.</param>
    public static CalibrationResult Of(IReadOnlyList<ReadingPayload> readings, CalibrationOutcome? round)
    {
        ReadingPayload[] clipped = [.. readings.Where(reading => reading.Oximeter?.Bpm is not null)];
        ReadingPayload[] late =
        [
            .. clipped.TakeLast(round == CalibrationOutcome.Adopted ? SecondsAfterLearning : (clipped.Length + 1) / 2),
        ];
        var tally = default(AgreementTally);
        tally.AddSeconds(late.Length, late.Count(reading => reading.Pulse.Bpm is not null));
        foreach (ReadingPayload pair in clipped.Where(reading => reading.Pulse.Bpm is not null))
        {
            tally.AddPair(pair.Pulse.Bpm!.Value, pair.Oximeter!.Bpm!.Value);
        }

        AgreementSummary summary = tally.Summarise();
        string? failure = summary switch
        {
            _ when clipped.Length < MinClipShare * readings.Count =>
                $"the oximeter gave a rate in only {clipped.Length} of {readings.Count} seconds: "
                    + Advice(
                        Commonest(
                            readings
                                .Except(clipped)
                                .Select(reading => reading.Oximeter?.Status ?? OximeterStatus.NoDevice)
                        )
                    ),
            { Pairs: >= MinPairs, Within5: < MinWithin5 } =>
                $"camera and oximeter agreed within 5 bpm in only {Percent(summary.Within5)} of the pairs: "
                    + "check that the clip is on this bed's patient, and that the zone holds nobody else",
            { Coverage: < MinCoverage } when round == CalibrationOutcome.PulseNotSeen =>
                "the oximeter's pulse does not show in the picture: "
                    + "check that the clip is on this bed's patient, and add steady white light",
            { Coverage: < MinCoverage } =>
                $"the camera gave a rate in only {Percent(summary.Coverage)} of the last {late.Length} seconds: "
                    + Advice(
                        Commonest(
                            late.Where(reading => reading.Pulse.Bpm is null).Select(reading => reading.Pulse.Status)
                        )
                    ),
            { Pairs: < MinPairs } => "there were too few pairs of rates to judge: calibrate for longer",
            _ => null,
        };
        return new CalibrationResult(
            failure is null,
            failure
                ?? $"camera and oximeter agreed within 5 bpm in {Percent(summary.Within5)} of {summary.Pairs} pairs",
            round == CalibrationOutcome.Adopted,
            summary.Pairs,
            Json.Round(summary.Coverage, 3),
            Json.Round(summary.Within5, 3),
            Json.Round(summary.Bias, 1),
            Json.Round(summary.LoaLow, 1),
            Json.Round(summary.LoaHigh, 1)
        );
    }

    public static string Advice(OximeterStatus status) =>
        status switch
        {
            OximeterStatus.NoDevice => "it does not answer; check its wiring and oximeter.bus",
            OximeterStatus.NoFinger => "put the clip on the patient's finger",
            OximeterStatus.Paused => "the bed is paused; resume it",
            _ => "keep the hand warm and still",
        };

    public static string Advice(VitalStatus status) =>
        status switch
        {
            VitalStatus.NoCamera => "no pictures arrive; run `edgevitals doctor`",
            VitalStatus.NoSubject => "no face is seen; aim the camera, and check the bed's zone",
            VitalStatus.Ambiguous => "there is more than one face in the zone; step out of it",
            VitalStatus.Motion => "the patient is moving; ask them to lie still",
            VitalStatus.LowLight => "it is too dark; add steady light",
            VitalStatus.Paused => "the bed is paused; resume it",
            VitalStatus.Acquiring => "it is still looking for the pulse; keep everything still",
            _ => "the pulse is too faint in the picture; "
                + "add steady white light, move the camera closer, or uncover the face",
        };

    private static string Percent(double? share) => $"{Math.Floor(((share ?? 0) * 100) + 1e-9)}%";

    private static T Commonest<T>(IEnumerable<T> values)
        where T : struct => values.CountBy(value => value).MaxBy(pair => pair.Value).Key;
}
