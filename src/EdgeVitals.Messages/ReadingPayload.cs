using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Oximetry;
using EdgeVitals.Core.Postures;

namespace EdgeVitals.Messages;

/// <summary>A reading as <c>measure --json</c> prints it and the <c>vitals</c> topic carries it.</summary>
public sealed record ReadingPayload
{
    public int Schema { get; init; } = 1;

    public required string Sensor { get; init; }

    public required string Bed { get; init; }

    public required long Seq { get; init; }

    public required long T { get; init; }

    [OmitWhenDefault]
    public DateTimeOffset? Time { get; init; }

    /// <summary>
    /// Random, and new at each start of the daemon. Two that take turns show two sensors with one id.
    /// </summary>
    [OmitWhenDefault]
    public string? Run { get; init; }

    /// <summary>
    /// The <c>seq</c> of the bed's latest event, or 0. It shows a consumer that it has missed the last ones.
    /// </summary>
    [OmitWhenDefault]
    public long? EventSeq { get; init; }

    public required VitalPayload Pulse { get; init; }

    public required VitalPayload Breathing { get; init; }

    public Presence Presence { get; init; }

    public Posture Posture { get; init; }

    /// <summary>How much the body moved in this second, from 0 to 1.</summary>
    public double Activity { get; init; }

    [OmitWhenDefault]
    public OximeterPayload? Oximeter { get; init; }

    [OmitWhenDefault]
    public bool Simulated { get; init; }

    public static ReadingPayload From(string sensor, BedReading reading) =>
        new()
        {
            Sensor = sensor,
            Bed = reading.Bed,
            Seq = reading.Second,
            T = reading.Second,
            Pulse = VitalPayload.From(reading.Pulse),
            Breathing = VitalPayload.From(reading.Breathing),
            Presence = reading.Presence,
            Posture = reading.Posture,
            Activity = Math.Round(reading.Activity, 2),
        };
}

public sealed record VitalPayload(double? Bpm, double Confidence, VitalStatus Status)
{
    public static VitalPayload From(Vital vital) =>
        new(Json.Round(vital.Bpm, 1), Math.Round(vital.Confidence, 2), vital.Status);

    /// <summary>
    /// A reading with its rates rounded as they are published. Alarms judge that, so no consumer sees a number past a
    /// limit that is not.
    /// </summary>
    public static BedReading AsPublished(BedReading reading) =>
        reading with
        {
            Pulse = Rounded(reading.Pulse),
            Breathing = Rounded(reading.Breathing),
        };

    private static Vital Rounded(Vital vital) =>
        From(vital).Bpm is { } bpm ? Vital.Measured(bpm, vital.Confidence) : vital;
}

/// <param name="Spo2Calibrated">Always false: the curve behind SpO2 is a generic one.</param>
public sealed record OximeterPayload(double? Bpm, double? Spo2, OximeterStatus Status, bool Spo2Calibrated = false)
{
    public static OximeterPayload From(OximeterReading reading) =>
        new(Json.Round(reading.Bpm, 1), Json.Round(reading.Spo2, 1), reading.Status);
}
