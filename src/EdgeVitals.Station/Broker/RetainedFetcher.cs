using System.Collections.Concurrent;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Messages;
using EdgeVitals.Station.Board;

namespace EdgeVitals.Station.Broker;

/// <summary>
/// Some brokers give retained messages only to a subscription without wildcards. This asks, by name, for those of each
/// bed that is known or heard from, unless they have come by themselves. It lasts for one connection.
/// </summary>
internal sealed class RetainedFetcher
{
    private const int MaxTopics = 3 * KnownSensors.MaxBeds,
        MostTurnsWaited = 5;

    private readonly ConcurrentDictionary<string, bool> _hasCome = [];
    private readonly ConcurrentQueue<string> _wanted = [];
    private readonly HashSet<string> _heard = [];
    private volatile bool _isFilling;
    private int _turnsWaited;

    public void Want(string sensor, string bed)
    {
        var topics = new Topics(sensor);
        foreach (string topic in (string[])[topics.Bed(bed, BedTopic.Alarms), topics.Info, topics.Availability])
        {
            if (_hasCome.Count < MaxTopics && _hasCome.TryAdd(topic, false))
            {
                _wanted.Enqueue(topic);
            }
        }
    }

    /// <summary>One caller at a time.</summary>
    public void NoteArrival(string topic)
    {
        if (topic.AsSpan(topic.LastIndexOf('/') + 1) is BedTopic.Vitals or BedTopic.Events)
        {
            if (_heard.Count < MaxTopics && _heard.Add(topic) && topic.Split('/') is [_, var sensor, _, var bed, _])
            {
                Want(sensor, bed);
            }
        }
        else if (
            topic.Split('/') is [_, _, "info" or "availability"] or [_, _, _, _, BedTopic.Alarms]
            && _hasCome.Count < MaxTopics
        )
        {
            _isFilling |= !_hasCome.GetValueOrDefault(topic);
            _hasCome[topic] = true;
        }
    }

    /// <summary>
    /// The subscriptions are given up at once: they would double each message, and some brokers allow only 50.
    /// </summary>
    public async Task FetchAsync(CarefulSender sender, CancellationToken cancellation)
    {
        // A large ward's retained messages take a while to come by themselves, so this waits for a turn without a new
        // one.
        if (_isFilling && _turnsWaited++ < MostTurnsWaited)
        {
            _isFilling = false;
            return;
        }

        _turnsWaited = 0;
        while (_wanted.TryDequeue(out string? topic))
        {
            if (!_hasCome[topic] && await sender.SubscribeAsync(topic, cancellation))
            {
                await sender.Connection.UnsubscribeAsync(topic, cancellation);
            }
        }
    }
}
