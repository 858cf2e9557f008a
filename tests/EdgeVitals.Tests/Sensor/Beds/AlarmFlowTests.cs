using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Tests.Rig;
using Xunit.Abstractions;

namespace EdgeVitals.Tests.Sensor.Beds;

/// <summary>From pixels to events on Mosquitto, in simulated time.</summary>
[Trait("Category", "Process")]
public class AlarmFlowTests(ITestOutputHelper output)
{
    [Fact]
    public async Task Jump_To150_AlarmsWithin25Seconds_AndStandsOverARestartUntilAcknowledged()
    {
        using var state = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber nurse = await Subscriber.ConnectedAsync(broker.Port);
        string[] settings = [$"mqtt.url={broker.Url}", "mqtt.commands=true"];
        EventPayload raised;
        await using (
            SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
                SimulatedDaemon.Room(t => t < 20 ? 75 : 150),
                state,
                settings
            )
        )
        {
            await daemon.RunToAsync(45);
            Assert.Equal(1, daemon.Log.Count("pulse_high active"));
            raised = await nurse.FirstAsync<EventPayload>("events");
            output.WriteLine($"Raised {(raised.Time - SimulatedClock.Start).TotalSeconds - 20} s after the jump");
            Assert.Equal(
                (AlarmName.PulseHigh, AlarmPriority.High, AlarmState.Active, 131),
                (raised.Alarm, raised.Priority, raised.State, raised.Limit)
            );
            Assert.InRange(raised.Value!.Value, 145, 155);
        }

