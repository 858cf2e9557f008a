using System.Collections.Concurrent;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Sensor.Publishing;
using EdgeVitals.Tests.Rig;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace EdgeVitals.Tests.Sensor.Publishing;

[Trait("Category", "Process")]
public sealed class OutboxSenderTests : IDisposable
{
    private const string Topic = "edgevitals/ward3-a/beds/bed-12/events";

    private readonly TempFolder _state = new();
    private readonly FakeTimeProvider _time = new();

    private static OutboxMessage Event => new(Topic, "{}", isEvent: true);

    [Fact]
    public async Task Event_OnItsWayToAStationWhenBrokerAndSensorLosePower_ComesAfterTheRestart()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync(broker.SavingLines);
        using var deadLink = new HangingLink(broker.Port);
        using BrokerConnection cutOff = await StationAsync(deadLink.Port, []);
        await cutOff.SubscribeAsync(Topic, CancellationToken.None);
        await broker.SaveAsync();
        deadLink.Hang();

        using (DurableOutbox outbox = await OutboxAsync(Event))
        {
            await SendAsync(outbox, broker.Port, until: () => outbox.Depth == 0);
        }

        broker.Kill();
        await broker.StartAsync(broker.SavingLines);

        ConcurrentQueue<string> heard = [];
        using BrokerConnection back = await StationAsync(broker.Port, heard);
        using DurableOutbox restarted = await OutboxAsync();
        await SendAsync(restarted, broker.Port, until: () => !heard.IsEmpty);
        Assert.Equal([Topic], heard);
    }

    [Fact]
    public async Task Event_IsForgottenOnlyOnceTheBrokerHasHadTimeToSave_AndMakesItWriteNothing()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync(broker.SavingLines);
        using DurableOutbox outbox = await OutboxAsync(Event);
        await SendAsync(outbox, broker.Port, until: () => outbox.Depth == 0);
        Assert.False(File.Exists(broker.Folder.PathOf("mosquitto.db")));

        string interval = broker.SavingLines.Single(line =>
            line.StartsWith("autosave_interval", StringComparison.Ordinal)
        );
        _time.Advance(TimeSpan.FromSeconds(int.Parse(interval.Split(' ')[1], provider: null) + 10));
        await outbox.Unsaved.ForgetSavedAsync(() => Task.CompletedTask);
        Assert.Single(outbox.Unsaved.All());

        _time.Advance(UnsavedEvents.SaveTime);
        await Assert.ThrowsAsync<BrokerException>(() =>
            outbox.Unsaved.ForgetSavedAsync(() => throw new BrokerException("gone"))
        );
        Assert.Single(outbox.Unsaved.All());
        await outbox.Unsaved.ForgetSavedAsync(() => Task.CompletedTask);
        Assert.Empty(outbox.Unsaved.All());
    }

    public void Dispose() => _state.Dispose();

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

    private async Task<DurableOutbox> OutboxAsync(params OutboxMessage[] messages)
    {
        var outbox = new DurableOutbox(_state.Path, "ward3-a", OutboxCapacity.SevenDays(1), _time, new ListLog());
        outbox.Add(new OutboxBatch { Messages = [.. messages] });
        await outbox.FlushAsync();
        return outbox;
    }

    private static async Task SendAsync(DurableOutbox outbox, int port, Func<bool> until)
    {
        using var connection = new BrokerConnection(
            new BrokerAddress("127.0.0.1", port, Tls: false),
            new MqttSettings()
        );
        await connection.ConnectAsync("sensor", willTopic: null, receive: null, CancellationToken.None);
        var sender = new CarefulSender(connection, new RefusedTopics(NullLogger.Instance, TimeProvider.System));
        using var stop = new CancellationTokenSource();
        Task sending = OutboxSender.RunAsync(outbox, sender, stop.Token);
        await Wait.UntilAsync(until, "the sender");
        await stop.CancelAsync();
        await sending.ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
        );
    }
}
