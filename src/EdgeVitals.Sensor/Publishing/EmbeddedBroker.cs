using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using Microsoft.Extensions.Hosting;
using MQTTnet.Packets;
using MQTTnet.Server;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>
/// The broker for a box that stands alone. It keeps no sessions, since it would queue old readings in them.
/// </summary>
internal sealed class EmbeddedBroker : IHostedService, IDisposable
{
    private readonly IPEndPoint _listen;
    private readonly MqttServer _server;

    public EmbeddedBroker(MqttSettings settings)
    {
        _listen = settings.Listen.Port == 0 ? Ports.ThisOrAFreeOne(settings.Listen) : settings.Listen;

        // The server binds every address of a family unless it is told to bind none.
        bool v6 = _listen.AddressFamily == AddressFamily.InterNetworkV6;
        _server = new MqttServerFactory().CreateMqttServer(
            new MqttServerOptionsBuilder()
                .WithDefaultEndpoint()
                .WithDefaultEndpointPort(_listen.Port)
                .WithDefaultEndpointBoundIPAddress(v6 ? IPAddress.None : _listen.Address)
                .WithDefaultEndpointBoundIPV6Address(v6 ? _listen.Address : IPAddress.None)
                .Build()
        );
        _server.ValidatingConnectionAsync += NameAnonymousClient;
        Address = new BrokerAddress(Ports.Reachable(_listen).Address.ToString(), _listen.Port);
    }

    /// <summary>Where a client on this box finds it.</summary>
    public BrokerAddress Address { get; }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            await _server.StartAsync();
        }
        catch (SocketException taken)
            when (taken.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
        {
            throw new InputException(
                $"mqtt.listen: cannot listen on {_listen} ({taken.Message}): "
                    + "choose another port, or name the broker there in mqtt.url",
                taken
            );
        }
        catch (SocketException problem)
        {
            // The address may belong to a network that is not up yet, so a restart is worth trying.
            throw new IOException($"mqtt.listen: cannot listen on {_listen}: {problem.Message}", problem);
        }
    }

    /// <summary>Stopping drops what is queued, so subscribers first get a moment to receive <c>offline</c>.</summary>
    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await Task.Delay(TimeSpan.FromMilliseconds(200), cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _server.StopAsync().WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => _server.Dispose();

    /// <summary>
    /// mosquitto_sub and paho send no client id. MQTTnet can assign one only in MQTT 5, and would turn them away in
    /// 3.1.1.
    /// </summary>
    private static Task NameAnonymousClient(ValidatingConnectionEventArgs connection)
    {
        if (string.IsNullOrEmpty(connection.ClientId))
        {
            PacketOf(connection).ClientId = connection.AssignedClientIdentifier = Guid.NewGuid().ToString("N");
        }

        return Task.CompletedTask;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket PacketOf(ValidatingConnectionEventArgs connection);
}
