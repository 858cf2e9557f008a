using EdgeVitals.Core;

namespace EdgeVitals.Tools.Evaluating;

internal static class Batch
{
    /// <summary>
    /// Runs on each subject. Among several, a bad one is left out with a warning, so that it does not cost an hour's
    /// work on the others.
    /// </summary>
    public static T[] Run<T>(ScoredInput[] subjects, Func<ScoredInput, T> run, Action<string> warn)
    {
        var results = new List<T>();
        foreach (ScoredInput subject in subjects)
        {
            try
            {
                results.Add(run(subject));
            }
            catch (InputException problem) when (subjects.Length > 1)
            {
                warn($"{subject.Name} is left out: {problem.Message}");
            }
        }

        return results.Count > 0
            ? [.. results]
            : throw new InputException($"none of the {subjects.Length} recordings could be scored");
    }
}
