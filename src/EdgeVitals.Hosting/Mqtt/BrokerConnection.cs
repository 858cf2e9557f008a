using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace EdgeVitals.Hosting.Mqtt;

/// <summary>One MQTT 5 connection, used once. Every call has a deadline, and every failure is a <see cref="BrokerException"/>.</summary>
internal sealed class BrokerConnection(BrokerAddress address, MqttSettings settings) : IDisposable
{
    /// <summary>The broker drops larger messages for us, so that none can exhaust the box's memory.</summary>
    public const uint MaxPacketBytes = 4 * 1024 * 1024;

    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(5);

    /// <summary>Longer, for a name look-up and a TLS handshake on a busy box.</summary>
    private static readonly TimeSpan ConnectDeadline = TimeSpan.FromSeconds(10);

    /// <summary>The broker publishes the will after one and a half of these without a word from us.</summary>
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(10);

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly SemaphoreSlim _pinging = new(1);
    private readonly TaskCompletionSource<string> _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task _acknowledged = Task.CompletedTask;

    /// <summary>Completes, with the reason, when the connection ends.</summary>
    public Task<string> Closed => _closed.Task;

    /// <summary>How long the broker is to keep our subscriptions, and what they bring at QoS 1, while we are away. A sensor keeps none.</summary>
    public TimeSpan SessionExpiry { get; init; }

    /// <summary>Asked after each message at QoS 1. The broker is told of its arrival only once that task has ended; it must not fail.</summary>
    public Func<Task>? WhenSafe { get; init; }

    /// <param name="willTopic">Where the broker is to say <c>offline</c> if the connection breaks.</param>
    /// <param name="receive">Called for each message, one at a time.</param>
    /// <exception cref="Core.InputException">A password or certificate cannot be read.</exception>
    public async Task ConnectAsync(string clientId, string? willTopic, Action<MqttApplicationMessage>? receive, CancellationToken cancellation)
    {
        using var credentials = new BrokerCredentials(settings);
        string? distrust = null;
        bool handshakeBegan = false;
        MqttClientOptionsBuilder options = Options(clientId, willTopic, credentials, problem => (distrust, handshakeBegan) = (problem, true));
        _client.ApplicationMessageReceivedAsync += received =>
        {
            receive?.Invoke(received.ApplicationMessage);
            if (WhenSafe is not null && received.ApplicationMessage.QualityOfServiceLevel != MqttQualityOfServiceLevel.AtMostOnce)
            {
                received.AutoAcknowledge = false;
                _acknowledged = AcknowledgeAsync(received, _acknowledged, WhenSafe());
            }

            return Task.CompletedTask;
        };
        _client.DisconnectedAsync += ended =>
        {
            bool takenOver = ended.Reason == MqttClientDisconnectReason.SessionTakenOver;
            _closed.TrySetResult(takenOver ? "another client connected with the same id: is sensor_id used twice?" : "the connection was closed");
            return Task.CompletedTask;
        };

        MqttClientConnectResult result = await CallAsync(
            token => _client.ConnectAsync(options.Build(), token), ConnectDeadline, cancellation,
            problem => distrust ?? BrokerException.Failure(problem, address, handshakeBegan));
        if (result.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new BrokerException(BrokerException.Refusal(result.ResultCode, settings));
        }
    }

    /// <summary>False if the broker refused the subscription. Messages keep their retain flag, also when they are new.</summary>
    public async Task<bool> SubscribeAsync(string filter, CancellationToken cancellation)
    {
        MqttClientSubscribeOptions options = new MqttClientSubscribeOptionsBuilder()
            .WithTopicFilter(filter, MqttQualityOfServiceLevel.AtLeastOnce, retainAsPublished: true).Build();
        MqttClientSubscribeResult result = await CallAsync(token => _client.SubscribeAsync(options, token), Deadline, cancellation);
        return result.Items.All(item => item.ResultCode <= MqttClientSubscribeResultCode.GrantedQoS2);
    }

