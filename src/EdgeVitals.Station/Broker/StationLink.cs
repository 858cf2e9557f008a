using System.Buffers;
using System.Collections.Concurrent;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet;

namespace EdgeVitals.Station.Broker;

/// <summary>Keeps the station subscribed, and carries its commands to the sensors.</summary>
internal sealed partial class StationLink(
    Settings settings,
    BrokerAddress address,
    WardBoard board,
    OtherStations others,
    StationStore store,
    KnownTime time,
    ILogger<StationLink> log
) : BackgroundService
{
    private const string DeafCause =
        "the broker passes nothing on. "
        + "Check that its ACL lets this station read edgevitals/#, and that a sensor is running";
    private const string ClashCause =
        "the connection is cut again and again, as when two stations have the same sensor_id or login";

    /// <summary>The broker keeps the events of this long for a station that is away.</summary>
    private static readonly TimeSpan SessionExpiry = TimeSpan.FromHours(24);

    /// <summary>With the ping's deadline, a link that hangs is noticed about when the numbers go stale.</summary>
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(1),
        RetryInterval = TimeSpan.FromSeconds(1);

    /// <summary>A sensor drops a reply that it could not send in half of this.</summary>
    private static readonly TimeSpan ReplyDeadline = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<(string Topic, string? Id), TaskCompletionSource<Reply>> _asked = [];
    private readonly RefusedTopics _refusals = new(log, TimeProvider.System);
    private readonly IdClashDetector _clash = new(TimeProvider.System);
    private readonly StationHeartbeat _heartbeat = new(settings, others);
    private volatile CarefulSender? _sender;
    private IReadOnlyList<CertificateExpiry> _certificates = [];
    private string? _logged;

    public CertificateExpiry? Expiry => CertificateExpiry.FirstDue(_certificates, time.Now);

    /// <summary>How long the broker keeps our events, if that is less than we asked.</summary>
    public TimeSpan? ShortSession { get; private set; }

    /// <summary>Ends once the sensor has answered, or after a minute without an answer.</summary>
    public async Task<CommandOutcome> SendAsync(string sensor, string bed, string id, string command)
    {
        if (_sender?.Connection is not { } connection)
        {
            return CommandOutcome.Refused("the station has no broker");
        }

        var topics = new Topics(sensor);
        (string Topic, string? Id) key = (topics.Bed(bed, BedTopic.Reply), id);
        TaskCompletionSource<Reply> answer = _asked[key] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            if (await TryPublishAsync(connection, topics.Bed(bed, BedTopic.Command), command) is { } refusal)
            {
                return CommandOutcome.Refused($"the broker refuses the station's commands ({refusal})");
            }

            Reply reply = await answer.Task.WaitAsync(ReplyDeadline);
            return reply.Ok ? CommandOutcome.Done : CommandOutcome.Refused(reply.Error ?? "the sensor refused");
        }
        catch (TimeoutException)
        {
            return CommandOutcome.Unknown("the sensor did not answer");
        }
        finally
        {
            _asked.TryRemove(key, out _);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (; ; await Task.Delay(RetryInterval, stoppingToken))
        {
            long hangUps = _refusals.HangUps;
            bool wasAccepted = false;
            try
            {
                using var connection = new BrokerConnection(address, settings.Mqtt)
                {
                    SessionExpiry = SessionExpiry,
                    WhenSafe = store.WhenStoredAsync,
                    Time = time,
                };
                var sender = new CarefulSender(connection, _refusals);
                var session = new StationSession(sender, settings.SensorId);
                await connection.ConnectAsync(
                    $"edgevitals-{settings.SensorId}-station",
                    willTopic: null,
                    message => Receive(session, message),
                    stoppingToken
                );
                wasAccepted = true;
                await ServeAsync(sender, session, stoppingToken);
            }
            catch (Exception problem) when (problem is BrokerException or InputException)
            {
                _sender = null;
                if (!wasAccepted)
                {
                    _refusals.NoteBrokerAway();
                    _clash.NoteBrokerAway();
                }
                else if (_refusals.HangUps == hangUps)
                {
                    _clash.NoteCut(problem.Message);
                }

                if (_clash.IsClashing)
                {
                    others.NoteTwin();
                }

                Report(_clash.IsClashing ? ClashCause : problem.Message);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Connected to {Address}{Version}")]
    private static partial void LogConnected(ILogger log, BrokerAddress address, string version);

    [LoggerMessage(LogLevel.Warning, "The station has no broker at {Address}: {Cause}. Trying again")]
    private static partial void LogFailed(ILogger log, BrokerAddress address, string cause);

    [LoggerMessage(
        LogLevel.Warning,
        "The broker keeps events for only {Seconds} s while the station is away, not 24 hours"
    )]
    private static partial void LogShortSession(ILogger log, double seconds);

    /// <summary>
    /// The broker's reason for refusing, or null. A link that breaks may have delivered it all the same.
    /// </summary>
    private static async Task<string?> TryPublishAsync(BrokerConnection connection, string topic, string command)
    {
        try
        {
            return await connection.PublishAsync(topic, command, retain: false, CancellationToken.None);
        }
        catch (BrokerException)
        {
            return null;
        }
    }

    private void NoteSession(TimeSpan granted)
    {
        if (granted < SessionExpiry && granted != ShortSession)
        {
            LogShortSession(log, granted.TotalSeconds);
        }

        ShortSession = granted < SessionExpiry ? granted : null;
    }

    private async Task ServeAsync(CarefulSender sender, StationSession session, CancellationToken stopping)
    {
        BrokerConnection connection = sender.Connection;
        _clash.NoteConnected();
        _certificates = connection.Certificates;
        NoteSession(connection.GrantedSessionExpiry);
        await session.SubscribeAsync(stopping);
        board.Beds().ForEach(bed => session.Retained.Want(bed.Sensor, bed.Bed));
        if (!session.HasHeard)
        {
            await session.Retained.FetchAsync(sender, stopping);
        }

        await session.ListenForEchoAsync(stopping);
        do
        {
            if (!session.HasHeard)
            {
                Report(DeafCause);
            }
            else if (_sender is null)
            {
                _sender = sender;
                _logged = null;
                board.NoteBroker(null);
                LogConnected(log, address, connection.IsVersion5 ? "" : " by MQTT 3.1.1");
            }

            board.NotePing(isAnswered: false);
            await connection.PingAsync(stopping);
            board.NotePing(isAnswered: true);
            await session.Retained.FetchAsync(sender, stopping);
            await session.RefreshAsync(stopping);
            await session.FetchRecentAsync(board.TakeBedsThatOweEvents(), stopping);
            await _heartbeat.SendIfDueAsync(sender, stopping);
        } while (await Task.WhenAny(connection.Closed, Task.Delay(PingInterval, stopping)) != connection.Closed);

        throw new BrokerException(await connection.Closed);
    }

    private void Report(string cause)
    {
        board.NoteBroker($"{address}: {cause}");
        if (cause != _logged)
        {
            LogFailed(log, address, _logged = cause);
        }
    }

    private void Receive(StationSession session, MqttApplicationMessage message)
    {
        bool isForTheBoard = session.NoteArrival(message.Topic);
        ReadOnlySequence<byte> start = message.Payload.Slice(
            0,
            Math.Min(message.Payload.Length, ReceivedMessage.MaxBytes + 1)
        );
        ReadOnlySpan<byte> payload = start.IsSingleSegment ? start.FirstSpan : start.ToArray();
        if (message.Topic.EndsWith(StationHeartbeat.Leaf, StringComparison.Ordinal))
        {
            _heartbeat.Take(payload, message.Retain);
        }
        else if (
            isForTheBoard
            && session.IsNews(message.Topic, payload, message.Retain)
            && board.Take(message.Topic, payload, message.Retain) is Reply reply
        )
        {
            _asked.GetValueOrDefault((message.Topic, reply.Id))?.TrySetResult(reply);
        }
    }
}
