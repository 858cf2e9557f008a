using System.Diagnostics;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Outbox;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>
/// Keeps the daemon connected: one loop connects, sends until something fails, and tries again after a growing pause.
/// </summary>
internal sealed partial class BrokerLink(
    Settings settings,
    BrokerAddress address,
    Topics topics,
    Publisher publisher,
    DurableOutbox outbox,
    IBrokerSubscriptions subscriptions,
    KnownTime time,
    ILogger<BrokerLink> log
) : BackgroundService
{
    private const string ClashCause =
        "it is cut again and again, as when two sensors have the same sensor_id. Give each its own";

    /// <summary>The longest pause adds to an alarm's delay after an outage, so it is short.</summary>
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250),
        LongestPause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan GoodbyeDeadline = TimeSpan.FromSeconds(1.5),
        ReminderInterval = TimeSpan.FromMinutes(10);

    private readonly RefusedTopics _refusals = new(log, TimeProvider.System);
    private readonly IdClashDetector _clash = new(TimeProvider.System);
    private (string? Cause, long At) _logged;
    private IReadOnlyList<CertificateExpiry> _certificates = [];

    public bool IsConnected { get; private set; }

    public bool IsRefused => IsConnected && _refusals.Any;

    public bool IsIdInUse => _clash.IsClashing;

    public CertificateExpiry? Expiry => CertificateExpiry.FirstDue(_certificates, time.Now);

    public long Connections { get; private set; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (
            TimeSpan pause = FirstPause;
            !stoppingToken.IsCancellationRequested;
            pause = pause * 2 < LongestPause ? pause * 2 : LongestPause
        )
        {
            long began = Stopwatch.GetTimestamp(),
                hangUps = _refusals.HangUps;
            bool wasAccepted = false;
            try
            {
                using var connection = new BrokerConnection(address, settings.Mqtt) { Time = time };
                await connection.ConnectAsync(
                    $"edgevitals-{settings.SensorId}",
                    topics.Availability,
                    subscriptions.Receive,
                    stoppingToken
                );
                wasAccepted = true;
                await ServeAsync(connection, stoppingToken);
            }
            catch (Exception problem) when (problem is BrokerException or InputException)
            {
                // Retry quickly after a refused topic, or after a connection that lasted. Otherwise the pause keeps
                // growing, so that two sensors with one id do not flood the broker.
                bool isOverATopic = _refusals.HangUps > hangUps;
                pause = isOverATopic || (wasAccepted && Stopwatch.GetElapsedTime(began) > pause) ? FirstPause : pause;
                if (!wasAccepted)
                {
                    _refusals.NoteBrokerAway();
                    _clash.NoteBrokerAway();
                }
                else if (!isOverATopic)
                {
                    _clash.NoteCut(problem.Message);
                }

                Report(wasAccepted ? "Lost" : "Cannot connect to", IsIdInUse ? ClashCause : problem.Message);
            }
            finally
            {
                IsConnected = false;
            }

            // Spread out, so that a ward's sensors do not all return in the same instant.
            await Task.Delay(pause * (0.5 + (Random.Shared.NextDouble() / 2)), stoppingToken);
        }
    }

    [LoggerMessage(LogLevel.Information, "Connected to {Address}{Version}")]
    private static partial void LogConnected(ILogger log, BrokerAddress address, string version);

    [LoggerMessage(LogLevel.Warning, "{What} {Address}: {Cause}. Trying again")]
    private static partial void LogFailed(ILogger log, string what, BrokerAddress address, string cause);

    private async Task ServeAsync(BrokerConnection connection, CancellationToken stopping)
    {
        var sender = new CarefulSender(connection, _refusals);
        _clash.NoteConnected();
        _certificates = connection.Certificates;
        await SubscribeAsync(sender, _ => true, stopping);
        IsConnected = true;
        Connections++;
        if (!IsIdInUse)
        {
            _logged = default;
            LogConnected(log, address, connection.IsVersion5 ? "" : " by MQTT 3.1.1");
        }

        publisher.Retain(topics.Availability, Topics.Online);
        using var session = new CancellationTokenSource();
        CancellationToken ending = session.Token;
        Task[] senders =
        [
            publisher.SendAcknowledgedAsync(sender, ending),
            publisher.SendLiveAsync(sender, ending),
            RetrySubscriptionsAsync(sender, ending),
            // This one alone may be stuck on the disk, and must not hold up the next connection then.
            Task.Run(() => OutboxSender.RunAsync(outbox, sender, ending), ending),
        ];
        Task<Task> first = Task.WhenAny([connection.Closed, .. senders]);
        await ((Task)first.WaitAsync(stopping)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        bool failed = first.IsCompleted;
        await session.CancelAsync();
        await Task.WhenAll([.. senders[..^1], sender.WhenNoTrialAsync()])
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (failed)
        {
            await await first;
            throw new BrokerException(await connection.Closed);
        }

        using var goodbye = new CancellationTokenSource(GoodbyeDeadline);
        await sender.PublishAsync(topics.Availability, Topics.Offline, retain: true, goodbye.Token);
        await connection.DisconnectAsync(goodbye.Token);
    }

    private async Task SubscribeAsync(CarefulSender sender, Func<string, bool> wanted, CancellationToken cancellation)
    {
        foreach (string filter in subscriptions.Filters.Where(wanted))
        {
            await sender.SubscribeAsync(filter, cancellation);
        }
    }

    private async Task RetrySubscriptionsAsync(CarefulSender sender, CancellationToken cancellation)
    {
        while (true)
        {
            await Task.Delay(RefusedTopics.RetryInterval, cancellation);
            await SubscribeAsync(sender, _refusals.IsDue, cancellation);
        }
    }

    /// <summary>
    /// A broker that stays away fills the journal with one line every ten minutes, not one for every try.
    /// </summary>
    private void Report(string what, string cause)
    {
        if (cause != _logged.Cause || Stopwatch.GetElapsedTime(_logged.At) > ReminderInterval)
        {
            LogFailed(log, what, address, cause);
            _logged = (cause, Stopwatch.GetTimestamp());
        }
    }
}
