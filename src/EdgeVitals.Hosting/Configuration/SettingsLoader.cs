using EdgeVitals.Core;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>A YAML file and <c>--set</c> overrides in; checked settings, or one line with every problem, out.</summary>
internal static class SettingsLoader
{
    public const string SystemFile = "/etc/edgevitals/edgevitals.yaml",
        StationFile = "/etc/edgevitals/station.yaml";
    public const int MaxBytes = 64 * 1024;

    /// <exception cref="InputException">Anything is wrong.</exception>
    public static Settings Load(string? path, IEnumerable<string> overrides, CameraCheck checkCamera) =>
        Parse(
            path is null ? "" : SmallTextFile.Read(path, "settings", MaxBytes),
            overrides,
            checkCamera,
            path,
            Environment.GetEnvironmentVariable("CREDENTIALS_DIRECTORY")
        );

    /// <exception cref="InputException">Anything is wrong.</exception>
    public static Settings Parse(
        string yaml,
        IEnumerable<string> overrides,
        CameraCheck checkCamera,
        string? path,
        string? credentialsFolder
    )
    {
        string source = path ?? "settings";
        SettingsNode root;
        try
        {
            // Text pasted from a web page is often indented with no-break spaces.
            root = YamlReader.Read(yaml.Replace('\u00A0', ' '), fromFile: true);
        }
        catch (FormatException problem)
        {
            throw new InputException($"{source}: {problem.Message}", problem);
        }

        var problems = new SettingsProblems();
        foreach (string assignment in overrides)
        {
            root = Apply(root, assignment, problems);
        }

        string folder = Path.GetDirectoryName(Path.GetFullPath(source))!;
        Settings settings = new SettingsBinder(
            problems,
            folder,
            string.IsNullOrEmpty(credentialsFolder) ? null : credentialsFolder
        ).Bind(root);
        SettingsValidator.Check(settings, checkCamera, problems);
        problems.ThrowIfAny(source);
        return settings;
    }

    /// <summary>
    /// A value is taken as it stands, so that a path needs no quoting, unless it is a YAML list or map. An empty one
    /// restores the default.
    /// </summary>
    private static SettingsNode Apply(SettingsNode root, string assignment, SettingsProblems problems)
    {
        string[] parts = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
        string[] path = parts[0].Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        try
        {
            if (parts.Length < 2 || path.Length is 0 or > YamlReader.MaxDepth || assignment.Length > MaxBytes)
            {
                throw new FormatException("write KEY=VALUE, such as camera.source=/dev/video0");
            }

            return root.With(
                path,
                parts[1] switch
                {
                    "" => new SettingsNode(0),
                    ['[', .., ']'] or ['{', .., '}'] => YamlReader.Read(parts[1], fromFile: false),
                    { } text => new SettingsNode(0, text),
                }
            );
        }
        catch (FormatException problem)
        {
            problems.Add($"--set {SettingsProblems.Quote(parts[0].Split(':')[0])}:", problem.Message);
            return root;
        }
    }
}
