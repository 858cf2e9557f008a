using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Postures;
using EdgeVitals.Messages;
using EdgeVitals.Sensor;
using EdgeVitals.Sensor.Publishing;
using EdgeVitals.Station.Records;

namespace EdgeVitals.Tests.Station;

/// <summary>Payloads as a sensor writes them, for wards that are too large or too odd to simulate.</summary>
internal static class SamplePayloads
{
    public static string Topic(string bed, string leaf, string sensor = "ward3-a") =>
        $"edgevitals/{sensor}/beds/{bed}/{leaf}";

    /// <param name="t">Seconds since the sensor started.</param>
    public static string Vitals(
        double pulseBpm,
        DateTimeOffset? time = null,
        long t = 1,
        long? eventSeq = null,
        Posture posture = default
    ) =>
        Json.Serialize(
            ReadingPayload.From("s", new BedReading("b", t, Vital.Measured(pulseBpm, 1), Vital.Measured(15, 1))) with
            {
                Time = time ?? DateTimeOffset.UtcNow,
                Presence = Presence.InBed,
                Posture = posture,
                Run = "r1",
                EventSeq = eventSeq,
            }
        );

    /// <summary>A reading with no number.</summary>
    public static string Dashes(string status) =>
        Json.Serialize(new Vitals(new Rate(status), new Rate(status), DateTimeOffset.UtcNow) { Presence = "in_bed" });

    /// <summary>Its names are words, so it can be an event of any release.</summary>
    public static AlarmEvent Event(
        string alarm,
        string priority = "high",
        string? cause = null,
        double? value = null
    ) =>
        new(Guid.NewGuid().ToString(), DateTimeOffset.UtcNow, alarm, priority, "active", value)
        {
            Seq = 1,
            Kind = alarm is "no_reading" or "camera_lost" or "bed_empty" ? "technical" : "physiological",
            Cause = cause,
        };

    public static AlarmEvent NoBreathing() => Event("breathing_low", cause: "no_breathing", value: 0);

    public static string List(params AlarmEvent[] alarms) => Json.Serialize(new StandingAlarms(alarms));

    public static EventPayload Alarm(
        AlarmPriority priority = AlarmPriority.High,
        AlarmState state = AlarmState.Active
    ) =>
        new()
        {
            Id = Guid.NewGuid().ToString(),
            Sensor = "s",
            Bed = "b",
            Seq = 1,
            Time = DateTimeOffset.UtcNow,
            Alarm = AlarmName.PulseHigh,
            Kind = AlarmKind.Physiological,
            Priority = priority,
            State = state,
            Value = 142,
            Limit = 131,
        };

    public static string Standing(params EventPayload[] alarms) => Json.Serialize(new AlarmsPayload(alarms));

    public static string Trend(DateTimeOffset time, string? stay = null) =>
        Json.Serialize(
            new TrendPayload
            {
                Id = Guid.NewGuid().ToString(),
                Sensor = "s",
                Bed = "b",
                Time = time,
                Seconds = 60,
                Pulse = new(68, 70, 75, 1),
                Breathing = new(null, null, null, 0),
                BreathingGap = VitalStatus.Motion,
                InBedSeconds = 60,
                EmptySeconds = 0,
                Stay = stay,
            }
        );

    /// <summary>One bed, "a", of a sensor that names its stays.</summary>
    public static string InfoInStay(string stay, Func<BedInfo, BedInfo>? change = null, string? stateId = null)
    {
        InfoPayload info = SensorReporter.InfoOf(
            SensorSettingsLoader.Parse("", ["beds.0.id=a", "mqtt.commands=true"]),
            DateTimeOffset.UtcNow
        );
        BedInfo bed = info.Beds[0] with { Stay = stay };
        return Json.Serialize(info with { Beds = [change?.Invoke(bed) ?? bed], StateId = stateId });
    }

    public static string Info(params string[] settings) =>
        Json.Serialize(SensorReporter.InfoOf(SensorSettingsLoader.Parse("", settings), DateTimeOffset.UtcNow));
}
