using System.Diagnostics;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Outbox;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>Keeps the daemon connected: one loop connects, sends until something fails, and tries again after a growing pause.</summary>
internal sealed partial class BrokerLink(
    Settings settings, BrokerAddress address, Topics topics, Publisher publisher, DurableOutbox outbox, IBrokerSubscriptions subscriptions,
        ILogger<BrokerLink> log) : BackgroundService
{
    /// <summary>The longest pause adds to an alarm's delay after an outage, so it is short.</summary>
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250), LongestPause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan GoodbyeDeadline = TimeSpan.FromSeconds(1.5), ReminderInterval = TimeSpan.FromMinutes(10);

    private readonly RefusedTopics _refusals = new(log);
    private (string? Cause, long At) _logged;

    public bool IsConnected { get; private set; }

    public bool IsRefused => IsConnected && _refusals.Any;

    public long Connections { get; private set; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (TimeSpan pause = FirstPause; !stoppingToken.IsCancellationRequested; pause = pause * 2 < LongestPause ? pause * 2 : LongestPause)
        {
            long began = Stopwatch.GetTimestamp();
            try
            {
                using var connection = new BrokerConnection(address, settings.Mqtt);
                await connection.ConnectAsync($"edgevitals-{settings.SensorId}", topics.Availability, subscriptions.Receive, stoppingToken);
                await ServeAsync(connection, stoppingToken);
            }
            catch (Exception problem) when (problem is BrokerException or InputException)
            {
                // A connection that is cut at once, as when two sensors share an id, does not earn a quick retry.
                pause = IsConnected && Stopwatch.GetElapsedTime(began) > pause ? FirstPause : pause;
                Report(problem.Message);
            }
            finally
            {
                IsConnected = false;
            }

            // Spread out, so that a ward's sensors do not all return in the same instant.
            await Task.Delay(pause * (0.5 + (Random.Shared.NextDouble() / 2)), stoppingToken);
        }
    }

    [LoggerMessage(LogLevel.Information, "Connected to {Address}")]
    private static partial void LogConnected(ILogger log, BrokerAddress address);

    [LoggerMessage(LogLevel.Warning, "{What} {Address}: {Cause}. Trying again")]
    private static partial void LogFailed(ILogger log, string what, BrokerAddress address, string cause);

    private async Task ServeAsync(BrokerConnection connection, CancellationToken stopping)
    {
        foreach (string filter in subscriptions.Filters)
        {
            _refusals.Note(filter, await connection.SubscribeAsync(filter, stopping) ? null : "subscription refused");
        }

        (IsConnected, Connections, _logged) = (true, Connections + 1, default);
        LogConnected(log, address);
        publisher.Retain(topics.Availability, Topics.Online);

        using var session = new CancellationTokenSource();
        CancellationToken ending = session.Token;
        Task[] senders =
        [
            publisher.SendAcknowledgedAsync(connection, _refusals, ending),
            publisher.SendLiveAsync(connection, ending),

            // This one alone may be stuck on the disk, and must not hold up the next connection then.
            Task.Run(() => OutboxSender.RunAsync(outbox, connection, _refusals, ending), ending).WaitAsync(ending),
        ];
        Task<Task> first = Task.WhenAny([connection.Closed, .. senders]);
        await ((Task)first.WaitAsync(stopping)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        bool failed = first.IsCompleted;
        await session.CancelAsync();
        await Task.WhenAll(senders).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (failed)
        {
            await await first;
            throw new BrokerException(await connection.Closed);
        }

        using var goodbye = new CancellationTokenSource(GoodbyeDeadline);
        await connection.PublishAsync(topics.Availability, Topics.Offline, retain: true, goodbye.Token);
        await connection.DisconnectAsync(goodbye.Token);
    }

    /// <summary>A broker that stays away fills the journal with one line every ten minutes, not one for every try.</summary>
    private void Report(string cause)
    {
        if (cause != _logged.Cause || Stopwatch.GetElapsedTime(_logged.At) > ReminderInterval)
        {
            LogFailed(log, IsConnected ? "Lost" : "Cannot connect to", address, cause);
            _logged = (cause, Stopwatch.GetTimestamp());
        }
    }
}
