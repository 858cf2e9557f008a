using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using EdgeVitals.Core.Beds;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>
/// Fills the settings records from what was written. A wrong value is noted and its default kept, so that binding goes
/// on.
/// </summary>
/// <param name="folder">Where the settings file lies.</param>
/// <param name="credentialsFolder">Where systemd's <c>LoadCredential</c> put the secrets, if it did.</param>
internal sealed class SettingsBinder(SettingsProblems problems, string folder, string? credentialsFolder)
{
    public Settings Bind(SettingsNode root) => (Settings)Section(typeof(Settings), root, "");

    /// <summary>The keys of a settings record, by name.</summary>
    public static Dictionary<string, PropertyInfo> KeysOf(Type section) =>
        section
            .GetProperties()
            .Where(p => p.CanWrite)
            .ToDictionary(p => JsonNamingPolicy.SnakeCaseLower.ConvertName(p.Name));

    public static bool IsSection(Type type) => type.Name.EndsWith(nameof(Settings), StringComparison.Ordinal);

    private object Section(Type type, SettingsNode node, string prefix)
    {
        object section = Activator.CreateInstance(type)!;
        Dictionary<string, PropertyInfo> known = KeysOf(type);
        if (node.Keys is null && !node.IsEmpty)
        {
            problems.Add(
                prefix.Length > 0 ? prefix[..^1] : "the file",
                $"must hold keys with values, such as `{known.Keys.First()}: ...`"
            );
        }

        foreach ((string name, SettingsNode value) in node.Keys ?? [])
        {
            // Only the start of an unknown key is shown: `password:secret` without a space is all one key.
            string key =
                prefix + (known.ContainsKey(name) ? name : SettingsProblems.Quote(name.Split(':', '=')[0])[1..^1]);
            problems.Lines[key] = value.Line;
            if (!known.TryGetValue(name, out PropertyInfo? property))
            {
                problems.Add(key, $"is not a setting: did you mean {Suggest(name, prefix, known)}?");
            }
            else if (!value.IsEmpty)
            {
                try
                {
                    property.SetValue(section, Value(property, value, key));
                }
                catch (FormatException problem)
                {
                    problems.Add(key, problem.Message);
                }
            }
        }

        return section;
    }

    /// <summary>A key that belongs one level down has usually lost its indentation.</summary>
    private static string Suggest(string name, string prefix, Dictionary<string, PropertyInfo> known) =>
        known
            .FirstOrDefault(pair =>
                IsSection(pair.Value.PropertyType) && KeysOf(pair.Value.PropertyType).ContainsKey(name)
            )
            .Key
            is { } parent
            ? $"{prefix}{parent}.{name}"
            : prefix + SettingsProblems.Nearest(name, known.Keys);

    private object Value(PropertyInfo property, SettingsNode node, string key)
    {
        Type type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        if (IsSection(type))
        {
            return Section(type, node, key + ".");
        }

        object value = type switch
        {
            _ when type == typeof(BedList) => Beds(node, key),
            _ when type == typeof(IReadOnlyList<EscalationSettings>) => Sections<EscalationSettings>(
                node,
                key,
                EscalationSettings.MaxSteps,
                "steps, each with `after_seconds` and `url`"
            ),
            _ when type == typeof(IReadOnlyList<PlaceSettings>) => Sections<PlaceSettings>(
                node,
                key,
                PlaceSettings.MaxCount,
                "places, each with `bed`"
            ),
            _ => SettingsValues.Parse(type, node),
        };
        if (property.GetCustomAttribute<RangeAttribute>() is { } range && !range.IsValid(value))
        {
            throw new FormatException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"must be from {range.Minimum} to {range.Maximum}, not {value}"
                )
            );
        }

        return property.IsDefined(typeof(FilePathAttribute)) ? Resolve((string)value, key, node) : value;
    }

    /// <summary>
    /// systemd loads the packaged folder of secrets as credentials named secrets_NAME, and a ward's key that lies
    /// beside the settings as beside_NAME. A command run by hand reads the files themselves.
    /// </summary>
    private string Resolve(string path, string key, SettingsNode node)
    {
        string plain = Path.GetFullPath(path, node.Line > 0 ? folder : Environment.CurrentDirectory);
        if (!key.EndsWith("_file", StringComparison.Ordinal) || path.Contains('/', StringComparison.Ordinal))
        {
            return plain;
        }

        string[] credentials = credentialsFolder is null
            ? []
            : [Path.Combine(credentialsFolder, path), Path.Combine(credentialsFolder, $"secrets_{path}")];
        string[] beside =
            credentialsFolder is not null && File.Exists(plain)
                ? [Path.Combine(credentialsFolder, $"beside_{path}")]
                : [];
        string[] places = [.. credentials, .. beside, plain, Path.Combine(folder, "secrets", path)];
        return places.FirstOrDefault(File.Exists)
            ?? (credentials.Length > 0 || Directory.Exists(Path.Combine(folder, "secrets")) ? places[^1] : plain);
    }

    private T[] Sections<T>(SettingsNode node, string key, int most, string what) =>
        node.Items is { } items && items.Count <= most
            ? [.. items.Select((item, i) => (T)Section(typeof(T), item, $"{key}.{i}."))]
            : throw new FormatException($"must be a list of up to {most} {what}");

    private BedList Beds(SettingsNode node, string key)
    {
        if (string.Equals(node.Text, "auto", StringComparison.OrdinalIgnoreCase))
        {
            return BedList.AllFaces;
        }

        return node.Items is { Count: >= 1 and <= WardOptions.MaxBeds } beds
            ? new BedList([.. beds.Select((bed, i) => (BedSettings)Section(typeof(BedSettings), bed, $"{key}.{i}."))])
            : throw new FormatException(
                $"must be `auto` or a list of 1 to {WardOptions.MaxBeds} beds, each starting with `- id:`"
            );
    }
}
