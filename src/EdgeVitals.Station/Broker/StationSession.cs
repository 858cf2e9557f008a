using System.Diagnostics;
using System.Security.Cryptography;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Messages;
using EdgeVitals.Station.Board;

namespace EdgeVitals.Station.Broker;

/// <summary>What the station asks of the broker in one connection, and whether anything comes of it.</summary>
internal sealed class StationSession(CarefulSender sender, string station)
{
    private static readonly Topics Any = new("+");
    private static readonly TimeSpan EchoDeadline = TimeSpan.FromSeconds(2);

    /// <summary>
    /// What is retained says what holds now. It is taken at QoS 0, so that it never waits behind a backlog. Info comes
    /// first, since it tells whether the sensor has lost its alarms.
    /// </summary>
    private static readonly string[] Present = [Any.Info, Any.Availability, Any.Bed("+", BedTopic.Alarms)];

    /// <summary>A broker with a full queue drops messages at QoS 0, so what is retained is asked for again.</summary>
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromSeconds(20);

    private readonly TaskCompletionSource _heard = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>
    /// Of a sensor that does not exist. The second is for an ACL that lets a station write nothing but commands.
    /// </summary>
    private readonly string[] _echoTopics =
    [
        Topics.ProbeOfStation(station),
        new Topics($"{station}-station").Bed("probe", BedTopic.Command),
    ];

    private readonly Dictionary<string, ulong> _digests = [];
    private long _subscribedAt;

    public RetainedFetcher Retained { get; } = new();

    /// <summary>
    /// Mosquitto grants any subscription, and then passes on only what the ACL allows. So only a message shows that we
    /// may read.
    /// </summary>
    public bool HasHeard => _heard.Task.IsCompleted;

    /// <summary>False for the station's own echo.</summary>
    public bool NoteArrival(string topic)
    {
        _heard.TrySetResult();
        Retained.NoteArrival(topic);
        return !_echoTopics.Contains(topic);
    }

    /// <summary>False for a retained message that only repeats the last on its topic. One caller at a time.</summary>
    public bool IsNews(string topic, ReadOnlySpan<byte> payload, bool retained)
    {
        bool isRefreshed = topic.AsSpan(topic.LastIndexOf('/') + 1) is "info" or "availability" or BedTopic.Alarms;
        if (!isRefreshed || (_digests.Count >= 3 * KnownSensors.MaxBeds && !_digests.ContainsKey(topic)))
        {
            return true;
        }

        ulong digest = BitConverter.ToUInt64(SHA256.HashData(payload));
        bool isRepeat = retained && _digests.TryGetValue(topic, out ulong last) && last == digest;
        _digests[topic] = digest;
        return !isRepeat;
    }

    /// <summary>Asks for the retained copies of the latest events of these beds.</summary>
    public async Task FetchRecentAsync(IEnumerable<(string Sensor, string Bed)> beds, CancellationToken cancellation)
    {
        foreach (string topic in beds.Select(one => new Topics(one.Sensor).Bed(one.Bed, BedTopic.Recent)))
        {
            if (await sender.SubscribeAsync(topic, cancellation, live: true))
            {
                await sender.Connection.UnsubscribeAsync(topic, cancellation);
            }
        }
    }

    /// <exception cref="BrokerException">
    /// The connection failed, or a subscription that is needed was refused.
    /// </exception>
    public async Task SubscribeAsync(CancellationToken cancellation)
    {
        _subscribedAt = Stopwatch.GetTimestamp();
        string[] live = [.. Present, Any.Bed("+", BedTopic.Vitals)];
        string[] queued = [Any.Bed("+", BedTopic.Events), Any.Bed("+", BedTopic.Trend), Any.Bed("+", BedTopic.Reply)];
        foreach (string filter in live.Concat(queued))
        {
            if (!await sender.SubscribeAsync(filter, cancellation, live.Contains(filter)))
            {
                throw new BrokerException($"the broker refuses a subscription to {filter}");
            }
        }

        // The station can do without these. Commands tell it of admissions at sensors that name no stay.
        await sender.SubscribeAsync(Any.Health, cancellation, live: true);
        await sender.SubscribeAsync(StationHeartbeat.Filter, cancellation, live: true);
        await sender.SubscribeAsync(Any.Bed("+", BedTopic.Command), cancellation);
        await sender.Connection.PingAsync(cancellation);
    }

    /// <summary>Subscribing again makes the broker send what it retains again.</summary>
    public async Task RefreshAsync(CancellationToken cancellation)
    {
        if (Stopwatch.GetElapsedTime(_subscribedAt) > RefreshInterval)
        {
            _subscribedAt = Stopwatch.GetTimestamp();
            foreach (string filter in Present)
            {
                await sender.SubscribeAsync(filter, cancellation, live: true);
            }
        }
    }

    /// <summary>On a broker with no sensor yet, sends an empty message to itself, and waits for that.</summary>
    public async Task ListenForEchoAsync(CancellationToken cancellation)
    {
        foreach (string topic in _echoTopics.TakeWhile(_ => !HasHeard))
        {
            if (
                await sender.SubscribeAsync(topic, cancellation, live: true)
                && await sender.PublishAsync(topic, "", retain: false, cancellation)
            )
            {
                await Task.WhenAny(_heard.Task, Task.Delay(EchoDeadline, cancellation));
            }
        }
    }
}
