using System.Collections.Concurrent;

namespace EdgeVitals.Hosting.Mqtt;

/// <summary>
/// Uses a connection so that a refused topic is found out and left alone. Some brokers refuse by hanging up, without
/// saying what over, so the first use of each topic in a connection is made alone and waited for.
/// </summary>
internal sealed class CarefulSender(BrokerConnection connection, RefusedTopics refusals)
{
    private readonly ConcurrentDictionary<string, bool> _accepted = [];
    private Task _latestTrial = Task.CompletedTask;
    private bool _hasFailed;

    public BrokerConnection Connection => connection;

    public RefusedTopics Refusals => refusals;

    /// <summary>At QoS 1. False if the broker refuses the topic.</summary>
    public Task<bool> PublishAsync(string topic, string payload, bool retain, CancellationToken cancellation) =>
        UseAsync(topic, _ => connection.PublishAsync(topic, payload, retain, cancellation));

    public Task PublishLiveAsync(string topic, string payload, TimeSpan expiry, CancellationToken cancellation) =>
        UseAsync(topic, async isFirst =>
        {
            await connection.PublishLiveAsync(topic, payload, expiry, cancellation);
            if (isFirst)
            {
                await connection.PingAsync(cancellation);
            }

            return null;
        });

    public Task<bool> SubscribeAsync(string filter, CancellationToken cancellation, bool live = false) =>
        UseAsync(filter, async _ =>
            await connection.SubscribeAsync(filter, cancellation, live) ? null : "subscription refused"
        );

    public Task UnsubscribeAsync(string filter, CancellationToken cancellation) => UseAsync(filter, async _ =>
        {
            await connection.UnsubscribeAsync(filter, cancellation);
            return null;
        });

    /// <summary>Ends when all trials that were begun have been judged.</summary>
    public Task WhenNoTrialAsync() => Volatile.Read(ref _latestTrial);

    /// <param name="use">
    /// Is told whether this is the topic's trial, and gives the broker's reason for refusing, or null.
    /// </param>
    private async Task<bool> UseAsync(string topic, Func<bool, Task<string?>> use)
    {
        if (refusals.IsResting(topic))
        {
            return false;
        }

        string? refusal = _accepted.ContainsKey(topic) ? await use(false) : await TryAloneAsync(topic, use);
        refusals.Note(topic, refusal);
        return refusal is null;
    }

    private async Task<string?> TryAloneAsync(string topic, Func<bool, Task<string?>> use)
    {
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await Interlocked.Exchange(ref _latestTrial, turn.Task);
        bool wasOpen = !_hasFailed && !connection.Closed.IsCompleted;
        try
        {
            string? refusal = await use(true);
            if (refusal is null && _accepted.Count < RefusedTopics.MaxTopics)
            {
                _accepted[topic] = true;
            }

            return refusal;
        }
        catch (Exception problem)
        {
            // The hang-up may reach us first as a cancellation, from whoever saw the connection close.
            _hasFailed = true;
            if (wasOpen && (problem is BrokerException broken ? broken.IsHangUp : connection.Closed.IsCompleted))
            {
                refusals.NoteHangUp(topic);
            }

            throw;
        }
        finally
        {
            turn.SetResult();
        }
    }
}
