using EdgeVitals.Core.Beds;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Beds;

/// <summary>Gathers one bed's readings into a trend and, for an admitted patient, FHIR observations.</summary>
internal sealed class MinuteTrend(BedReporter reporter, FhirStyle? fhir)
{
    private readonly List<ReadingPayload> _readings = new(60);

    public void Add(ReadingPayload reading) => _readings.Add(reading);

    /// <summary>Ends the minute, early if need be.</summary>
    public void Close(string? patient)
    {
        if (_readings.Count == 0)
        {
            return;
        }

        var trend = new TrendPayload
        {
            Id = Guid.NewGuid().ToString(),
            Sensor = reporter.Sensor,
            Bed = reporter.Bed,
            Time = _readings[^1].Time!.Value,
            Seconds = _readings.Count,
            Pulse = RateSpread.Of([.. _readings.Select(reading => reading.Pulse.Bpm)]),
            Breathing = RateSpread.Of([.. _readings.Select(reading => reading.Breathing.Bpm)]),
            PulseGap = CommonestReason(_readings.Select(reading => reading.Pulse)),
            BreathingGap = CommonestReason(_readings.Select(reading => reading.Breathing)),
            InBedSeconds = _readings.Count(reading => reading.Presence == Presence.InBed),
            EmptySeconds = _readings.Count(reading => reading.Presence == Presence.Empty),
            Stay = reporter.Stay,
            Simulated = reporter.Simulated,
        };
        _readings.Clear();
        reporter.Durable(BedTopic.Trend, Json.Serialize(trend));
        foreach (
            string observation in fhir is not null && patient is not null
                ? FhirObservation.Of(trend, patient, fhir)
                : []
        )
        {
            reporter.Durable(BedTopic.Fhir, observation);
        }
    }

    private static VitalStatus? CommonestReason(IEnumerable<VitalPayload> seconds) =>
        seconds
            .Where(second => second.Bpm is null)
            .GroupBy(second => second.Status)
            .MaxBy(reason => reason.Count())
            ?.Key;
}
