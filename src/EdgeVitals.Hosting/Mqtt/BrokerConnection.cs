using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace EdgeVitals.Hosting.Mqtt;

/// <summary>
/// One connection, used once: by MQTT 5 or, where that is refused, 3.1.1. Every call has a deadline, and every failure
/// is a <see cref="BrokerException"/>.
/// </summary>
internal sealed class BrokerConnection : IDisposable
{
    /// <summary>The broker drops larger messages for us, so that none can exhaust the box's memory.</summary>
    public const uint MaxPacketBytes = 4 * 1024 * 1024;

    public const string TakenOverCause = "another client connected with the same id";

    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(5);

    /// <summary>Longer, for a name look-up and a TLS handshake on a busy box.</summary>
    private static readonly TimeSpan ConnectDeadline = TimeSpan.FromSeconds(10);

    /// <summary>The most that a packet of ours holds besides its topic and payload.</summary>
    private const int HeaderBytes = 10;

    private readonly SemaphoreSlim _pinging = new(1);
    private readonly BrokerAddress _address;
    private readonly MqttSettings _settings;
    private readonly Acknowledgements _acknowledgements;
    private IMqttClient _client;
    private volatile bool _isDisposed;
    private TaskCompletionSource<string> _closed = new();
    private Action<MqttApplicationMessage>? _receive;
    private uint? _maxPacketBytes;
    private TimeSpan _keepAlive = KeepAliveChannel.Period;

    public BrokerConnection(BrokerAddress address, MqttSettings settings)
    {
        _address = address;
        _settings = settings;
        _acknowledgements = new(() => PingAsync(CancellationToken.None), () => _isDisposed || Closed.IsCompleted);
        _client = KeepAliveChannel.NewClient(_acknowledgements.NoteRead);
    }

    public KnownTime Time { get; init; } = new(null, TimeProvider.System);

    /// <summary>MQTT 3.1.1 has no expiry of messages, and no word for refusing one.</summary>
    public bool IsVersion5 { get; private set; }

    /// <summary>Those that this connection rests on.</summary>
    public IReadOnlyList<CertificateExpiry> Certificates { get; private set; } = [];

    /// <summary>Completes, with the reason, when the connection ends.</summary>
    public Task<string> Closed => _closed.Task;

    /// <summary>
    /// How long the broker is to keep our subscriptions, and what they bring at QoS 1, while we are away. A sensor
    /// keeps none.
    /// </summary>
    public TimeSpan SessionExpiry { get; init; }

    /// <summary>What the broker allows of <see cref="SessionExpiry"/>. MQTT 3.1.1 cannot tell.</summary>
    public TimeSpan GrantedSessionExpiry { get; private set; }

    /// <summary>
    /// Asked after each message at QoS 1. The broker is told of its arrival only once that task has ended; it must not
    /// fail.
    /// </summary>
    public Func<Task>? WhenSafe { get; init; }

    /// <param name="willTopic">Where the broker is to say <c>offline</c> if the connection breaks.</param>
    /// <param name="receive">Called for each message, one at a time.</param>
    /// <exception cref="Core.InputException">A password or certificate cannot be read.</exception>
    public async Task ConnectAsync(
        string clientId,
        string? willTopic,
        Action<MqttApplicationMessage>? receive,
        CancellationToken cancellation
    )
    {
        using var credentials = new BrokerCredentials(_settings);
        _receive = receive;
        await ConnectByEitherVersionAsync(
            new ConnectOptions(_address, clientId, _settings.Username, willTopic, SessionExpiry),
            credentials,
            cancellation
        );
    }

    /// <summary>
    /// False if the broker refused the subscription. In MQTT 5, messages keep their retain flag also when they are new.
    /// </summary>
    /// <param name="live">At QoS 0, so that no broker keeps the messages for us while we are away.</param>
    public async Task<bool> SubscribeAsync(string filter, CancellationToken cancellation, bool live = false)
    {
        MqttQualityOfServiceLevel level = live
            ? MqttQualityOfServiceLevel.AtMostOnce
            : MqttQualityOfServiceLevel.AtLeastOnce;
        MqttClientSubscribeOptions options = new MqttClientSubscribeOptionsBuilder()
            .WithTopicFilter(filter, level, retainAsPublished: IsVersion5)
            .Build();
        MqttClientSubscribeResult result = await CallAsync(
            token => _client.SubscribeAsync(options, token),
            Deadline,
            cancellation
        );
        return result.Items.All(item => item.ResultCode <= MqttClientSubscribeResultCode.GrantedQoS2);
    }

    public Task UnsubscribeAsync(string filter, CancellationToken cancellation) =>
        CallAsync(token => _client.UnsubscribeAsync(filter, token), Deadline, cancellation);

    /// <summary>At QoS 1. Null when the broker took the message, or else its reason for refusing it.</summary>
    public async Task<string?> PublishAsync(string topic, string payload, bool retain, CancellationToken cancellation)
    {
        // A broker would hang up on it.
        if (Encoding.UTF8.GetByteCount(topic) + Encoding.UTF8.GetByteCount(payload) + HeaderBytes > _maxPacketBytes)
        {
            return $"it takes no packet over {_maxPacketBytes} bytes";
        }

        MqttApplicationMessage message = Message(topic, payload)
            .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .WithRetainFlag(retain)
            .Build();
        MqttClientPublishResult result = await CallAsync(
            token => _client.PublishAsync(message, token),
            Deadline,
            cancellation
        );
        return result.IsSuccess ? null : result.ReasonCode.ToString();
    }

