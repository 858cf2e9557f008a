using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Escalation;

/// <summary>
/// Decides which of one step's due messages leave now. A red page waits for no other message. The rest go one at a
/// time. After a failure only one message at a time tries the pager, after a growing pause. One caller at a time.
/// </summary>
internal sealed class PageQueue(TimeProvider time)
{
    /// <summary>Red pages under way at once. The gravest alarms have as many places again.</summary>
    public const int RedPlaces = 32;

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);

    /// <summary>ntfy forgives one failed sign-in a minute.</summary>
    private static readonly TimeSpan LongestPauseAfterRefusal = TimeSpan.FromSeconds(60);

    /// <summary>By id, so that an end cannot overtake its page.</summary>
    private readonly Dictionary<string, EscalationMessage> _underWay = [];
    private Dictionary<string, int> _attempts = [];
    private Rest? _rest;

    /// <param name="due">The most urgent first.</param>
    public List<EscalationMessage> Take(List<EscalationMessage> due)
    {
        _attempts = due.ToDictionary(message => message.Id, message => _attempts.GetValueOrDefault(message.Id));
        List<EscalationMessage> leaving = [];

        // A message that the pager will never take must not keep the others from trying.
        foreach (
            EscalationMessage message in due.OrderBy(message =>
                    message.IsRed && _rest is null ? 0 : _attempts[message.Id]
                )
                .ToList()
        )
        {
            if (!_underWay.ContainsKey(message.Id) && MayLeave(message))
            {
                _underWay[message.Id] = message;
                _attempts[message.Id]++;
                leaving.Add(message);
            }
        }

        return leaving;
    }

    /// <summary>It was taken, and then found to be out of date.</summary>
    public void Withdraw(EscalationMessage message) => _underWay.Remove(message.Id);

    public void NoteOutcome(EscalationMessage message, PagerFailure? failure)
    {
        _underWay.Remove(message.Id);
        if (failure is null)
        {
            _attempts.Remove(message.Id);
            _rest = null;
        }
        else if (!IsResting() || failure.IsRefusal != _rest!.IsAfterRefusal)
        {
            // Messages that fail together count as one failure.
            TimeSpan longest = failure.IsRefusal ? LongestPauseAfterRefusal : LongestPause;
            TimeSpan[] wanted = [_rest?.Pause * 2 ?? FirstPause, failure.RetryAfter ?? TimeSpan.Zero];
            _rest = new Rest(time.GetTimestamp(), wanted.Max() < longest ? wanted.Max() : longest, failure.IsRefusal);
        }
    }

    private bool IsResting() => _rest is not null && time.GetElapsedTime(_rest.Since) < _rest.Pause;

    private bool MayLeave(EscalationMessage message)
    {
        if (!message.IsRed)
        {
            return _rest is null ? _underWay.Values.All(other => other.IsRed) : IsTimeToTry();
        }

        // The pager may be back, so a new red page gets one try at once.
        bool mayTry = _rest is null || (_attempts[message.Id] == 0 && !_rest.IsAfterRefusal) || IsTimeToTry();
        return mayTry && _underWay.Count < (message.Trouble!.Urgency.IsGrave() ? 2 * RedPlaces : RedPlaces);
    }

    private bool IsTimeToTry() => !IsResting() && _underWay.Count == 0;

    private sealed record Rest(long Since, TimeSpan Pause, bool IsAfterRefusal);
}
