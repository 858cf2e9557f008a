using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Publishing;
using EdgeVitals.Tests.Rig;
using MQTTnet.Protocol;

namespace EdgeVitals.Tests.Sensor.Publishing;

public class PublishingTests
{
    [Fact]
    [Trait("Category", "Process")]
    public async Task EveryTopic_OnMosquitto_HasItsQosRetainFlagAndSchema()
    {
        using var state = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber all = await Subscriber.ConnectedAsync(broker.Port);
        string[] settings =
        [
            $"mqtt.url={broker.Url}",
            "mqtt.commands=true",
            "mqtt.fhir=true",
            "mqtt.home_assistant=true",
            "mqtt.waveform=true",
        ];
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(_ => 120),
            state,
            settings,
            finger: _ => 120
        );
        await daemon.ConnectedAsync();
        await all.CommandAsync("""{"id":"1","command":"admit","patient":"mrn-quokka"}""");
        await daemon.RunToAsync(1);
        await all.FirstAsync("pulse", message => message.Payload == "nan");
        await daemon.RunToAsync(60);

        ReadingPayload reading = await all.FirstAsync<ReadingPayload>("vitals", reading => reading.T == 60);
        Assert.Equal((SimulatedClock.Start.AddSeconds(60), true), (reading.Time, reading.Simulated));
        Assert.All([reading.Pulse.Bpm, reading.Oximeter?.Bpm], bpm => Assert.InRange(bpm ?? 0, 117, 123));
        Assert.InRange(reading.Breathing.Bpm ?? 0, 13, 17);
        await all.FirstAsync("breathing", message => message.Payload == $"{reading.Breathing.Bpm:0.0}");
        TrendPayload trend = await all.FirstAsync<TrendPayload>("trend");
        Assert.Equal(RateSpread.Of([.. daemon.Readings.Select(second => second.Pulse.Bpm)]), trend.Pulse);
        Assert.True(
            trend
                is { Seconds: 60, Pulse: { Min: > 115, Median: > 118 and < 122, Max: < 125, Coverage: > 0.7 and < 1 } },
            $"{trend}"
        );
        Assert.InRange(
            (await all.FirstAsync<HealthPayload>("health", health => health.UptimeSeconds == 60)).Fps,
            14.5,
            15.5
        );

        (string Leaves, MqttQualityOfServiceLevel Qos, bool Retain)[] table =
        [
            ("vitals pulse breathing health", MqttQualityOfServiceLevel.AtMostOnce, false),
            ("events trend fhir reply command", MqttQualityOfServiceLevel.AtLeastOnce, false),
            ("availability info alarms recent agreement config", MqttQualityOfServiceLevel.AtLeastOnce, true),
        ];
        foreach ((string leaves, MqttQualityOfServiceLevel qos, bool retain) in table)
        {
            foreach (string leaf in leaves.Split(' '))
            {
                await all.FirstAsync(leaf);
                Assert.All(all.On(leaf), message =>
                    Assert.Equal((leaf, qos, retain), (leaf, message.Qos, message.Retain))
                );
            }
        }

        Schemas.AssertValid(all.All);

        // An examination needs the optional models, and a probe is a station's. They have tests of their own.
        Assert.Equal(Directory.GetFiles(Schemas.Folder).Length - 2, all.All.Select(Schemas.NameFor).Distinct().Count());
        Assert.Equal(
            ["command", "fhir"],
            all.All.Where(message => message.Payload.Contains("quokka", StringComparison.Ordinal))
                .Select(m => m.Leaf)
                .Distinct()
        );
        Assert.DoesNotContain(
            "quokka",
            string.Concat(all.All.Select(message => message.Topic)) + daemon.Log,
            StringComparison.Ordinal
        );

