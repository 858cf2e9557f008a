using EdgeVitals.Core;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>Collects all that is wrong with the settings, so that one run shows it all, on one line.</summary>
internal sealed class SettingsProblems
{
    private const int MaxShown = 20;
    private const int MaxQuoted = 40;

    private readonly List<string> _messages = [];
    private readonly HashSet<string> _keys = [];

    /// <summary>Where each key was written, to go with its problems.</summary>
    public Dictionary<string, int> Lines { get; } = [];

    public static string Quote(string text) =>
        $"\"{string.Concat(text.Take(MaxQuoted).Select(c => char.IsControl(c) ? '?' : c))}"
        + $"{(text.Length > MaxQuoted ? "..." : "")}\"";

    /// <summary>
    /// The known word that is the fewest edits away. One that holds the given word whole comes first.
    /// </summary>
    public static string Nearest(string word, IEnumerable<string> known) =>
        known.MinBy(other =>
            (word.Length > 2 && other.Contains(word, StringComparison.Ordinal) ? 0 : 100)
            + Distance(word[..Math.Min(word.Length, MaxQuoted)], other)
        )!;

    /// <summary>Only a key's first problem is kept: later ones follow from the default that stood in for it.</summary>
    public void Add(string key, string problem)
    {
        if (_keys.Add(key))
        {
            _messages.Add(
                $"{key}{(Lines.GetValueOrDefault(key) is > 0 and int line ? $" (line {line})" : "")} {problem}"
            );
        }
    }

    public void ThrowIfAny(string source)
    {
        if (_messages.Count > 0)
        {
            string more = _messages.Count > MaxShown ? $"; and {_messages.Count - MaxShown} more" : "";
            throw new InputException($"{source}: {string.Join("; ", _messages.Take(MaxShown))}{more}");
        }
    }

    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int above = row[j];
                row[j] = Math.Min(Math.Min(above, row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1));
                diagonal = above;
            }
        }

        return row[^1];
    }
}
