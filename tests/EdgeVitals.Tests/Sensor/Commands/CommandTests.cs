using System.Text.Json.Nodes;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Sensor.Commands;

/// <summary>Commands through Mosquitto to a daemon in simulated time.</summary>
[Trait("Category", "Process")]
public sealed class CommandTests : IAsyncLifetime, IDisposable
{
    private const string Topic = Subscriber.Sensor + "beds/main/command";
    private const string Pause = """{"id":"p","command":"pause","seconds":20}""";

    private readonly TempFolder _state = new();
    private readonly Mosquitto _broker = new();
    private Subscriber _nurse = null!;

    public async Task InitializeAsync()
    {
        await _broker.StartAsync();
        _nurse = await Subscriber.ConnectedAsync(_broker.Port);
    }

    [Fact]
    public async Task Commands_NotEnabled_DoNothing()
    {
        await using SimulatedDaemon daemon = await StartAsync(72, "mqtt.commands=", "mqtt.home_assistant=true");
        await _nurse.FirstAsync("config");
        await _nurse.PublishAsync(Topic, Pause);

        // The broker keeps order, so the command would have arrived before this did.
        await _nurse.PublishAsync("homeassistant/status", "online");
        await Wait.UntilAsync(() => _nurse.On("config").Count() == 2, "a second announcement");
        await daemon.RunToAsync(2);
        Assert.DoesNotContain(daemon.Readings, reading => reading.Pulse.Status == VitalStatus.Paused);
        Assert.Empty(_nurse.On("reply"));
    }

    [Fact]
    public async Task Command_RetainedMalformedOverlongOrMisdirected_NeverActs()
    {
        await _nurse.PublishAsync(Topic, Pause, retain: true);
        await using SimulatedDaemon daemon = await StartAsync(72);
        await _nurse.PublishAsync(Topic, Pause, retain: true);

        Assert.Equal(
            ReplyPayload.Refusal(null, "a command must be valid JSON in UTF-8, with each key once"),
            await _nurse.CommandAsync("pause, please")
        );
        Assert.Equal(
            ReplyPayload.Refusal("p", "a command may have at most 4096 bytes"),
            await _nurse.CommandAsync(Pause.PadRight(1_000_000))
        );
        Assert.Equal(
            ReplyPayload.Refusal("p", "this sensor's beds are main"),
            await _nurse.CommandAsync(Pause, bed: "other")
        );
        Assert.Equal(
            ReplyPayload.Refusal("p", "this topic takes only spot_check"),
            await _nurse.CommandAsync(Pause, leaf: "spot_check")
        );
        Assert.Equal(
            "pulse_low does not stand",
            (await _nurse.CommandAsync("""{"id":"a","command":"acknowledge","alarm":"pulse_low"}""")).Error
        );
        Assert.StartsWith(
            "this bed has no oximeter",
            (await _nurse.CommandAsync("""{"id":"c","command":"calibrate"}""")).Error,
            StringComparison.Ordinal
        );
        await daemon.RunToAsync(2);
        Assert.DoesNotContain(daemon.Readings, reading => reading.Pulse.Status == VitalStatus.Paused);
        Schemas.AssertValid(_nurse.On("reply"));
    }

    [Fact]
    public async Task Pause_RepeatedAndOverARestart_ActsOnce_AndEndsOnTime()
    {
        await using (SimulatedDaemon first = await StartAsync(72))
        {
            Assert.Equal(new ReplyPayload("p", Ok: true), await _nurse.CommandAsync(Pause));
            await first.RunToAsync(5);
            Assert.True((await _nurse.CommandAsync(Pause)).Repeat);
            Assert.All(first.Readings, reading =>
                Assert.Equal((VitalStatus.Paused, VitalStatus.Paused), (reading.Pulse.Status, reading.Breathing.Status))
            );
        }

        // The second daemon's wall clock starts where the first one's did, so the whole pause is left.
        await using SimulatedDaemon daemon = await StartAsync(72);
        await daemon.RunToAsync(10);
        Assert.Equal(new ReplyPayload("p", Ok: true) { Repeat = true }, await _nurse.CommandAsync(Pause));
        Assert.Equal(
            "that id was used for another command",
            (await _nurse.CommandAsync("""{"id":"p","command":"discharge"}""")).Error
        );
        await daemon.RunToAsync(32);
        Assert.Equal(20, daemon.Readings.Count(reading => reading.Pulse.Status == VitalStatus.Paused));
        Assert.Equal(VitalStatus.Ok, daemon.Readings.Last().Pulse.Status);

        await _nurse.CommandAsync("""{"id":"q","command":"pause","seconds":600}""");
        await _nurse.CommandAsync("""{"id":"r","command":"resume"}""");
        await daemon.RunToAsync(33);
        Assert.NotEqual(VitalStatus.Paused, daemon.Readings.Last().Pulse.Status);
    }