        await all.PublishAsync(HomeAssistantDiscovery.StatusTopic, "online");
        await Wait.UntilAsync(() => all.On("config").Count() == 2, "a second announcement");
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Broker_AbsentAtTheStart_LaterGetsTheStoredTrend_AndNoOldReading()
    {
        using var state = new TempFolder();
        using var broker = new Mosquitto();
        using var nurse = new Subscriber(broker.Port, keepSession: true);
        using var link = new HangingLink(broker.Port);
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            state,
            [$"mqtt.url=mqtt://127.0.0.1:{link.Port}"]
        );
        daemon.Feed.Unplugged = _ => true;
        await daemon.RunToAsync(70);
        await daemon.Log.UntilAsync("Warning: Cannot connect");

        link.Hang();
        await broker.StartAsync();
        await nurse.ConnectAsync();
        link.Wake();

        await nurse.FirstAsync("trend");
        await nurse.FirstAsync("events");
        await nurse.FirstAsync<ReadingPayload>("vitals", reading => reading.T == 70);
        Assert.Equal([69, 70], nurse.On<ReadingPayload>("vitals").Select(reading => reading.T));
        Assert.Equal(
            ["events", "trend"],
            nurse.All.Select(message => message.Leaf).Where(leaf => leaf is "events" or "trend")
        );
    }

    [Fact]
    public async Task WallClock_SteppingByYears_ChangesTheTimesAndNoRate()
    {
        async Task<ReadingPayload[]> RunAsync(TimeSpan step)
        {
            using var state = new TempFolder();
            await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(SimulatedDaemon.Room(), state, []);
            daemon.Feed.Ticked = t =>
                daemon.Clock.WallStep =
                    t < 12.5 ? default
                    : t < 16.5 ? step
                    : -step;
            await daemon.RunToAsync(20);
            return [.. daemon.Readings];
        }

        ReadingPayload[] steady = await RunAsync(TimeSpan.Zero),
            stepped = await RunAsync(TimeSpan.FromDays(3650));
        Assert.NotNull(steady[^1].Pulse.Bpm);
        Assert.Equal(
            steady.Select(reading => reading with { Time = null }),
            stepped.Select(reading => reading with { Time = null })
        );
        Assert.Equal(steady[^1].Time!.Value.AddDays(-3650), stepped[^1].Time);
    }

    [Fact]
    public async Task AutoBeds_OnTheEmbeddedBroker_PublishATrackedFaceAndNoEmptyPlace()
    {
        using var state = new TempFolder();
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            state,
            ["beds=auto"]
        );
        using Subscriber robot = await Subscriber.ConnectedAsync(daemon.Get<EmbeddedBroker>().Address.Port);
        await daemon.RunToAsync(15);

        ReadingPayload reading = await robot.FirstAsync<ReadingPayload>("vitals", reading => reading.T == 15);
        Assert.Equal(("face-1", VitalStatus.Ok), (reading.Bed, reading.Pulse.Status));
        Assert.Equal(15, daemon.Readings.Count);

        // MQTTnet's server lists the retained messages before it adds a subscription, so one that is published in
        // between reaches neither way.
        using Subscriber late = await Subscriber.ConnectedAsync(daemon.Get<EmbeddedBroker>().Address.Port);
        Assert.True((await late.FirstAsync<InfoPayload>("info")).AutoBeds);
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Analysis_Failing_EndsTheDaemonWithStatus1_AndItSaysOffline()
    {
        using var state = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber nurse = await Subscriber.ConnectedAsync(broker.Port);
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            new Scene
            {
                Width = 64,
                Height = 64,
                People = [],
            },
            state,
            [$"mqtt.url={broker.Url}"]
        );
        await daemon.ConnectedAsync();
        daemon.Feed.Ticked = _ => throw new InvalidOperationException("a bug");
        daemon.Feed.AllowedSeconds = 1;

        Assert.Equal(1, await daemon.EndAsync());
        Assert.Equal(1, daemon.Log.Count("Critical: AnalysisLoop failed: System.InvalidOperationException: a bug"));
        await nurse.FirstAsync("availability", message => message.Payload == "offline");
    }
}
