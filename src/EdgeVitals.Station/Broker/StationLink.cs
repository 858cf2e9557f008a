using System.Buffers;
using System.Collections.Concurrent;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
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
internal sealed partial class StationLink(Settings settings, BrokerAddress address, WardBoard board, StationStore store, ILogger<StationLink> log)
    : BackgroundService
{
    /// <summary>The broker keeps the events of this long for a station that is away.</summary>
    private static readonly TimeSpan SessionExpiry = TimeSpan.FromHours(24);

    /// <summary>With the ping's deadline, a link that hangs is noticed about when the numbers go stale.</summary>
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(1), RetryInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ReplyDeadline = TimeSpan.FromSeconds(8);

    private readonly ConcurrentDictionary<(string Topic, string? Id), TaskCompletionSource<Reply>> _asked = [];
    private volatile BrokerConnection? _connection;

    /// <summary>Ends once the sensor has stored what was asked, or has failed to.</summary>
    public async Task<CommandOutcome> SendAsync(string sensor, string bed, string id, string command)
    {
        if (_connection is not { } connection)
        {
            return new CommandOutcome("the station has no broker");
        }

        var topics = new Topics(sensor);
        (string Topic, string? Id) key = (topics.Bed(bed, BedTopic.Reply), id);
        TaskCompletionSource<Reply> answer = _asked[key] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            if (await connection.PublishAsync(topics.Bed(bed, BedTopic.Command), command, retain: false, CancellationToken.None) is { } refusal)
            {
                return new CommandOutcome($"the broker refuses the station's commands ({refusal})");
            }

            Reply reply = await answer.Task.WaitAsync(ReplyDeadline);
            return new CommandOutcome(reply.Ok ? null : reply.Error ?? "the sensor refused");
        }
        catch (Exception problem) when (problem is BrokerException or TimeoutException)
        {
            return new CommandOutcome(problem is TimeoutException ? "the sensor did not answer" : "the station lost its broker", IsUncertain: true);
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
                using var connection = new BrokerConnection(address, settings.Mqtt) { SessionExpiry = SessionExpiry, WhenSafe = store.WhenStoredAsync };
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

        // The station can do without these. Commands tell it of admissions at sensors that name no stay.
        await connection.SubscribeAsync(any.Health, cancellation);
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
