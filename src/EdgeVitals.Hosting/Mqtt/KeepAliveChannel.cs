using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using MQTTnet.Packets;

namespace EdgeVitals.Hosting.Mqtt;

/// <summary>
/// Writes the keep-alive into the CONNECT packet, while MQTTnet's own stays off. The library's would wake two threads
/// ten times a second, so <see cref="BrokerConnection"/> sends the pings instead.
/// </summary>
/// <param name="noteMessage">Is told of each message as it comes off the wire.</param>
internal sealed class KeepAliveChannel(IMqttChannelAdapter channel, Action noteMessage) : IMqttChannelAdapter
{
    /// <summary>The broker publishes the will after one and a half of these without a word from us.</summary>
    public static readonly TimeSpan Period = TimeSpan.FromSeconds(10);

    public long BytesReceived => channel.BytesReceived;

    public long BytesSent => channel.BytesSent;

    public X509Certificate2 ClientCertificate => channel.ClientCertificate;

    public EndPoint RemoteEndPoint => channel.RemoteEndPoint;

    public EndPoint LocalEndPoint => channel.LocalEndPoint;

    public bool IsSecureConnection => channel.IsSecureConnection;

    public MqttPacketFormatterAdapter PacketFormatterAdapter => channel.PacketFormatterAdapter;

    public static IMqttClient NewClient(Action noteMessage) =>
        new MqttClientFactory().CreateMqttClient(new Factory(noteMessage));

    public Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken)
    {
        (packet as MqttConnectPacket)?.KeepAlivePeriod = (ushort)Period.TotalSeconds;
        return channel.SendPacketAsync(packet, cancellationToken);
    }

    public Task ConnectAsync(CancellationToken cancellationToken) => channel.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => channel.DisconnectAsync(cancellationToken);

    public async Task<MqttPacket> ReceivePacketAsync(CancellationToken cancellationToken)
    {
        MqttPacket packet = await channel.ReceivePacketAsync(cancellationToken);
        if (packet is MqttPublishPacket)
        {
            noteMessage();
        }

        return packet;
    }

    public void ResetStatistics() => channel.ResetStatistics();

    public void Dispose() => channel.Dispose();

    private sealed class Factory(Action noteMessage) : IMqttClientAdapterFactory
    {
        public IMqttChannelAdapter CreateClientAdapter(
            MqttClientOptions options,
            MqttPacketInspector packetInspector,
            IMqttNetLogger logger
        ) =>
            new KeepAliveChannel(
                new MqttClientAdapterFactory().CreateClientAdapter(options, packetInspector, logger),
                noteMessage
            );
    }
}