    [Fact]
    public async Task SpotCheck_AskedTwice_IsAnsweredOnceWithTheAverageAndCoverage()
    {
        const string Check = """{"id":"s","command":"spot_check","seconds":20}""";
        await using SimulatedDaemon daemon = await StartAsync(72);
        await _nurse.PublishAsync(Subscriber.Sensor + "beds/main/spot_check", Check);
        await _nurse.PublishAsync(Topic, Check);
        await _nurse.CommandAsync("""{"id":"s","command":"resume"}""");
        await daemon.RunToAsync(25);

        ReplyPayload reply = await _nurse.FirstAsync<ReplyPayload>("reply", reply => reply.Seconds == 20);
        double[] numbers = [.. daemon.Readings.Take(20).Select(reading => reading.Pulse.Bpm).OfType<double>()];
        Assert.Equal(new RateAverage(Math.Round(numbers.Average(), 1), numbers.Length / 20.0), reply.Pulse);
        Assert.InRange(reply.Pulse!.Bpm!.Value, 70, 74);
        Assert.Equal(reply with { Repeat = true }, await _nurse.CommandAsync(Check));
        Assert.Equal(3, _nurse.On("reply").Count());
        Schemas.AssertValid(_nurse.On("reply"));
    }

    [Fact]
    public async Task Patient_Changed_TakesNothingOfTheLastOne()
    {
        await using SimulatedDaemon daemon = await StartAsync(150, "mqtt.fhir=true");
        await _nurse.CommandAsync("""{"id":"1","command":"admit","patient":"first"}""");
        await daemon.RunToAsync(25);
        await _nurse.PublishAsync(Topic, """{"id":"2","command":"spot_check"}""");
        Assert.Equal(
            "the bed's patient changed",
            (await _nurse.CommandAsync("""{"id":"3","command":"admit","patient":"second"}""")).Error
        );
        await _nurse.FirstAsync<ReplyPayload>("reply", reply => reply.Id == "3");
        await daemon.RunToAsync(27);
        Assert.Null(daemon.Readings.Last().Pulse.Bpm);
        await _nurse.CommandAsync("""{"id":"4","command":"discharge"}""");
        await daemon.RunToAsync(60);

        await _nurse.FirstAsync<TrendPayload>("trend", trend => trend.Seconds == 33);
        Assert.Equal([25, 2, 33], _nurse.On<TrendPayload>("trend").Select(trend => trend.Seconds));
        Assert.Equal(
            ClearReason.Admit,
            (
                await _nurse.FirstAsync<EventPayload>("events", transition => transition.State == AlarmState.Cleared)
            ).Reason
        );
        JsonNode[] pulses =
        [
            .. _nurse.On("fhir").Select(message => JsonNode.Parse(message.Payload)!).Where((_, i) => i % 2 == 0),
        ];
        Assert.Equal(
            [("Patient/first", true), ("Patient/second", false)],
            pulses.Select(pulse => ($"{pulse["subject"]!["reference"]}", pulse["valueQuantity"] is not null))
        );
    }

    [Fact]
    public async Task Acknowledge_OnTheBox_WorksWithMqttCommandsOff()
    {
        await using SimulatedDaemon daemon = await StartAsync(150, "mqtt.commands=false");
        await daemon.RunToAsync(25);
        string[] settings = ["--config", "/dev/null", "--set", $"state_dir={_state.Path}"];

        Assert.Equal(
            "main: pulse_high acknowledged\n",
            (await App.RunAsync(["acknowledge", "pulse_high", .. settings])).Output
        );
        await _nurse.FirstAsync<EventPayload>("events", transition => transition.State == AlarmState.Acknowledged);
        (await App.RunAsync(["acknowledge", "pulse_low", .. settings])).AssertRefused("pulse_low does not stand");
    }

    [Fact]
    public async Task Acknowledge_OfAnEventThatWasReplaced_LeavesTheNewOneSounding()
    {
        await using SimulatedDaemon daemon = await StartAsync(SimulatedDaemon.Room(t => t < 25 ? 120 : 150));
        await daemon.RunToAsync(50);
        EventPayload high = await _nurse.FirstAsync<EventPayload>("events", raised =>
            raised.Priority == AlarmPriority.High
        );
        EventPayload medium = _nurse.On<EventPayload>("events")[0];
        static string Tap(EventPayload seen) =>
            $$"""{"id":"{{seen.Seq}}","command":"acknowledge","alarm":"pulse_high","event":"{{seen.Id}}","by":"Zoë <b>"}""";

        Assert.Equal(
            "pulse_high has changed since that event: look at it again",
            (await _nurse.CommandAsync(Tap(medium))).Error
        );
        Assert.Equal([high], daemon.Get<BedSet>().All[0].Alarms.Standing);
        Assert.True((await _nurse.CommandAsync(Tap(high))).Ok);
        Assert.Equal(
            "Zoë <b>",
            (await _nurse.FirstAsync<EventPayload>("events", seen => seen.State == AlarmState.Acknowledged)).By
        );
    }

