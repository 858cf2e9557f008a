using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Messages;
using EdgeVitals.Sensor;
using EdgeVitals.Sensor.Publishing;

namespace EdgeVitals.Tests.Station;

/// <summary>Payloads as a sensor writes them, for wards that are too large or too odd to simulate.</summary>
internal static class SamplePayloads
{
    public static string Topic(string bed, string leaf, string sensor = "ward3-a") =>
        $"edgevitals/{sensor}/beds/{bed}/{leaf}";

    public static string Vitals(double pulseBpm, DateTimeOffset? time = null) =>
        Json.Serialize(
            ReadingPayload.From("s", new BedReading("b", 1, Vital.Measured(pulseBpm, 1), Vital.Measured(15, 1))) with
            {
                Time = time ?? DateTimeOffset.UtcNow,
                Presence = Presence.InBed,
            }
        );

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
    public static string InfoInStay(string stay)
    {
        InfoPayload info = SensorReporter.InfoOf(
            SensorSettingsLoader.Parse("", ["beds.0.id=a", "mqtt.commands=true"]),
            DateTimeOffset.UtcNow
        );
        return Json.Serialize(info with { Beds = [info.Beds[0] with { Stay = stay }] });
    }

    public static string Info(params string[] settings) =>
        Json.Serialize(SensorReporter.InfoOf(SensorSettingsLoader.Parse("", settings), DateTimeOffset.UtcNow));
}
