using System.CommandLine;
using System.Globalization;
using EdgeVitals.Messages;

namespace EdgeVitals.Commands;

/// <summary>Options whose wrong values are refused with the right ones.</summary>
internal static class Flags
{
    /// <summary>One of some words, in any letter case; null if the option is absent.</summary>
    public static Option<string?> Choice(string name, string description, IEnumerable<string> choices) =>
        new(name)
        {
            Description = $"{description} One of: {string.Join(", ", choices)}.",
            HelpName = name[2..].ToUpperInvariant(),
            CustomParser = result =>
            {
                string? choice = choices.FirstOrDefault(choice =>
                    choice.Equals(result.Tokens[0].Value, StringComparison.OrdinalIgnoreCase)
                );
                if (choice is null)
                {
                    result.AddError($"{name} {result.Tokens[0].Value} is not one of {string.Join(", ", choices)}.");
                }

                return choice;
            },
        };

    public static Option<string?> Choice<T>(string name, string description)
        where T : struct, Enum => Choice(name, description, Enum.GetValues<T>().Select(Json.Name));

    public static T? GetChoice<T>(this ParseResult parsed, Option<string?> option)
        where T : struct, Enum =>
        parsed.GetValue(option) is { } word ? Enum.GetValues<T>().First(value => Json.Name(value) == word) : null;

    /// <summary>A number within limits; null if the option is absent.</summary>
    public static Option<double?> Number(
        string name,
        string helpName,
        string description,
        double least,
        double most,
        bool whole = false
    ) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result =>
            {
                double? value = Parse(result.Tokens[0].Value, least, most);
                if (value is null || (whole && value % 1 != 0))
                {
                    result.AddError(
                        $"{name} must be a {(whole ? "whole " : "")}number from {least} to {most}, "
                            + $"not {result.Tokens[0].Value}."
                    );
                }

                return value;
            },
        };

    /// <summary>
    /// Numbers within limits, with a mark between them, such as 640x480; none if the option is absent.
    /// </summary>
    public static Option<double[]> Numbers(
        string name,
        string helpName,
        string description,
        char mark,
        (int Least, int Most) count,
        double least,
        double most
    ) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                double?[] values =
                [
                    .. result.Tokens[0].Value.ToLowerInvariant().Split(mark).Select(part => Parse(part, least, most)),
                ];
                if (values.Contains(null) || values.Length < count.Least || values.Length > count.Most)
                {
                    result.AddError(
                        $"{name} must be {helpName}, with numbers from {least} to {most}, not {result.Tokens[0].Value}."
                    );
                }

                return [.. values.OfType<double>()];
            },
        };

    private static double? Parse(string text, double least, double most) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value >= least
        && value <= most
            ? value
            : null;
}
