using System.Text.RegularExpressions;

namespace EdgeVitals.Devices.Recordings.Tables;

/// <summary>
/// Tells what a column holds from a heading such as <c>HR (bpm)</c>, <c>time_ms</c> or
/// <c>record.avg_heart_rate[bpm]</c>.
/// </summary>
internal static partial class Headings
{
    private const int MaxLength = 100;

    // In lower case without punctuation, the most specific first.
    private static readonly (Quantity Quantity, string[] Names)[] Known =
    [
        (
            Quantity.Time,
            [
                "t",
                "elapsed",
                "elapsedtime",
                "seconds",
                "secs",
                "sec",
                "s",
                "ms",
                "millis",
                "milliseconds",
                "time",
                "timestamp",
                "phonetimestamp",
                "datetime",
                "zeit",
                "uhrzeit",
                "temps",
                "heure",
                "tiempo",
                "hora",
                "tempo",
                "tijd",
            ]
        ),
        (Quantity.Red, ["r", "red", "rot"]),
        (Quantity.Green, ["g", "green", "gruen", "grün"]),
        (Quantity.Blue, ["b", "blue", "blau"]),
        (Quantity.Infrared, ["ir", "infrared"]),
        (
            Quantity.Pulse,
            [
                "bpm",
                "hr",
                "heartrate",
                "pulserate",
                "pr",
                "pulse",
                "puls",
                "herzfrequenz",
                "hf",
                "pouls",
                "fc",
                "pulso",
                "hartslag",
                "rate",
            ]
        ),
        (
            Quantity.Breathing,
            [
                "breathspermin",
                "breathing",
                "breathingrate",
                "respiratoryrate",
                "respirationrate",
                "resprate",
                "atemfrequenz",
            ]
        ),
        (Quantity.Interval, ["rrinterval", "rrintervals", "rri", "ibi", "rr", "nn", "interval"]),
        (Quantity.Ppg, ["ppg", "pleth", "bvp"]),
        (Quantity.Ecg, ["ecg", "ekg", "ii"]),
        (Quantity.Bed, ["bed"]),
    ];

    /// <summary>Read only where a table has none of the names above.</summary>
    private static readonly (Quantity Quantity, string[] Names)[] Rare =
    [
        (Quantity.Pulse, ["pulsfrequenz", "fréquencecardiaque", "frecuenciacardiaca", "frecuenciacardíaca"]),
        (Quantity.Breathing, ["br", "breathrate"]),
        (Quantity.Ecg, ["mlii", "ecgi", "ecgii", "ecgiii", "exg"]),
        (
            Quantity.Respiration,
            ["resp", "respiration", "thorax", "thor", "chest", "abdomen", "abdo", "abd", "flow", "airflow", "nasal"]
        ),
    ];

    private static readonly string[] FrameCounters =
    [
        "frame",
        "frames",
        "framenumber",
        "frameno",
        "framenum",
        "frameindex",
        "frameidx",
        "frameid",
    ];
    private static readonly string[] Fillers =
    [
        "bpm",
        "mv",
        "uv",
        "raw",
        "value",
        "lead",
        "signal",
        "wave",
        "waveform",
    ];

    /// <summary>Null if the heading names nothing that we know.</summary>
    public static Column? Recognise(string heading, int index)
    {
        if (heading.Length > MaxLength)
        {
            return null;
        }

        string[] parts = heading.Split(['(', '['], 2);
        string brackets = parts.Length > 1 ? parts[1] : "";
        Column? column = Exact(parts[0], brackets) ?? Loose(parts[0], brackets);
        if (column is null)
        {
            return null;
        }

        // In "Time (min)", "min" is no minimum.
        Qualifier qualifier = column.Quantity == Quantity.Time ? Qualifier.None : QualifierOf(parts[0], brackets);
        return column with { Index = index, Name = heading, Qualifier = qualifier };
    }

    /// <summary>For a signal whose label begins with its type, as EDF+ asks: "ECG V5", "Resp oro-nasal".</summary>
    public static Column? RecogniseWaveform(string label, int index) =>
        Pieces(label) is [var type, ..]
        && Find(type) is { Quantity: Quantity.Ecg or Quantity.Ppg or Quantity.Respiration } column
            ? column with
            {
                Index = index,
                Name = label,
                Rank = 2 * Column.LooseRank,
                Qualifier = Qualifier.Label,
            }
            : null;

    /// <summary>In lower case without punctuation.</summary>
    public static string Plain(string text) => string.Concat(Words(text));

    public static bool AreSame(string heading, string name) =>
        heading.Length <= MaxLength && Plain(name) is not "" and var plain && Plain(heading) == plain;

    public static bool HasWords(string heading, string name) =>
        heading.Length <= MaxLength && Pieces(name) is [_, ..] words && Pieces(heading).AsSpan().IndexOf(words) >= 0;

