using EdgeVitals.Station.Board;
using EdgeVitals.Station.Storage;

namespace EdgeVitals.Station.Escalation;

/// <summary>Who is seeing to which fault, kept over restarts. One caller at a time.</summary>
internal sealed class FaultAnswers(StationStore store, TimeProvider time)
{
    /// <summary>A fault that still stands this long after its answer is paged anew.</summary>
    public static readonly TimeSpan Life = TimeSpan.FromMinutes(15);

    /// <summary>
    /// Each with the time that it had left at a timestamp, so that setting the clock does not end it.
    /// </summary>
    private readonly Dictionary<string, (FaultAnswer Answer, long At, TimeSpan Left)> _answers = store
        .Load<FaultAnswer>(FaultAnswer.KeyPrefix)
        .ToDictionary(
            answer => answer.Key,
            answer => (answer, time.GetTimestamp(), Life - (time.GetUtcNow() - answer.Time).Duration())
        );

    public IEnumerable<string> Keys => _answers.Keys;

    public FaultAnswer? To(string key) => _answers.GetValueOrDefault(key).Answer;

    public void Add(string key, string? by)
    {
        var answer = new FaultAnswer(key, by, time.GetUtcNow());
        _answers[key] = (answer, time.GetTimestamp(), Life);
        store.Save(FaultAnswer.KeyPrefix + key, answer);
    }

    /// <summary>Drops the answers that have run out, and those whose fault is over.</summary>
    public void DropSpent(Func<string, bool> isOver)
    {
        foreach ((string key, (_, long at, TimeSpan left)) in _answers.ToList())
        {
            if (time.GetElapsedTime(at) > left || isOver(key))
            {
                _answers.Remove(key);
                store.Save(FaultAnswer.KeyPrefix + key, null);
            }
        }
    }
}
