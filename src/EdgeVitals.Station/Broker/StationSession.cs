using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Messages;

namespace EdgeVitals.Station.Broker;

/// <summary>What the station asks of the broker in one connection, and whether anything comes of it.</summary>
internal sealed class StationSession(CarefulSender sender, string station)
{
    private static readonly Topics Any = new("+");
    private static readonly TimeSpan EchoDeadline = TimeSpan.FromSeconds(2);

    private readonly TaskCompletionSource _heard = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>
    /// Of a sensor that does not exist. The second is for an ACL that lets a station write nothing but commands.
    /// </summary>
    private readonly string[] _echoTopics =
    [
        Topics.ProbeOfStation(station),
        new Topics($"{station}-station").Bed("probe", BedTopic.Command),
    ];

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

    /// <exception cref="BrokerException">
    /// The connection failed, or a subscription that is needed was refused.
    /// </exception>
    public async Task SubscribeAsync(CancellationToken cancellation)
    {
        string vitals = Any.Bed("+", BedTopic.Vitals);
        string[] leaves = [BedTopic.Alarms, BedTopic.Events, BedTopic.Vitals, BedTopic.Trend, BedTopic.Reply];
        foreach (string filter in (string[])[Any.Info, Any.Availability, .. leaves.Select(leaf => Any.Bed("+", leaf))])
        {
            if (!await sender.SubscribeAsync(filter, cancellation, live: filter == vitals))
            {
                throw new BrokerException($"the broker refuses a subscription to {filter}");
            }
        }

        // The station can do without these. Commands tell it of admissions at sensors that name no stay.
        await sender.SubscribeAsync(Any.Health, cancellation, live: true);
        await sender.SubscribeAsync(Any.Bed("+", BedTopic.Command), cancellation);
        await sender.Connection.PingAsync(cancellation);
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
