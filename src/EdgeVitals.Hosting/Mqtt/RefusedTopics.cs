using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Hosting.Mqtt;

/// <summary>
/// The topics that the broker will not let us use, usually by its ACL. Each is logged once and tried again later, and
/// holds up no other.
/// </summary>
internal sealed partial class RefusedTopics(ILogger log, TimeProvider time)
{
    public static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10);

    /// <summary>Commands can name any bed, and so any topic for their reply.</summary>
    public const int MaxTopics = 1000;

    /// <summary>
    /// Trying a topic that is refused by hanging up costs the connection, so that is done ever more rarely.
    /// </summary>
    private static readonly TimeSpan FirstLongRest = TimeSpan.FromMinutes(2),
        LongestRest = TimeSpan.FromMinutes(30);

    private readonly ConcurrentDictionary<string, (long At, TimeSpan Pause)> _refused = [];
    private string? _suspect;

    public bool Any => !_refused.IsEmpty;

    /// <summary>How often the broker has hung up over one topic.</summary>
    public long HangUps { get; private set; }

    /// <param name="reason">Null if the broker took the message.</param>
    public void Note(string topic, string? reason)
    {
        if (reason is null)
        {
            _refused.TryRemove(topic, out _);
            _suspect = _suspect == topic ? null : _suspect;
        }
        else
        {
            Refuse(topic, reason, RetryInterval);
        }
    }

    /// <summary>The broker hung up while this topic alone was in doubt. Once may be chance.</summary>
    public void NoteHangUp(string topic)
    {
        HangUps++;
        if (_refused.TryGetValue(topic, out (long At, TimeSpan Pause) before) || _suspect == topic)
        {
            Refuse(
                topic,
                "it hangs up",
                TimeSpan.FromTicks(Math.Clamp(2 * before.Pause.Ticks, FirstLongRest.Ticks, LongestRest.Ticks))
            );
        }

        _suspect = topic;
    }

    /// <summary>A broker that was away has not hung up over a topic, and may be back with another ACL.</summary>
    public void NoteBrokerAway()
    {
        _suspect = null;
        _refused.Clear();
    }

    /// <summary>Whether the topic was refused, long enough ago to try it again.</summary>
    public bool IsDue(string topic) => _refused.ContainsKey(topic) && !IsResting(topic);

    public bool IsResting(string topic) =>
        _refused.TryGetValue(topic, out (long At, TimeSpan Pause) last) && time.GetElapsedTime(last.At) < last.Pause;

    [LoggerMessage(LogLevel.Error, "The broker refuses {Topic} ({Reason}): check that its ACL lets this login use it")]
    private static partial void LogRefused(ILogger log, string topic, string reason);

    private void Refuse(string topic, string reason, TimeSpan rest)
    {
        if (!_refused.ContainsKey(topic))
        {
            if (_refused.Count >= MaxTopics)
            {
                return;
            }

            LogRefused(log, topic, reason);
        }

        _refused[topic] = (time.GetTimestamp(), rest);
    }
}
