using System.Collections.Concurrent;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Sensor;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Sensor.Publishing;
using EdgeVitals.Tests.Rig;
using EdgeVitals.Tests.Station;
using MQTTnet;

namespace EdgeVitals.Tests.Hosting.Mqtt;

/// <summary>
/// A broker that refuses by hanging up, gives wildcards nothing retained and, before version 3.13, lacks MQTT 5.
/// </summary>
[Trait("Category", "Slow")]
public sealed class RabbitMqTests(RabbitMq broker) : IClassFixture<RabbitMq>, IDisposable
{
    private readonly TempFolder _state = new();

    [Theory]
    [InlineData(RabbitMq.Everything)]
    [InlineData("no-command")]
    public async Task Station_ThatStartsLate_ShowsTheStandingAlarm(string login)
    {
        string sensor = $"late-{login}";
        await using SimulatedDaemon daemon = await SensorAsync(sensor, RabbitMq.Everything);
        daemon.Feed.Unplugged = _ => true;
        await daemon.RunToAsync(15);
        await Wait.UntilAsync(() => daemon.Get<DurableOutbox>().Depth == 0, "the event to be sent");

        Task<TestStation> starting = TestStation.StartAsync([.. broker.SettingsFor(login), $"sensor_id={sensor}"]);
        for (int second = 16; !starting.IsCompleted; second++)
        {
            await daemon.RunToAsync(second);
            await Task.Delay(500);
        }

        await using TestStation station = await starting;
        await daemon.RunToAsync((long)daemon.Clock.Seconds + 1);
        await Wait.UntilAsync(
            () => station.Board.Find(sensor, "main") is { Alarms: [{ Alarm: "camera_lost" }], Setup: not null },
            "the alarm and the info"
        );
    }

    [Theory]
    [InlineData("no-pulse")]
    [InlineData("no-events")]
    [InlineData("no-command")]
    public async Task Sensor_WithOneTopicRefused_SaysSo_StaysConnected_AndLosesNoReading(string login)
    {
        ConcurrentQueue<string> readings = [];
        using BrokerConnection nurse = await ListenAsync($"edgevitals/{login}/beds/main/vitals", readings);
        await using SimulatedDaemon daemon = await SensorAsync(login, login);
        daemon.Feed.Unplugged = _ => true;
        for (int second = 1; second <= 15; second++)
        {
            await daemon.RunToAsync(second);
            await Task.Delay(300);
        }

        await daemon.Log.UntilAsync("(it hangs up)");
        await Wait.UntilAsync(() => daemon.Get<BrokerLink>().IsRefused, "the connection");
        long connections = daemon.Get<BrokerLink>().Connections;
        for (int second = 16; second <= 40; second++)
        {
            await daemon.RunToAsync(second);
            await Wait.UntilAsync(
                () => readings.Any(reading => reading.Contains($"\"seq\":{second},", StringComparison.Ordinal)),
                $"reading {second}"
            );
            await Task.Delay(500);
        }

        Assert.Equal(connections, daemon.Get<BrokerLink>().Connections);
        Assert.InRange(connections, 1, 3);
        Assert.Equal((1, 0), (daemon.Log.Count("The broker refuses"), daemon.Log.Count("same sensor_id")));
        Assert.Contains(HealthProblem.BrokerRefuses, daemon.Get<HealthMonitor>().Snapshot().Problems);
        Assert.Equal(login == "no-events" ? 1 : 0, daemon.Get<DurableOutbox>().Depth);
    }

    [Fact]
    public async Task Station_BackFromAnAbsence_GetsTheEventsOfThatTimeAndNoneOfItsReadings()
    {
        string[] settings = [.. broker.SettingsFor(RabbitMq.Everything), "sensor_id=absent"];
        await (await TestStation.StartAsync(settings)).DisposeAsync();
        await using SimulatedDaemon daemon = await SensorAsync("meanwhile", RabbitMq.Everything);
        daemon.Feed.Unplugged = _ => true;
        await daemon.RunToAsync(15);
        await Task.Delay(1000);

        await using TestStation station = await TestStation.StartAsync(settings);
        await Wait.UntilAsync(
            () => station.Board.LatestOf("meanwhile", "main", "camera_lost")?.Event is not null,
            "the event"
        );
        await Task.Delay(1000);
        Assert.True(station.Board.Find("meanwhile", "main") is { Pulse: null, Alarms.Count: 1 });
    }

    [Theory]
    [InlineData(RabbitMq.Everything, null)]
    [InlineData("no-command", "does not let it read")]
    [InlineData("nobody", "refused the user name or password")]
    public async Task Probe_TellsWhatALoginLacks(string login, string? fault)
    {
        Settings settings = SensorSettingsLoader.Parse(
            "",
            [.. broker.SettingsFor(login), "sensor_id=probed", "mqtt.commands=true"]
        );
        using var time = new KnownTime(null, TimeProvider.System);
        Assert.Matches(
            fault ?? "^$",
            (await BrokerProbe.CheckAsync(settings, settings.Mqtt.Url!, time, default)).Fault ?? ""
        );
    }

    public void Dispose() => _state.Dispose();

    private async Task<SimulatedDaemon> SensorAsync(string id, string login)
    {
        SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            _state,
            [.. broker.SettingsFor(login), $"sensor_id={id}", "mqtt.commands=true"]
        );
        await daemon.ConnectedAsync();
        return daemon;
    }

    private async Task<BrokerConnection> ListenAsync(string topic, ConcurrentQueue<string> payloads)
    {
        MqttSettings settings = SensorSettingsLoader.Parse("", broker.SettingsFor(RabbitMq.Everything)).Mqtt;
        var connection = new BrokerConnection(settings.Url!, settings);
        await connection.ConnectAsync(
            "nurse",
            willTopic: null,
            message => payloads.Enqueue(message.ConvertPayloadToString()),
            default
        );
        await connection.SubscribeAsync(topic, default);
        return connection;
    }
}
