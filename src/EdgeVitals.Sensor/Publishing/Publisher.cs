using System.Threading.Channels;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Hosting.Services;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>
/// Holds what is to be published and need not be stored: live readings, retained values and replies. Handing it any of
/// them never waits.
/// </summary>
internal sealed class Publisher
{
    /// <summary>A reading older than this is history, and is dropped.</summary>
    public static readonly TimeSpan MaxLiveAge = TimeSpan.FromSeconds(2);

    /// <summary>Brokers count expiry in whole seconds, so it needs one to spare.</summary>
    private static readonly TimeSpan LiveExpiry = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan MaxReplyAge = TimeSpan.FromSeconds(30);
    private const int QueueLength = 128;

    private readonly TimeProvider _time;
    private readonly Channel<Dated> _live,
        _replies;
    private readonly Lock _lock = new();
    private readonly OrderedDictionary<string, (string Payload, bool Sent)> _retained = [];
    private readonly WakeupSignal _changed = new();
    private long _dropped;

    public Publisher(TimeProvider time)
    {
        var bounded = new BoundedChannelOptions(QueueLength) { FullMode = BoundedChannelFullMode.DropOldest };
        _time = time;
        _live = Channel.CreateBounded<Dated>(bounded, _ => Interlocked.Increment(ref _dropped));
        _replies = Channel.CreateBounded<Dated>(bounded);
    }

    /// <summary>Live messages that were too old to send.</summary>
    public long DroppedCount => Interlocked.Read(ref _dropped);

    /// <param name="age">How long ago its picture was taken.</param>
    public void Live(string topic, string payload, TimeSpan age = default) =>
        _live.Writer.TryWrite(new Dated(topic, payload, _time.GetTimestamp(), age));

    public void Reply(string topic, string payload)
    {
        _replies.Writer.TryWrite(new Dated(topic, payload, _time.GetTimestamp(), default));
        _changed.Set();
    }

    /// <summary>
    /// Sets a topic's retained value, which is sent again on every new connection. An empty one removes it from the
    /// broker.
    /// </summary>
    public void Retain(string topic, string payload)
    {
        lock (_lock)
        {
            _retained[topic] = (payload, false);
        }

        _changed.Set();
    }

    /// <summary>Sends live messages until the connection fails.</summary>
    public async Task SendLiveAsync(CarefulSender sender, CancellationToken cancellation)
    {
        while (await _live.Reader.WaitToReadAsync(cancellation))
        {
            // Bytes written to a hanging link would be delivered whenever it wakes. So only a link that has just
            // answered gets readings.
            await sender.Connection.PingAsync(cancellation);
            for (int left = _live.Reader.Count; left > 0 && _live.Reader.TryRead(out Dated message); left--)
            {
                // A topic's first message waits for the trials of other topics, and must not grow old unnoticed
                // meanwhile.
                await sender.WhenNoTrialAsync();
                if (AgeOf(message) <= MaxLiveAge)
                {
                    await sender.PublishLiveAsync(message.Topic, message.Payload, LiveExpiry, cancellation);
                }
                else
                {
                    Interlocked.Increment(ref _dropped);
                }
            }
        }
    }

    /// <summary>Sends every retained value, then changes and replies, until the connection fails.</summary>
    public async Task SendAcknowledgedAsync(CarefulSender sender, CancellationToken cancellation)
    {
        for (bool all = true; ; all = false)
        {
            // Counted first, so that a reply never overtakes the retained values that its command changed.
            int replies = _replies.Reader.Count;
            foreach ((string topic, string payload) in TakeRetained(topic => all || sender.Refusals.IsDue(topic)))
            {
                await sender.PublishAsync(topic, payload, retain: true, cancellation);
            }

            for (int left = replies; left > 0 && _replies.Reader.TryRead(out Dated reply); left--)
            {
                if (AgeOf(reply) <= MaxReplyAge)
                {
                    await sender.PublishAsync(reply.Topic, reply.Payload, retain: false, cancellation);
                }
            }

            await _changed.WaitAsync(RefusedTopics.RetryInterval, cancellation);
        }
    }

    private TimeSpan AgeOf(Dated message) => message.AgeWhenQueued + _time.GetElapsedTime(message.QueuedAt);

    private List<(string Topic, string Payload)> TakeRetained(Func<string, bool> again)
    {
        lock (_lock)
        {
            List<(string Topic, string Payload)> due =
            [
                .. _retained
                    .Where(pair => !pair.Value.Sent || again(pair.Key))
                    // Info goes first. If the sensor has lost its state, that explains its empty lists of alarms.
                    .OrderBy(pair => !pair.Key.EndsWith("/info", StringComparison.Ordinal))
                    .Select(pair => (pair.Key, pair.Value.Payload)),
            ];
            due.ForEach(message => _retained[message.Topic] = (message.Payload, true));
            return due;
        }
    }

    private readonly record struct Dated(string Topic, string Payload, long QueuedAt, TimeSpan AgeWhenQueued);
}
