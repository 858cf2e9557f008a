using System.Text.RegularExpressions;

namespace EdgeVitals.Station.Care;

/// <summary>Puts a sensor's refusal, which names keys for a programmer, into the words of the station's page.</summary>
internal static partial class RefusalWords
{
    private static readonly (string Key, string Words)[] Phrases =
    [
        ("no_breathing_seconds", "the time for no breathing"),
        ("away_minutes", "the time out of bed"),
        ("bed_exit", "the bed-exit alarm"),
        ("with `beds: auto` a place", "this sensor has no fixed beds: a place"),
        ("must be off or from", "must be empty, or from"),
        ("set it to off", "empty it"),
    ];

    public static string ForNurse(string error)
    {
        string words = Phrases.Aggregate(error, (text, phrase) =>
            text.Replace(phrase.Key, phrase.Words, StringComparison.Ordinal)
        );
        words = LimitKey().Replace(words, "$1 $2 ($3 priority)");
        return words.Replace('_', ' ');
    }

    [GeneratedRegex(@"limits\.(pulse|breathing)_(low|high)\.(medium|high)")]
    private static partial Regex LimitKey();
}
