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

/// <param name="Error">Why it was not done, in words for a nurse; null if it was.</param>
/// <param name="IsUncertain">It may have been done all the same.</param>
internal sealed record CommandOutcome(string? Error, bool IsUncertain = false);

/// <summary>Keeps the station subscribed, and carries its commands to the sensors.</summary>
internal sealed partial class StationLink(
    Settings settings,
    BrokerAddress address,
    WardBoard board,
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
    private static readonly TimeSpan ReplyDeadline = TimeSpan.FromSeconds(8);

    private readonly ConcurrentDictionary<(string Topic, string? Id), TaskCompletionSource<Reply>> _asked = [];
    private readonly RefusedTopics _refusals = new(log, TimeProvider.System);
    private readonly IdClashDetector _clash = new(TimeProvider.System);
    private volatile CarefulSender? _sender;
    private IReadOnlyList<CertificateExpiry> _certificates = [];
    private string? _logged;

    public CertificateExpiry? Expiry => CertificateExpiry.FirstDue(_certificates, time.Now);

    /// <summary>Ends once the sensor has stored what was asked, or has failed to.</summary>
    public async Task<CommandOutcome> SendAsync(string sensor, string bed, string id, string command)
    {
        if (_sender?.Connection is not { } connection)
        {
            return new CommandOutcome("the station has no broker");
        }

        var topics = new Topics(sensor);
        (string Topic, string? Id) key = (topics.Bed(bed, BedTopic.Reply), id);
        TaskCompletionSource<Reply> answer = _asked[key] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            if (
                await connection.PublishAsync(
                    topics.Bed(bed, BedTopic.Command),
                    command,
                    retain: false,
                    CancellationToken.None
                ) is
                { } refusal
            )
            {
                return new CommandOutcome($"the broker refuses the station's commands ({refusal})");
            }

            Reply reply = await answer.Task.WaitAsync(ReplyDeadline);
            return new CommandOutcome(reply.Ok ? null : reply.Error ?? "the sensor refused");
        }
        catch (Exception problem) when (problem is BrokerException or TimeoutException)
        {
            return new CommandOutcome(
                problem is TimeoutException ? "the sensor did not answer" : "the station lost its broker",
                IsUncertain: true
            );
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

                Report(_clash.IsClashing ? ClashCause : problem.Message);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Connected to {Address}{Version}")]
    private static partial void LogConnected(ILogger log, BrokerAddress address, string version);

    [LoggerMessage(LogLevel.Warning, "The station has no broker at {Address}: {Cause}. Trying again")]
    private static partial void LogFailed(ILogger log, BrokerAddress address, string cause);

    private async Task ServeAsync(CarefulSender sender, StationSession session, CancellationToken stopping)
    {
        BrokerConnection connection = sender.Connection;
        _clash.NoteConnected();
        _certificates = connection.Certificates;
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

            await connection.PingAsync(stopping);
            await session.Retained.FetchAsync(sender, stopping);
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
        if (!session.NoteArrival(message.Topic))
        {
            return;
        }

        ReadOnlySequence<byte> start = message.Payload.Slice(
            0,
            Math.Min(message.Payload.Length, ReceivedMessage.MaxBytes + 1)
        );
        if (
            board.Take(message.Topic, start.IsSingleSegment ? start.FirstSpan : start.ToArray(), message.Retain)
            is Reply reply
        )
        {
            _asked.GetValueOrDefault((message.Topic, reply.Id))?.TrySetResult(reply);
        }
    }
}