        await nurse.FirstAsync("availability", message => message.Payload == "offline");
        nurse.All.Clear();
        await using SimulatedDaemon restarted = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            state,
            settings
        );
        await restarted.RunToAsync(25);
        Assert.Equal([raised], (await nurse.FirstAsync<AlarmsPayload>("alarms")).Alarms);

        Assert.True((await nurse.CommandAsync("""{"id":"7","command":"acknowledge","alarm":"pulse_high"}""")).Ok);
        await nurse.FirstAsync<AlarmsPayload>("alarms", standing => standing.Alarms.Count == 0);
        await nurse.FirstAsync<EventPayload>("events", transition => transition.State == AlarmState.Cleared);
        Assert.Equal(
            [(2, AlarmState.Acknowledged), (3, AlarmState.Cleared)],
            nurse
                .On<EventPayload>("events")
                .Where(transition => transition.Id != raised.Id)
                .Select(transition => (transition.Seq, transition.State))
        );
    }

    [Theory]
    [InlineData("pulse_low", 22)]
    [InlineData("breathing_high", 40)]
    [InlineData("breathing_low", 40)]
    [InlineData("bed_empty", 80)]
    [Trait("Category", "Slow")]
    public async Task Change_AtTheBed_AlarmsWithinTheDelayThatTheManualGives(string alarm, int seconds)
    {
        const int Change = 40;
        Scene room = Scenes.Everyone(SimulatedDaemon.Room(), person => alarm switch
            {
                "pulse_low" => person with { PulseBpm = t => t < Change ? 75 : 37.5 },
                "breathing_high" => person with { BreathsPerMinute = t => t < Change ? 15 : 32 },
                "breathing_low" => person with { BreathsPerMinute = t => t < Change ? 15 : 7 },
                _ => person.GetsUp(Change),
            });
        using var state = new TempFolder();
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(room, state, ["alarms.bed_empty=true"]);
        await daemon.RunToAsync(Change + 100);

        output.WriteLine(
            string.Join(' ', daemon.Readings.Select(reading => $"{reading.Pulse.Bpm}/{reading.Breathing.Bpm}"))
        );
        EventPayload raised = Assert.Single(daemon.Get<BedSet>().All[0].Alarms.Standing);
        output.WriteLine($"Raised {(raised.Time - SimulatedClock.Start).TotalSeconds - Change} s after the change");
        Assert.Equal(alarm, Json.Name(raised.Alarm));
        Assert.InRange((raised.Time - SimulatedClock.Start).TotalSeconds - Change, 10, seconds);
    }

    [Fact]
    public async Task Camera_Unplugged_GivesNoCameraWithin3Seconds_ThenItsAlarm_AndRecovers()
    {
        using var state = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber nurse = await Subscriber.ConnectedAsync(broker.Port);
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            state,
            [$"mqtt.url={broker.Url}"]
        );
        daemon.Feed.Unplugged = t => t is > 15 and < 35;
        await daemon.RunToAsync(50);

        Assert.Equal(Enumerable.Range(1, 50), daemon.Readings.Select(reading => (int)reading.T));
        Assert.All(daemon.Readings.Where(reading => reading.T is >= 17 and < 35), reading =>
            Assert.Equal(VitalStatus.NoCamera, reading.Pulse.Status)
        );
        Assert.InRange(daemon.Readings.Last().Pulse.Bpm ?? 0, 69, 75);
        await nurse.FirstAsync<EventPayload>("events", transition => transition.State == AlarmState.Cleared);
        Assert.Equal(
            [(AlarmName.CameraLost, AlarmState.Active), (AlarmName.CameraLost, AlarmState.Cleared)],
            nurse.On<EventPayload>("events").Select(e => (e.Alarm, e.State))
        );
    }

    [Fact]
    public async Task Bed_RemovedFromTheSettings_HasItsAlarmsCleared()
    {
        using var state = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber nurse = await Subscriber.ConnectedAsync(broker.Port);
        await using (
            SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
                SimulatedDaemon.Room(),
                state,
                [$"mqtt.url={broker.Url}"]
            )
        )
        {
            daemon.Feed.Unplugged = _ => true;
            await daemon.RunToAsync(15);
        }

        await using SimulatedDaemon renamed = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            state,
            [$"mqtt.url={broker.Url}", "beds.0.id=bed-1"]
        );
        EventPayload cleared = await nurse.FirstAsync<EventPayload>("events", transition =>
            transition.State == AlarmState.Cleared
        );
        Assert.Equal(("main", ClearReason.BedRemoved), (cleared.Bed, cleared.Reason));
        await nurse.FirstAsync("alarms", message =>
            message is { Topic: Subscriber.Sensor + "beds/main/alarms", Payload: "", Retain: true }
        );
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Rest_ForEightHoursWithOrdinaryMovement_RaisesNoPhysiologicalAlarm()
    {
        // A shift of the body every 7 minutes, a restless head every 3, the face turned away for a minute in every 20,
        // and a lamp every half hour.
        static double Ramp(double t, double period, double length) =>
            Math.Clamp(t % period / length, 0, 1) is var share && (int)(t / period) % 2 == 0 ? share : 1 - share;
        Scene room = SimulatedDaemon.Room(t => 68 + (9 * Math.Sin(t / 900)) + (3 * Math.Sin(t / 70)));
        room = room with
        {
            Light = t => t % 3600 < 1800 ? new(1, 1, 1) : new(0.7f, 0.62f, 0.5f),
            People =
            [
                room.People[0] with
                {
                    PulseSize = 0.003,
                    BreathsPerMinute = t => 15 + (2 * Math.Sin(t / 400)),
                    BodyOffset = t => (16 * Ramp(t, 420, 3), 6 * Ramp(t, 420, 2)),
                    HeadOffset = t =>
                        t % 180 < 8
                            ? (5 * Math.Sin(t % 180 * Math.PI * 0.75), 3 * Math.Sin(t % 180 * Math.PI / 2))
                            : (0, 0),
                    FaceTurnedAway = t => t % 1200 > 1140,
                },
            ],
        };
        using var state = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber nurse = await Subscriber.ConnectedAsync(broker.Port);
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(room, state, [$"mqtt.url={broker.Url}"]);
        await daemon.RunToAsync(8 * 3600);
        await Wait.UntilAsync(
            () => daemon.Get<DurableOutbox>().Depth == 0 && nurse.On("trend").Count() >= 480,
            "every trend"
        );

        List<TrendPayload> trends = nurse.On<TrendPayload>("trend");
        double pulse = trends.Average(trend => trend.Pulse.Coverage);
        double breathing = trends.Average(trend => trend.Breathing.Coverage);
        output.WriteLine($"Coverage: pulse {pulse:0.000}, breathing {breathing:0.000}.");
        output.WriteLine(
            $"Events: {string.Join(", ", nurse.On<EventPayload>("events").CountBy(e => (e.Alarm, e.State)))}"
        );
        Assert.DoesNotContain(nurse.On<EventPayload>("events"), transition =>
            transition.Kind == AlarmKind.Physiological
        );
        Assert.True(pulse > 0.6 && breathing > 0.5, "Silence raises no alarm either, so the test needs numbers.");
    }
}
