using System.Net;
using System.Net.Sockets;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Hosting.Mqtt;

public class GrantedLimitsTests
{
    [Fact]
    [Trait("Category", "Process")]
    public async Task Message_OverTheBrokersLimit_IsRefusedInWords_AndTheConnectionStays()
    {
        using var broker = new Mosquitto();
        await broker.StartAsync(["allow_anonymous true", "max_packet_size 1000"]);
        using var connection = new BrokerConnection(new BrokerAddress("127.0.0.1", broker.Port), new MqttSettings());
        await connection.ConnectAsync("sensor", willTopic: null, receive: null, CancellationToken.None);
        Task<string?> PublishAsync(int bytes) =>
            connection.PublishAsync("a", new string('x', bytes), retain: false, CancellationToken.None);
        Assert.Equal("it takes no packet over 1000 bytes", await PublishAsync(1000));
        Assert.Null(await PublishAsync(980));
    }

    /// <summary>Mosquitto 2.0 never shortens a session, so the broker here is a socket that answers by hand.</summary>
    [Theory]
    [InlineData(new byte[] { 0x20, 3, 0, 0, 0 }, 86_400)]
    [InlineData(new byte[] { 0x20, 8, 0, 0, 5, 0x11, 0, 0, 0x0E, 0x10 }, 3600)]
    [InlineData(new byte[] { 0x20, 8, 0, 0, 5, 0x11, 0, 0x10, 0, 0 }, 0x100000)]
    public async Task SessionExpiry_IsWhatTheBrokerGrants(byte[] connAck, int seconds)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var address = new BrokerAddress("127.0.0.1", ((IPEndPoint)listener.LocalEndpoint).Port);
        using var connection = new BrokerConnection(address, new MqttSettings())
        {
            SessionExpiry = TimeSpan.FromHours(24),
        };
        Task connecting = connection.ConnectAsync("station", willTopic: null, receive: null, CancellationToken.None);
        using Socket client = await listener.AcceptSocketAsync().WaitAsync(Wait.Deadline);
        await client.ReceiveAsync(new byte[256]);
        await client.SendAsync(connAck);
        await connecting;
        Assert.Equal(TimeSpan.FromSeconds(seconds), connection.GrantedSessionExpiry);
    }
}
