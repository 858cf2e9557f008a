using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using EdgeVitals.Hosting.Configuration;
using MQTTnet;

namespace EdgeVitals.Hosting.Mqtt;

/// <summary>A connection could not be made, or was lost. The message says why in words that point at the setting to change.</summary>
internal sealed class BrokerException(string message, Exception? cause = null) : Exception(message, cause)
{
    public static string Refusal(MqttClientConnectResultCode code, MqttSettings settings) => code switch
    {
        // Mosquitto answers a wrong password with "not authorised".
        MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized => settings.Username is null
            ? "the broker wants a user name and password (mqtt.username, mqtt.password_file)"
            : "the broker refused the user name or password (mqtt.username, mqtt.password_file)",
        MqttClientConnectResultCode.UnsupportedProtocolVersion => "the broker does not speak MQTT 5",
        _ => $"the broker refused the connection ({code})",
    };

    /// <summary>What is wrong with the broker's certificate, or null.</summary>
    public static string? Distrust(SslPolicyErrors errors, X509Chain? chain, string host)
    {
        X509ChainStatusFlags flags = chain?.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, one) => all | one.Status) ?? default;
        return errors switch
        {
            SslPolicyErrors.None => null,
            SslPolicyErrors.RemoteCertificateNameMismatch => $"the broker's certificate is not for the host name {host} (mqtt.url)",
            _ when flags == X509ChainStatusFlags.NotTimeValid =>
                "the broker's certificate has expired or is not valid yet: check it, and this box's clock",
            _ => $"the broker's certificate is not signed by a trusted CA (mqtt.ca_file): {flags}",
        };
    }

    public static string Failure(Exception problem, BrokerAddress address, bool handshakeBegan) => problem.GetBaseException() switch
    {
        _ when handshakeBegan => "the broker hung up after showing its certificate: it may want, or distrust, a client certificate (mqtt.cert_file)",
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } => "nothing listens there",
        SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData } => "its name cannot be resolved",
        SocketException { SocketErrorCode: not (SocketError.ConnectionReset or SocketError.Shutdown) } other => other.Message,
        _ when address.Tls => "the TLS handshake failed: that port may be a plain mqtt:// one",
        _ => "the broker hung up without answering: that port may be an mqtts:// one",
    };
}