    public static bool IsRateUnit(string unit) => PerMinute().IsMatch(unit) || Pieces(unit).Contains("bpm");

    private static Column? Exact(string name, string brackets)
    {
        string[] words = Words(name);
        string whole = string.Concat(words),
            unit = Plain(brackets);
        if (FrameCounters.Contains(whole))
        {
            return new Column(Quantity.Time, 0, "", "frames", 2 * Column.LooseRank);
        }

        if (Find(whole) is { } column)
        {
            return column with { Unit = unit.Length > 0 ? unit : whole };
        }

        return
            words is [_, .., var last]
            && (TimeOptions.UnitNamed(last) is not null || last is "bpm" or "mv" or "uv" or "raw" or "mean")
            && Find(string.Concat(words[..^1])) is { } withUnit
            ? withUnit with
            {
                Unit = last,
            }
            : null;
    }

    private static Column? Loose(string name, string brackets)
    {
        if (FieldPath().Match(name) is { Success: true } path && Exact(name[path.Length..], brackets) is { } field)
        {
            return field with { Rank = field.Rank + Column.LooseRank };
        }

        string[] pieces = Pieces(PerMinute().Replace(FieldPath().Replace(name, ""), " "));
        string[] core =
        [
            .. pieces.Where(piece => StatisticOf(piece) is null && !IsUnitOrFiller(piece) && !IsNumbering(piece)),
        ];
        if (pieces.Count(IsNumbering) > 1)
        {
            return null;
        }

        Quantity? quantity = core.Length > 0 ? Find(string.Concat(core))?.Quantity : CountedIn($"{name} {brackets}");
        return quantity is null or Quantity.Time or Quantity.Bed
            ? null
            : new Column(quantity.Value, 0, "", "", 2 * Column.LooseRank);
    }

    /// <summary>
    /// For a heading that is only a unit, perhaps with a statistic: "beats per minute", "Avg (count/min)".
    /// </summary>
    private static Quantity? CountedIn(string heading) =>
        Pieces(heading) switch
        {
            var pieces when pieces.Contains("bpm") => Quantity.Pulse,
            _ when !PerMinute().IsMatch(heading) => null,
            var pieces when pieces.Contains("breaths") => Quantity.Breathing,
            var pieces => pieces.Contains("beats") || pieces.Contains("count") ? Quantity.Pulse : null,
        };

    private static Column? Find(string name) => In(Known, name, 0) ?? In(Rare, name, Column.LooseRank);

    private static Column? In((Quantity Quantity, string[] Names)[] lists, string name, int firstRank) =>
        lists
            .Where(known => known.Names.Contains(name))
            .Select(known => new Column(known.Quantity, 0, "", "", firstRank + Array.IndexOf(known.Names, name)))
            .FirstOrDefault();

    private static Qualifier QualifierOf(string name, string brackets)
    {
        string[] named = Pieces(PerMinute().Replace(name, " ")),
            noted = Pieces(PerMinute().Replace(brackets, " "));
        if (brackets.Contains('%'))
        {
            return Qualifier.Spread;
        }

        bool isLabelled = named.Any(IsNumbering) || !noted.All(IsUnitOrFiller);
        return named.Concat(noted).Max(StatisticOf) ?? (isLabelled ? Qualifier.Label : Qualifier.None);
    }

    private static Qualifier? StatisticOf(string word) =>
        word switch
        {
            "mean" or "avg" or "average" or "mittel" or "mittelwert" or "durchschnitt" or "moy" or "moyenne" =>
                Qualifier.Mean,
            "median" => Qualifier.Median,
            "min" or "minimum" or "lowest" or "max" or "maximum" or "highest" or "sd" or "std" or "stdev" =>
                Qualifier.Spread,
            _ => null,
        };

    private static bool IsUnitOrFiller(string word) =>
        Fillers.Contains(word) || TimeOptions.UnitNamed(word) is TimeUnit.Seconds or TimeUnit.Milliseconds;

    private static bool IsNumbering(string word) => word.Length <= 2 && word.All(char.IsAsciiDigit);

    private static string[] Words(string text) =>
        [.. Word().Matches(text).Select(match => match.Value.ToLowerInvariant())];

    /// <summary>Words, also split where the letter case changes and before digits, as in "AvgHR2".</summary>
    private static string[] Pieces(string text) =>
        [.. Piece().Matches(text).Select(match => match.Value.ToLowerInvariant())];

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+|\p{N}+")]
    private static partial Regex Piece();

    [GeneratedRegex(
        @"((beats?|breaths?|counts?|\b(1|b|s))[ _]*)?(/ *|per[ _]?)min(ute)?"
            + @"|(beats|breaths)[ _]min|min\^?(-1|\u207B\u00B9)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex PerMinute();

    /// <summary>What stands before the name of a field, as in "record.heart_rate".</summary>
    [GeneratedRegex(@"^(?!(min|max|avg|std)\.)(\w+\.)+(?=\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex FieldPath();
}
