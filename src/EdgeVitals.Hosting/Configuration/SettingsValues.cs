using System.Globalization;
using System.Net;
using System.Text.Json;
using EdgeVitals.Core.Beds;
using EdgeVitals.Messages;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>Reads one value of each type that a setting may have.</summary>
internal static class SettingsValues
{
    public const int MaxTextLength = 2048;
    private const int MaxListLength = 128;

    /// <exception cref="FormatException">Its message continues a sentence that starts with the key.</exception>
    public static object Parse(Type type, SettingsNode node) =>
        type switch
        {
            _ when type == typeof(string) => Text(node),
            _ when type == typeof(bool) => Flag(Text(node)),
            _ when type == typeof(int) => Whole(node),
            _ when type == typeof(double) => Number(node),
            _ when type == typeof(RateOrOff) => new RateOrOff(
                Text(node).ToLowerInvariant() is "off" or "false" ? null : Number(node)
            ),
            _ when type == typeof(BedExit) => BedExit.Parse(Text(node)),
            _ when type == typeof(Zone) => Rectangle(node),
            _ when type == typeof(IReadOnlyList<Corner>) => Outline(node),
            _ when type == typeof(IPEndPoint) => Endpoint(Text(node)),
            _ when type == typeof(BrokerAddress) => BrokerAddress.Parse(Text(node)),
            _ when type == typeof(Uri) => WebAddress(Text(node)),
            _ when type == typeof(IReadOnlyList<string>) => Words(node),
            _ when type == typeof(IReadOnlyList<PageKind>) => Array.ConvertAll(Words(node), word =>
                (PageKind)Choice(typeof(PageKind), word)
            ),
            { IsEnum: true } => Choice(type, Text(node)),
            _ => throw new NotSupportedException($"Settings of type {type} have no reader."),
        };

    private static string Text(SettingsNode node) =>
        node.Text?.Trim() switch
        {
            null => throw new FormatException("must be a single value"),
            "" => throw new FormatException("must not be empty"),
            { Length: > MaxTextLength } => throw new FormatException($"is longer than {MaxTextLength} characters"),
            { } text when text.Contains('\uFFFD', StringComparison.Ordinal) => throw new FormatException(
                "has a letter in an unknown encoding: save the file as UTF-8"
            ),
            { } text when text.Any(char.IsControl) => throw new FormatException(
                "must not hold line breaks or control characters"
            ),
            { } text => text,
        };

    private static string[] Words(SettingsNode node) =>
        node.Items is { Count: <= MaxListLength } items
            ? [.. items.Select(Text)]
            : throw new FormatException($"must be a list of up to {MaxListLength} items, such as [first, second]");

    private static bool Flag(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" => true,
            "false" or "no" or "off" => false,
            _ => throw new FormatException($"must be true or false, not {SettingsProblems.Quote(text)}"),
        };

    private static double Number(SettingsNode node) =>
        double.TryParse(Text(node), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : throw new FormatException(
                $"must be a number, with a point for decimals, not {SettingsProblems.Quote(Text(node))}"
            );

    private static int Whole(SettingsNode node) =>
        Number(node) is var number && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
            ? (int)number
            : throw new FormatException($"must be a whole number, not {SettingsProblems.Quote(Text(node))}");

    private static object Choice(Type type, string text)
    {
        Dictionary<string, object> choices = Enum.GetValues(type)
            .Cast<object>()
            .ToDictionary(value => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{value}"));
        return choices.GetValueOrDefault(SettingsNode.NormalKey(text))
            ?? throw new FormatException(
                $"must be one of {string.Join(", ", choices.Keys)}, not {SettingsProblems.Quote(text)}"
            );
    }

    private static Zone Rectangle(SettingsNode node)
    {
        // Thirds written as 0.667 and 0.334 overshoot the edge a little.
        const double Slack = 0.002;
        return
            node.Items is { Count: 4 }
            && node.Items.Select(Number).ToArray()
                is [>= 0 and < 1 and var x, >= 0 and < 1 and var y, > 0 and var w, > 0 and var h]
            && x + w <= 1 + Slack
            && y + h <= 1 + Slack
            ? new Zone(x, y, Math.Min(w, 1 - x), Math.Min(h, 1 - y))
            : throw new FormatException(
                "must be [x, y, width, height] as fractions that stay inside the picture, such as [0, 0, 0.5, 1]"
            );
    }

    private static Corner[] Outline(SettingsNode node) =>
        node.Items is { Count: >= 3 and <= 12 } corners
            ? [.. corners.Select(CornerOf)]
            : throw new FormatException(
                "must be a list of 3 to 12 corners, such as [[0.2, 0.1], [0.8, 0.1], [0.5, 0.9]]"
            );

    private static Corner CornerOf(SettingsNode node) =>
        node.Items is { Count: 2 }
        && node.Items.Select(Number).ToArray() is [>= 0 and <= 1 and var x, >= 0 and <= 1 and var y]
            ? new Corner(x, y)
            : throw new FormatException("must have each corner as [x, y], in fractions of the picture from 0 to 1");

    /// <summary>The address may hold a secret, so no message repeats it.</summary>
    private static Uri WebAddress(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? url) switch
        {
            true when url.UserInfo.Length > 0 => throw new FormatException(
                "must not hold a user name or password: use token_file"
            ),
            true when url.Scheme is "http" or "https" => url,
            _ => throw new FormatException("must start with https:// or http://"),
        };

    private static IPEndPoint Endpoint(string text) =>
        IPEndPoint.TryParse(
            text.Replace("localhost:", "127.0.0.1:", StringComparison.OrdinalIgnoreCase),
            out IPEndPoint? endpoint
        ) && text.EndsWith($":{endpoint.Port}", StringComparison.Ordinal)
            ? endpoint
            : throw new FormatException(
                $"must be an IP address and a port, such as 127.0.0.1:8750, not {SettingsProblems.Quote(text)}"
            );
}
