using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace EdgeVitals.Hosting.Mqtt;

/// <summary>What a broker is asked for on connecting.</summary>
/// <param name="WillTopic">Where the broker is to say <c>offline</c> if the connection breaks.</param>
internal sealed record ConnectOptions(
    BrokerAddress Address,
    string ClientId,
    string? Username,
    string? WillTopic,
    TimeSpan SessionExpiry
)
{
    public MqttClientOptions For(MqttProtocolVersion version, BrokerCredentials credentials, CertificateCheck check)
    {
        // A sensor starts clean, so that no command waits at the broker. No lingering, so that unsent readings die with
        // the socket.
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithProtocolVersion(version)
            .WithTcpServer(tcp =>
            {
                tcp.NoDelay = true;
                tcp.LingerState = new LingerOption(true, 0);
            })
            .WithTcpServer(Address.Host, Address.Port)
            .WithClientId(ClientId)
            .WithCleanStart(SessionExpiry == TimeSpan.Zero)
            .WithNoKeepAlive()
            .WithTimeout(BrokerConnection.Deadline);
        if (version == MqttProtocolVersion.V500)
        {
            options
                .WithMaximumPacketSize(BrokerConnection.MaxPacketBytes)
                .WithSessionExpiryInterval((uint)SessionExpiry.TotalSeconds);
        }

        if (WillTopic is not null)
        {
            options
                .WithWillTopic(WillTopic)
                .WithWillPayload(Topics.Offline)
                .WithWillRetain()
                .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        }

        if (Username is not null)
        {
            options.WithCredentials(Username, credentials.Password);
        }

        if (Address.Tls)
        {
            // A ward's network seldom reaches a revocation list, and a private CA seldom has one.
            options.WithTlsOptions(
                new MqttClientTlsOptions
                {
                    UseTls = true,
                    TargetHost = Address.Host,
                    TrustChain = credentials.Authorities,
                    RevocationMode = X509RevocationMode.NoCheck,
                    ClientCertificatesProvider = credentials.Certificate is { } own
                        ? new DefaultMqttCertificatesProvider([own])
                        : null,
                    CertificateValidationHandler = shown => check.Accepts(shown.SslPolicyErrors, shown.Chain),
                }
            );
        }

        return options.Build();
    }
}
