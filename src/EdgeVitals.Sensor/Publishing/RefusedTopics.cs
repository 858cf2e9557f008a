using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>
/// The topics that the broker will not take from us, usually by its ACL. Each is logged once and tried again later, and holds up no other.
/// </summary>
internal sealed partial class RefusedTopics(ILogger log)
{
    public static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<string, long> _refusedAt = [];

    public bool Any => !_refusedAt.IsEmpty;

    /// <param name="reason">Null if the broker took the message.</param>
    public void Note(string topic, string? reason)
    {
        if (reason is null)
        {
            _refusedAt.TryRemove(topic, out _);
            return;
        }

        if (!_refusedAt.ContainsKey(topic))
        {
            LogRefused(log, topic, reason);
        }

        _refusedAt[topic] = Stopwatch.GetTimestamp();
    }

    /// <summary>Whether the topic was refused, long enough ago to try it again.</summary>
    public bool IsDue(string topic) => _refusedAt.TryGetValue(topic, out long at) && Stopwatch.GetElapsedTime(at) >= RetryInterval;

    /// <summary>The topics that were refused too recently to try again.</summary>
    public HashSet<string> Resting() => [.. _refusedAt.Keys.Where(topic => !IsDue(topic))];

    [LoggerMessage(LogLevel.Error, "The broker refuses {Topic} ({Reason}): check that its ACL lets mqtt.username use this sensor_id")]
    private static partial void LogRefused(ILogger log, string topic, string reason);
}