    /// <summary>
    /// At QoS 0, with an expiry, so that a broker does not keep it for a subscriber that is slow or away.
    /// </summary>
    public Task PublishLiveAsync(string topic, string payload, TimeSpan expiry, CancellationToken cancellation)
    {
        MqttApplicationMessage message = Message(topic, payload)
            .WithMessageExpiryInterval(IsVersion5 ? (uint)expiry.TotalSeconds : 0)
            .Build();
        return CallAsync(token => _client.PublishAsync(message, token), Deadline, cancellation);
    }

    /// <summary>
    /// Returns once the broker has dealt with all that was sent before. Pings take turns, because their answers look
    /// alike.
    /// </summary>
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
        CallAsync(
            token => Done(_client.DisconnectAsync(new MqttClientDisconnectOptions(), token)),
            Deadline,
            cancellation
        );

    public void Dispose()
    {
        _isDisposed = true;
        _client.Dispose();
    }

    private static MqttApplicationMessageBuilder Message(string topic, string payload) =>
        new MqttApplicationMessageBuilder().WithTopic(topic).WithPayload(payload);

    private static async Task<bool> Done(Task task)
    {
        await task;
        return true;
    }

    private static async Task<T> CallAsync<T>(
        Func<CancellationToken, Task<T>> call,
        TimeSpan limit,
        CancellationToken cancellation,
        Func<Exception, string>? explain = null
    )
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
            bool isSilence = deadline.IsCancellationRequested || problem is MqttCommunicationTimedOutException;
            bool isUnreached =
                problem.GetBaseException()
                is SocketException { SocketErrorCode: not (SocketError.ConnectionReset or SocketError.Shutdown) }
                    or AuthenticationException;
            string cause = isSilence
                ? $"no answer within {limit.TotalSeconds} s"
                : explain?.Invoke(problem) ?? BrokerException.ClosedCause;
            throw new BrokerException(cause, problem) { IsHangUp = !isSilence && !isUnreached };
        }
    }

    /// <summary>A broker that lacks MQTT 5 says so, or just hangs up.</summary>
    private async Task ConnectByEitherVersionAsync(
        ConnectOptions options,
        BrokerCredentials credentials,
        CancellationToken cancellation
    )
    {
        MqttClientConnectResultCode answer;
        try
        {
            answer = await TryVersionAsync(MqttProtocolVersion.V500, options, credentials, cancellation);
        }
        catch (BrokerException problem) when (problem.IsHangUp)
        {
            answer = MqttClientConnectResultCode.UnsupportedProtocolVersion;
        }

        // In the older version's answer, 1 is the code for a version that it does not speak.
        if (answer is MqttClientConnectResultCode.UnsupportedProtocolVersion or (MqttClientConnectResultCode)1)
        {
            _client.Dispose();
            _client = KeepAliveChannel.NewClient(_acknowledgements.NoteRead);
            answer = await TryVersionAsync(MqttProtocolVersion.V311, options, credentials, cancellation);
        }

        if (answer != MqttClientConnectResultCode.Success)
        {
            throw new BrokerException(BrokerException.Refusal(answer, _settings));
        }

        _ = KeepAliveAsync();
    }

    /// <summary>Ends with the connection, and ends one on which the broker does not answer.</summary>
    private async Task KeepAliveAsync()
    {
        try
        {
            TimeSpan period = _keepAlive < KeepAliveChannel.Period ? _keepAlive : KeepAliveChannel.Period;
            while (await Task.WhenAny(Closed, Task.Delay(period / 2)) != Closed)
            {
                await PingAsync(CancellationToken.None);
            }
        }
        catch (BrokerException problem)
        {
            _closed.TrySetResult(problem.Message);
        }
    }

    private async Task<MqttClientConnectResultCode> TryVersionAsync(
        MqttProtocolVersion version,
        ConnectOptions options,
        BrokerCredentials credentials,
        CancellationToken cancellation
    )
    {
        var check = new CertificateCheck(_address.Host, Time);
        var closed = _closed = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        _client.ApplicationMessageReceivedAsync += Receive;
        _client.DisconnectedAsync += ended =>
        {
            closed.TrySetResult(
                ended.Reason == MqttClientDisconnectReason.SessionTakenOver
                    ? TakenOverCause
                    : BrokerException.ClosedCause
            );
            return Task.CompletedTask;
        };

        IsVersion5 = version == MqttProtocolVersion.V500;
        MqttClientConnectResult result = await CallAsync(
            token => _client.ConnectAsync(options.For(version, credentials, check), token),
            ConnectDeadline,
            cancellation,
            problem => check.Distrust ?? BrokerException.Failure(problem, _address, check.WasShown)
        );
        Certificates = credentials.Certificate is { } own
            ? [CertificateExpiry.Of("the certificate in mqtt.cert_file", own), .. check.Chain]
            : check.Chain;

        // MQTTnet gives zero where the broker names no value of its own.
        GrantedSessionExpiry = result.SessionExpiryInterval is > 0 and uint seconds
            ? TimeSpan.FromSeconds(seconds)
            : SessionExpiry;
        _keepAlive =
            result.ServerKeepAlive > 0 ? TimeSpan.FromSeconds(result.ServerKeepAlive) : KeepAliveChannel.Period;
        _maxPacketBytes = result.MaximumPacketSize is > 0 and uint bytes ? bytes : null;
        return result.ResultCode;
    }

    private Task Receive(MqttApplicationMessageReceivedEventArgs received)
    {
        try
        {
            _receive?.Invoke(received.ApplicationMessage);
        }
        finally
        {
            _acknowledgements.NoteHandled();
        }

        if (
            WhenSafe is not null
            && received.ApplicationMessage.QualityOfServiceLevel != MqttQualityOfServiceLevel.AtMostOnce
        )
        {
            _acknowledgements.Add(received, WhenSafe());
        }

        return Task.CompletedTask;
    }
}
