using System.Collections.Concurrent;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Sensor.Publishing;
using EdgeVitals.Tests.Rig;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeVitals.Tests.Sensor.Publishing;

[Trait("Category", "Process")]
public class OutboxSenderTests
{
    private const string Topic = "edgevitals/ward3-a/beds/bed-12/events";

    [Fact]
    public async Task Event_OnItsWayToAStationWhenTheBrokerIsKilled_ComesAfterTheRestart()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync(broker.SavingLines);
        using var deadLink = new HangingLink(broker.Port);
        using BrokerConnection cutOff = await StationAsync(deadLink.Port, []);
        await cutOff.SubscribeAsync(Topic, CancellationToken.None);
        await cutOff.PingAsync(CancellationToken.None);
        deadLink.Hang();

        await SendAnEventAsync(broker.Port);
        broker.Kill();
        await broker.StartAsync(broker.SavingLines);

        ConcurrentQueue<string> heard = [];
        using BrokerConnection back = await StationAsync(broker.Port, heard);
        await Wait.UntilAsync(() => !heard.IsEmpty, "the event");
        Assert.Equal([Topic], heard);
    }

    private static async Task<BrokerConnection> StationAsync(int port, ConcurrentQueue<string> heard)
    {
        var address = new BrokerAddress("127.0.0.1", port, Tls: false);
        var connection = new BrokerConnection(address, new MqttSettings()) { SessionExpiry = TimeSpan.FromHours(1) };
        await connection.ConnectAsync(
            "station",
            willTopic: null,
            message => heard.Enqueue(message.Topic),
            CancellationToken.None
        );
        return connection;
    }

    /// <summary>Returns once the sensor has forgotten it.</summary>
    private static async Task SendAnEventAsync(int port)
    {
        using var state = new TempFolder();
        using var outbox = new DurableOutbox(
            state.Path,
            "ward3-a",
            OutboxCapacity.SevenDays(1),
            TimeProvider.System,
            new ListLog()
        );
        outbox.Add(new OutboxBatch { Messages = [new OutboxMessage(Topic, "{}", isEvent: true)] });
        await outbox.FlushAsync();

        using var connection = new BrokerConnection(
            new BrokerAddress("127.0.0.1", port, Tls: false),
            new MqttSettings()
        );
        await connection.ConnectAsync("sensor", willTopic: null, receive: null, CancellationToken.None);
        var sender = new CarefulSender(connection, new RefusedTopics(NullLogger.Instance, TimeProvider.System));
        using var stop = new CancellationTokenSource();
        Task sending = OutboxSender.RunAsync(outbox, sender, new Topics("ward3-a"), stop.Token);
        await Wait.UntilAsync(() => outbox.Depth == 0, "an empty outbox");
        await stop.CancelAsync();
        await sending.ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
        );
    }
}
