using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Sensor.Publishing;
using EdgeVitals.Tests.Rig;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeVitals.Tests.Sensor.Publishing;

[Trait("Category", "Process")]
public class PublisherTests
{
    [Fact]
    public async Task Reply_MadeWhileAnotherValueIsBeingSent_FollowsTheValueThatItsCommandChanged()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber station = await Subscriber.ConnectedAsync(broker.Port);
        using var link = new HangingLink(broker.Port);
        using var connection = new BrokerConnection(
            new BrokerAddress("127.0.0.1", link.Port, Tls: false),
            new MqttSettings()
        );
        await connection.ConnectAsync("sensor", willTopic: null, _ => { }, CancellationToken.None);
        var sender = new CarefulSender(connection, new RefusedTopics(NullLogger.Instance, TimeProvider.System));
        var publisher = new Publisher(TimeProvider.System);
        using var stop = new CancellationTokenSource();

        link.HangAnswers();
        publisher.Retain("alarms", "");
        Task sending = publisher.SendAcknowledgedAsync(sender, stop.Token);
        await station.FirstAsync("alarms");
        publisher.Retain("info", "");
        publisher.Reply("reply", "");
        link.Wake();

        await station.FirstAsync("reply");
        Assert.Equal(["alarms", "info", "reply"], station.All.Select(message => message.Topic));
        await stop.CancelAsync();
        await sending.ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
        );
    }
}
