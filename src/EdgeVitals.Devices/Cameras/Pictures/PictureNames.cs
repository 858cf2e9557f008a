using System.Globalization;
using System.Text.RegularExpressions;
using EdgeVitals.Core;

namespace EdgeVitals.Devices.Cameras;

/// <summary>Puts a folder's pictures in order, and gives them times, by the numbers in their names.</summary>
internal static partial class PictureNames
{
    /// <summary>Over nine hours at 30 a second.</summary>
    public const int MaxPictures = 1_000_000;

    private const double MaxGapSeconds = 3600;

    /// <summary>
    /// A last number that takes fewer values than this, as in 0001_cam2, names a camera or a channel and not a moment.
    /// </summary>
    private const int LeastCounterValues = 5;

    public static bool AnyIn(string folder) => Directory.Exists(folder) && In(folder).Skip(1).Any();

    /// <summary>
    /// The names of the numbered pictures, in no order. Hidden files, such as those that macOS adds, are passed over.
    /// </summary>
    public static IEnumerable<string> In(string folder) =>
        Directory
            .EnumerateFiles(folder, "*", new EnumerationOptions())
            .Select(file => Path.GetFileName(file))
            .Where(name => PictureFile.HasKnownExtension(name) && Number().IsMatch(name));

    /// <returns>The Unix time of the first picture or 0, and the pictures with their times from 0.</returns>
    /// <exception cref="InputException">The names are not one series, or leave the rate open. The message lacks the
    /// folder.</exception>
    public static (double StartSeconds, (string Name, double Seconds)[] Pictures) Arrange(
        IEnumerable<string> names,
        double? framesPerSecond
    )
    {
        Numbered[] series = [.. OneSeries(names).Select(name => new Numbered(name, NumbersIn(name))).Order()];
        decimal[] counter = CounterOf(series);
        decimal[] steps = [.. counter.Zip(counter.Skip(1), (a, b) => b - a).Order()];
        decimal usualStep = steps[(steps.Length - 1) / 2];
        double? clockUnit = SecondsPerUnit(counter[0], usualStep);
        if (framesPerSecond is null && clockUnit is null)
        {
            throw new InputException(
                "pictures state no frame rate, and a guess would scale every reading; give it with --fps"
            );
        }

        var pictures = new (string Name, double Seconds)[series.Length];
        pictures[0] = (series[0].Name, 0);
        double frames = 0;
        for (int i = 1; i < series.Length; i++)
        {
            // A number that is missing is a frame that was dropped.
            frames += Math.Max(1, Math.Round((double)(counter[i] - counter[i - 1]) / (double)usualStep));
            pictures[i] = (
                series[i].Name,
                (frames / framesPerSecond) ?? ((double)(counter[i] - counter[0]) * clockUnit!.Value)
            );
            if (pictures[i].Seconds - pictures[i - 1].Seconds > MaxGapSeconds)
            {
                throw new InputException(
                    $"the numbers jump at {series[i].Name}; the longest gap allowed is {MaxGapSeconds} s"
                );
            }
        }

        return ((double)counter[0] * (clockUnit ?? 0), pictures);
    }

    /// <summary>
    /// The names that differ only in their numbers. A single other picture, such as a preview, is no series.
    /// </summary>
    private static string[] OneSeries(IEnumerable<string> names)
    {
        string[] all = [.. names.Take(MaxPictures + 1)];
        if (all.Length > MaxPictures)
        {
            throw new InputException($"it is over the limit of {MaxPictures} pictures");
        }

        string[][] series =
        [
            .. all.GroupBy(name => Number().Replace(name, "/").ToUpperInvariant())
                .Select(group => group.ToArray())
                .Where(group => group.Length > 1),
        ];
        return series switch
        {
            [] => throw new InputException("this folder holds no series of numbered pictures"),
            [var one] => one,
            _ => throw SeveralSeries(series[0].Min()!, series[1].Min()!),
        };
    }

    /// <summary>The one number that changes; where several do, as in a date and time, the place in the order.</summary>
    private static decimal[] CounterOf(Numbered[] series)
    {
        if (
            series.Zip(series.Skip(1)).FirstOrDefault(pair => pair.First.CompareTo(pair.Second) == 0) is
            ({ } first, { } second)
        )
        {
            throw new InputException($"{first.Name} and {second.Name} have the same number");
        }

        int[] changing =
        [
            .. Enumerable
                .Range(0, series[0].Numbers.Length)
                .Where(i => series.Any(one => one.Numbers[i] != series[0].Numbers[i])),
        ];
        if (changing is [var only])
        {
            return [.. series.Select(one => one.Numbers[only])];
        }

        return series.DistinctBy(one => one.Numbers[changing[^1]]).Count() < Math.Min(LeastCounterValues, series.Length)
            ? throw SeveralSeries(series[0].Name, series[1].Name)
            : [.. Enumerable.Range(0, series.Length).Select(i => (decimal)i)];
    }

    /// <summary>
    /// Where the numbers are Unix times from 2001 to 2033, as PURE's are: their unit. Later "times" are dates such as
    /// 20250306125900123.
    /// </summary>
    private static double? SecondsPerUnit(decimal first, decimal usualStep) =>
        new double?[] { 1e-3, 1e-6, 1e-9 }.FirstOrDefault(unit =>
            (double)first * unit is >= 1e9 and < 2e9
            && (double)usualStep * unit is > 1 / Y4mHeader.MaxFramesPerSecond and <= 1
        );

    private static decimal[] NumbersIn(string name) =>
        [.. Number().Matches(name).Select(number => decimal.Parse(number.ValueSpan, CultureInfo.InvariantCulture))];

    private static InputException SeveralSeries(string one, string other) =>
        new($"it holds more than one series of pictures, such as {one} and {other}; give each a folder of its own");

    [GeneratedRegex("[0-9]{1,25}")]
    private static partial Regex Number();

    private sealed record Numbered(string Name, decimal[] Numbers) : IComparable<Numbered>
    {
        public int CompareTo(Numbered? other) => Numbers.AsSpan().SequenceCompareTo(other!.Numbers);
    }
}
