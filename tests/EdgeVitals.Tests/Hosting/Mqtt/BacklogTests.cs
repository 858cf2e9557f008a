using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Hosting.Mqtt;

[Trait("Category", "Process")]
public class BacklogTests
{
    private const int Backlog = 4000;
    private const int HandledBeforeTheAlarm = 400;

    [Fact]
    public async Task Alarm_RaisedWhileABacklogIsHandled_OvertakesMostOfIt()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync(broker.SavingLines);
        using BrokerConnection sensor = await ConnectAsync(broker, "sensor", receive: _ => { });
        using (BrokerConnection before = await ConnectAsync(broker, "station", receive: _ => { }))
        {
            await before.SubscribeAsync("trend", CancellationToken.None);
            await before.SubscribeAsync("alarms", CancellationToken.None, live: true);
            await before.DisconnectAsync(CancellationToken.None);
        }

        Task PublishAsync(string topic) => sensor.PublishAsync(topic, "{}", retain: false, CancellationToken.None);
        for (int sent = 0; sent < Backlog; sent += 10)
        {
            await Task.WhenAll(Enumerable.Repeat("trend", 10).Select(PublishAsync));
        }

        int trends = 0;
        int trendsBeforeTheAlarm = 0;
        using var raised = new ManualResetEventSlim();
        using BrokerConnection station = await ConnectAsync(broker, "station", topic =>
        {
            if (topic == "alarms")
            {
                trendsBeforeTheAlarm = trends;
            }
            else if (Interlocked.Increment(ref trends) == HandledBeforeTheAlarm)
            {
                raised.Wait(Wait.Deadline);
            }
        });
        await Wait.UntilAsync(() => trends == HandledBeforeTheAlarm, "the first trends");
        await station.PingAsync(CancellationToken.None);
        await PublishAsync("alarms");
        raised.Set();

        await Wait.UntilAsync(() => trends == Backlog && trendsBeforeTheAlarm > 0, "everything");
        Assert.InRange(trendsBeforeTheAlarm, HandledBeforeTheAlarm, Backlog / 3);
    }

    private static async Task<BrokerConnection> ConnectAsync(Mosquitto broker, string id, Action<string> receive)
    {
        var connection = new BrokerConnection(new BrokerAddress("127.0.0.1", broker.Port), new MqttSettings())
        {
            SessionExpiry = TimeSpan.FromHours(1),
            WhenSafe = () => Task.CompletedTask,
        };
        await connection.ConnectAsync(id, willTopic: null, message => receive(message.Topic), CancellationToken.None);
        return connection;
    }
}
