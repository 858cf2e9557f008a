using System.Text.Json;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Outbox;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>
/// Keeps each bed's latest events on its retained <c>recent</c> topic. A broker drops events when a subscriber's queue
/// is full of trends, but it keeps what is retained. Analysis thread only.
/// </summary>
internal sealed class RecentEvents(IReadOnlyDictionary<string, string> stateAtStart, Topics topics, Publisher publisher)
{
    /// <summary>Half of the 32 KiB that a station accepts.</summary>
    public const int Length = 50;

    private const string KeyPrefix = "recent/";

    private readonly Dictionary<string, List<JsonElement>> _events = [];
    private readonly Dictionary<string, long> _latestSeq = [];

    /// <summary>Takes up the stored lists of these beds, and withdraws those of beds that are gone.</summary>
    public void Start(IEnumerable<string> beds, OutboxBatch batch)
    {
        foreach (string bed in beds)
        {
            _events[bed] = [];
            _latestSeq[bed] = Read<Counted>(stateAtStart.GetValueOrDefault($"beds/{bed}/alarms"))?.Seq ?? 0;
        }

        foreach (
            (string key, string json) in stateAtStart.Where(pair =>
                pair.Key.StartsWith(KeyPrefix, StringComparison.Ordinal)
            )
        )
        {
            string bed = key[KeyPrefix.Length..];
            if (_events.ContainsKey(bed) && Read<Stored>(json) is { Schema: 1, Events: { } events })
            {
                _events[bed] = events;
                publisher.Retain(topics.Bed(bed, BedTopic.Recent), json);
            }
            else
            {
                batch.State[key] = null;
                publisher.Retain(topics.Bed(bed, BedTopic.Recent), "");
            }
        }
    }

    /// <summary>The <c>seq</c> of the bed's latest event, or 0.</summary>
    public long LatestSeq(string bed) => _latestSeq.GetValueOrDefault(bed);

    /// <summary>Adds the batch's events to their lists. A list is published once the batch is stored.</summary>
    public void Take(OutboxBatch batch)
    {
        foreach (OutboxMessage message in batch.Messages.Where(message => message.IsEvent))
        {
            if (
                Read<Counted>(message.Payload) is { Bed: { } bed } counted
                && _events.TryGetValue(bed, out List<JsonElement>? events)
            )
            {
                _latestSeq[bed] = counted.Seq;
                _events[bed] = events = [.. events.TakeLast(Length - 1), JsonElement.Parse(message.Payload)];
                string json = Json.Serialize(new Stored(1, events));
                batch.State[KeyPrefix + bed] = json;
                batch.Afterwards.Add(() => publisher.Retain(topics.Bed(bed, BedTopic.Recent), json));
            }
        }
    }

    private static T? Read<T>(string? json)
        where T : class
    {
        try
        {
            return json is null ? null : JsonSerializer.Deserialize<T>(json, Json.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>It is stored as it is published.</summary>
    private sealed record Stored(int Schema, List<JsonElement>? Events);

    /// <summary>The part that an event and a bed's stored alarms have in common.</summary>
    private sealed record Counted(long Seq, string? Bed);
}
