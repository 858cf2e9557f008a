using System.Buffers;
using System.Collections.Concurrent;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet;

namespace EdgeVitals.Station.Broker;

/// <summary>Keeps the station subscribed, and carries its acknowledgements to the sensors.</summary>
internal sealed partial class StationLink(Settings settings, BrokerAddress address, WardBoard board, ILogger<StationLink> log) : BackgroundService
{
    /// <summary>The broker keeps the events of this long for a station that is away.</summary>
    private static readonly TimeSpan SessionExpiry = TimeSpan.FromHours(24);

    /// <summary>With the ping's deadline, a link that hangs is noticed about when the numbers go stale.</summary>
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(1), RetryInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ReplyDeadline = TimeSpan.FromSeconds(8);

    private readonly ConcurrentDictionary<(string Topic, string? Id), TaskCompletionSource<Reply>> _asked = [];
    private volatile BrokerConnection? _connection;

    /// <summary>Null once the sensor has stored the acknowledgement, or else why it has not, in words for a nurse.</summary>
    public async Task<string?> AcknowledgeAsync(string sensor, string bed, string alarm, string seenEvent, CancellationToken cancellation)
    {
        if (_connection is not { } connection)
        {
            return "the station has no broker";
        }

        var topics = new Topics(sensor);
        (string Topic, string? Id) key = (topics.Bed(bed, BedTopic.Reply), Guid.NewGuid().ToString());
        TaskCompletionSource<Reply> answer = _asked[key] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            string command = Json.Serialize(new { key.Id, Command = CommandName.Acknowledge, Alarm = alarm, Event = seenEvent });
            if (await connection.PublishAsync(topics.Bed(bed, BedTopic.Command), command, retain: false, cancellation) is { } refusal)
            {
                return $"the broker refuses the station's commands ({refusal})";
            }

            Reply reply = await answer.Task.WaitAsync(ReplyDeadline, cancellation);
            return reply.Ok ? null : reply.Error ?? "the sensor refused";
        }
        catch (Exception problem) when (problem is BrokerException or TimeoutException)
        {
            return problem is TimeoutException ? "the sensor did not answer" : "the station lost its broker";
        }
        finally
        {
            _asked.TryRemove(key, out _);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (string? logged = null; ; await Task.Delay(RetryInterval, stoppingToken))
        {
            try
            {
                using var connection = new BrokerConnection(address, settings.Mqtt) { SessionExpiry = SessionExpiry };
                await SubscribeAsync(connection, stoppingToken);
                (_connection, logged) = (connection, null);
                board.NoteBroker(null);
                LogConnected(log, address);
                while (await Task.WhenAny(connection.Closed, Task.Delay(PingInterval, stoppingToken)) != connection.Closed)
                {
                    await connection.PingAsync(stoppingToken);
                }

                throw new BrokerException(await connection.Closed);
            }
            catch (Exception problem) when (problem is BrokerException or InputException)
            {
                _connection = null;
                board.NoteBroker($"{address}: {problem.Message}");
                if (problem.Message != logged)
                {
                    LogFailed(log, address, logged = problem.Message);
                }
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Connected to {Address}")]
    private static partial void LogConnected(ILogger log, BrokerAddress address);

    [LoggerMessage(LogLevel.Warning, "The station has no broker at {Address}: {Cause}. Trying again")]
    private static partial void LogFailed(ILogger log, BrokerAddress address, string cause);

    private async Task SubscribeAsync(BrokerConnection connection, CancellationToken cancellation)
    {
        await connection.ConnectAsync($"edgevitals-{settings.SensorId}-station", willTopic: null, Receive, cancellation);
        var any = new Topics("+");
        string[] leaves = [BedTopic.Alarms, BedTopic.Events, BedTopic.Vitals, BedTopic.Trend, BedTopic.Reply];
        foreach (string filter in (string[])[any.Info, any.Availability, .. leaves.Select(leaf => any.Bed("+", leaf))])
        {
            if (!await connection.SubscribeAsync(filter, cancellation))
            {
                throw new BrokerException($"the broker refuses a subscription to {filter}");
            }
        }

        // Only to learn of admissions, so the station can do without it.
        await connection.SubscribeAsync(any.Bed("+", BedTopic.Command), cancellation);
    }

    private void Receive(MqttApplicationMessage message)
    {
        ReadOnlySequence<byte> start = message.Payload.Slice(0, Math.Min(message.Payload.Length, ReceivedMessage.MaxBytes + 1));
        if (board.Take(message.Topic, start.IsSingleSegment ? start.FirstSpan : start.ToArray(), message.Retain) is Reply reply)
        {
            _asked.GetValueOrDefault((message.Topic, reply.Id))?.TrySetResult(reply);
        }
    }
}
