namespace EdgeVitals.Hosting.Configuration;

/// <summary>A value as it was written: text, a list, a map, or none of them when it was left empty.</summary>
/// <param name="Line">Its line in the settings file; 0 if it came from <c>--set</c>.</param>
internal sealed record SettingsNode(
    int Line,
    string? Text = null,
    List<SettingsNode>? Items = null,
    OrderedDictionary<string, SettingsNode>? Keys = null
)
{
    public bool IsEmpty => Text is null && Items is null && Keys is null;

    /// <summary>Keys match whatever their letter case, and with hyphens or spaces for underscores.</summary>
    public static string NormalKey(string key) => key.Trim().ToLowerInvariant().Replace('-', '_').Replace(' ', '_');

    /// <summary>
    /// A copy with the value at a path replaced. Nodes may be shared through YAML aliases, so none is changed in place.
    /// </summary>
    /// <exception cref="FormatException">The path skips an item of a list.</exception>
    public SettingsNode With(ReadOnlySpan<string> path, SettingsNode value)
    {
        if (path.IsEmpty)
        {
            return value;
        }

        if (path[0].All(char.IsAsciiDigit) && int.TryParse(path[0], out int index))
        {
            List<SettingsNode> items = [.. Items ?? []];
            if (index > items.Count)
            {
                throw new FormatException($"there is no item {index}: the list has {items.Count}, counted from 0");
            }

            if (index == items.Count)
            {
                items.Add(new SettingsNode(0));
            }

            items[index] = items[index].With(path[1..], value);
            return new SettingsNode(Line, Items: items);
        }

        string key = NormalKey(path[0]);
        OrderedDictionary<string, SettingsNode> keys = Keys is null ? [] : new(Keys);
        keys[key] = keys.GetValueOrDefault(key, new SettingsNode(0)).With(path[1..], value);
        return new SettingsNode(Line, Keys: keys);
    }
}
