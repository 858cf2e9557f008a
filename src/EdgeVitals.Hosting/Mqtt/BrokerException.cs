using System.Net.Sockets;
using EdgeVitals.Hosting.Configuration;
using MQTTnet;

namespace EdgeVitals.Hosting.Mqtt;

/// <summary>
/// A connection could not be made, or was lost. The message says why in words that point at the setting to change.
/// </summary>
internal sealed class BrokerException(string message, Exception? cause = null) : Exception(message, cause)
{
    public const string ClosedCause = "the connection was closed";

    /// <summary>The broker hung up, as opposed to falling silent or saying no.</summary>
    public bool IsHangUp { get; init; }

    public static string Refusal(MqttClientConnectResultCode code, MqttSettings settings) =>
        code switch
        {
            // Mosquitto answers a wrong password with "not authorised".
            MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized =>
                settings switch
                {
                    { Username: not null } =>
                        "the broker refused the user name or password (mqtt.username, mqtt.password_file)",
                    { CertFile: not null } => "the broker refused the client certificate's name (mqtt.cert_file), "
                        + "or wants a user name and password",
                    _ => "the broker wants a user name and password (mqtt.username, mqtt.password_file)",
                },
            MqttClientConnectResultCode.UnsupportedProtocolVersion => "the broker speaks neither MQTT 5 nor 3.1.1",
            _ => $"the broker refused the connection ({code})",
        };

    public static string Failure(Exception problem, BrokerAddress address, bool handshakeBegan) =>
        problem.GetBaseException() switch
        {
            _ when handshakeBegan =>
                "the broker hung up after showing its certificate: it may want a client certificate, "
                    + "or this one is foreign, expired or removed (mqtt.cert_file)",
            SocketException { SocketErrorCode: SocketError.ConnectionRefused } => "nothing listens there",
            SocketException
            {
                SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData
            } => "its name cannot be resolved",
            SocketException { SocketErrorCode: not (SocketError.ConnectionReset or SocketError.Shutdown) } other =>
                other.Message,
            _ when address.Tls => "the TLS handshake failed: that port may be a plain mqtt:// one",
            _ => "the broker hung up without answering: that port may be an mqtts:// one",
        };
}