    /// <summary>At QoS 1. Null when the broker took the message, or else its reason for refusing it.</summary>
    public async Task<string?> PublishAsync(string topic, string payload, bool retain, CancellationToken cancellation)
    {
        MqttApplicationMessage message =
            Message(topic, payload).WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce).WithRetainFlag(retain).Build();
        MqttClientPublishResult result = await CallAsync(token => _client.PublishAsync(message, token), Deadline, cancellation);
        return result.IsSuccess ? null : result.ReasonCode.ToString();
    }

    /// <summary>At QoS 0, with an expiry, so that a broker does not keep it for a subscriber that is slow or away.</summary>
    public Task PublishLiveAsync(string topic, string payload, TimeSpan expiry, CancellationToken cancellation) =>
        CallAsync(token => _client.PublishAsync(Message(topic, payload).WithMessageExpiryInterval((uint)expiry.TotalSeconds).Build(), token),
            Deadline, cancellation);

    /// <summary>Returns once the broker has dealt with all that was sent before. Pings take turns, because their answers look alike.</summary>
    public async Task PingAsync(CancellationToken cancellation)
    {
        await _pinging.WaitAsync(cancellation);
        try
        {
            await CallAsync(token => Done(_client.PingAsync(token)), Deadline, cancellation);
        }
        finally
        {
            _pinging.Release();
        }
    }

    /// <summary>A clean goodbye, which discards the will.</summary>
    public Task DisconnectAsync(CancellationToken cancellation) =>
        CallAsync(token => Done(_client.DisconnectAsync(new MqttClientDisconnectOptions(), token)), Deadline, cancellation);

    public void Dispose() => _client.Dispose();

    private static MqttApplicationMessageBuilder Message(string topic, string payload) =>
        new MqttApplicationMessageBuilder().WithTopic(topic).WithPayload(payload);

    /// <summary>MQTT wants acknowledgements in the order of the messages. One that is lost with the link has the message sent again.</summary>
    private static async Task AcknowledgeAsync(MqttApplicationMessageReceivedEventArgs received, Task previous, Task safe)
    {
        await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await safe;
        await received.AcknowledgeAsync(CancellationToken.None);
    }

    private static async Task<bool> Done(Task task)
    {
        await task;
        return true;
    }

    private static async Task<T> CallAsync<T>(
        Func<CancellationToken, Task<T>> call, TimeSpan limit, CancellationToken cancellation, Func<Exception, string>? explain = null)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(limit);
        try
        {
            return await call(deadline.Token).WaitAsync(deadline.Token);
        }
        catch (Exception problem)
        {
            // MQTTnet reports a broken link with many types, cancellation and disposal among them.
            cancellation.ThrowIfCancellationRequested();
            string cause = deadline.IsCancellationRequested
                ? $"no answer within {limit.TotalSeconds} s"
                : explain?.Invoke(problem) ?? "the connection was closed";
            throw new BrokerException(cause, problem);
        }
    }

    private MqttClientOptionsBuilder Options(string clientId, string? willTopic, BrokerCredentials credentials, Action<string?> sawCertificate)
    {
        // A clean start, so that no command waits at the broker; no lingering, so that unsent readings die with the socket.
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithTcpServer(tcp => (tcp.NoDelay, tcp.LingerState) = (true, new LingerOption(true, 0)))
            .WithTcpServer(address.Host, address.Port)
            .WithClientId(clientId).WithCleanStart().WithKeepAlivePeriod(KeepAlive).WithTimeout(Deadline).WithMaximumPacketSize(MaxPacketBytes);
        if (SessionExpiry > TimeSpan.Zero)
        {
            options.WithCleanStart(false).WithSessionExpiryInterval((uint)SessionExpiry.TotalSeconds);
        }

        if (willTopic is not null)
        {
            options.WithWillTopic(willTopic).WithWillPayload(Topics.Offline).WithWillRetain()
                .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        }

        if (settings.Username is not null)
        {
            options.WithCredentials(settings.Username, credentials.Password);
        }

        // A ward's network seldom reaches a revocation list, and a private CA seldom has one.
        return !address.Tls ? options : options.WithTlsOptions(new MqttClientTlsOptions
        {
            UseTls = true,
            TargetHost = address.Host,
            TrustChain = credentials.Authorities,
            RevocationMode = X509RevocationMode.NoCheck,
            ClientCertificatesProvider = credentials.Certificate is { } own ? new DefaultMqttCertificatesProvider([own]) : null,
            CertificateValidationHandler = shown =>
            {
                string? problem = BrokerException.Distrust(shown.SslPolicyErrors, shown.Chain, address.Host);
                sawCertificate(problem);
                return problem is null;
            },
        });
    }
}