    [Theory]
    [InlineData("""{"id":"a","command":"admit","patient":"4711"}""", Presence.InBed)]
    [InlineData("""{"id":"d","command":"discharge"}""", Presence.Empty)]
    public async Task ChangeOfPatient_DuringAPause_EndsIt(string command, Presence presence)
    {
        await using SimulatedDaemon daemon = await StartAsync(72);
        await _nurse.CommandAsync(Pause);
        await daemon.RunToAsync(2);
        await _nurse.CommandAsync(command);
        await daemon.RunToAsync(4);
        Assert.Equal(
            (VitalStatus.Acquiring, presence),
            (daemon.Readings.Last().Pulse.Status, daemon.Readings.Last().Presence)
        );
    }

    [Fact]
    public async Task Camera_ThatDiesDuringAPause_IsReported()
    {
        await using SimulatedDaemon daemon = await StartAsync(72);
        await _nurse.CommandAsync(Pause);
        daemon.Feed.Unplugged = t => t > 2;
        await daemon.RunToAsync(16);
        Assert.Equal(AlarmName.CameraLost, (await _nurse.FirstAsync<EventPayload>("events")).Alarm);
        Assert.Equal(VitalStatus.Paused, daemon.Readings.Last().Pulse.Status);
    }

    [Fact]
    public async Task Patient_WhoStopsBreathingOverARestart_IsNotTakenForAnEmptyBed()
    {
        await using (SimulatedDaemon before = await StartAsync(72))
        {
            await before.RunToAsync(25);
        }

        await using SimulatedDaemon daemon = await StartAsync(
            Scenes.Everyone(SimulatedDaemon.Room(), person => person.StopsBreathing(0)),
            "beds.0.no_breathing_seconds=12"
        );
        await daemon.RunToAsync(24);
        EventPayload raised = await _nurse.FirstAsync<EventPayload>("events");
        Assert.Equal((AlarmName.BreathingLow, AlarmCause.NoBreathing, 0), (raised.Alarm, raised.Cause, raised.Value));
    }

    [Fact]
    public async Task Limits_Set_AddUp_HoldOverARestart_AndEndWithThePatient()
    {
        await using (SimulatedDaemon before = await StartAsync(72))
        {
            string[] wrong =
            [
                "{}",
                """{"limits":{"pulse":{}}}""",
                """{"limits":{"pulse_low":{"high":120}}}""",
                """{"no_breathing_seconds":5}""",
            ];
            string[] right =
            [
                """{"profile":"child","no_breathing_seconds":45}""",
                """{"limits":{"pulse_low":{"medium":"off","high":80}}}""",
            ];
            foreach ((int id, string fields) in wrong.Concat(right).Index())
            {
                JsonNode command = JsonNode.Parse(fields)!;
                command["id"] = id;
                command["command"] = "set_limits";
                Assert.Equal(id >= wrong.Length, (await _nurse.CommandAsync(command.ToJsonString())).Ok);
            }
        }

        await using SimulatedDaemon daemon = await StartAsync(72, "alarms.delay_seconds=1");
        await daemon.RunToAsync(20);
        Assert.Equal(
            80,
            (await _nurse.FirstAsync<EventPayload>("events", raised => raised.Alarm == AlarmName.PulseLow)).Limit
        );
        BedInfo own = _nurse.On<InfoPayload>("info")[^1].Beds[0];
        Assert.Equal(AlarmLimits.Of(Profile.Child) with { PulseLow = new(null, 80) }, own.Limits);
        Assert.Equal((Profile.Child, 45, true), (own.Profile, own.NoBreathingSeconds, own.PatientLimits));

        await _nurse.CommandAsync("""{"id":"a","command":"admit","patient":"next"}""");
        BedInfo next = (await _nurse.FirstAsync<InfoPayload>("info", info => info.Beds[0].Admitted)).Beds[0];
        Assert.Equal((AlarmLimits.Of(Profile.Adult), false), (next.Limits, next.PatientLimits));
        Assert.Equal((_nurse.On<InfoPayload>("info")[0].Beds[0].Stay, true), (own.Stay, next.Stay != own.Stay));
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        _nurse.Dispose();
        _broker.Dispose();
        _state.Dispose();
    }

    private Task<SimulatedDaemon> StartAsync(double pulseBpm, params string[] settings) =>
        StartAsync(SimulatedDaemon.Room(_ => pulseBpm), settings);

    private async Task<SimulatedDaemon> StartAsync(Scene scene, params string[] settings)
    {
        SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            scene,
            _state,
            [$"mqtt.url={_broker.Url}", "mqtt.commands=true", .. settings]
        );
        await daemon.ConnectedAsync();
        return daemon;
    }
}
