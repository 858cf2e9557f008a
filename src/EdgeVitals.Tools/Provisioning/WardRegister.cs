using System.Text.Json;
using System.Text.RegularExpressions;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Provisioning;

/// <param name="Serials">Of every certificate that it was given, in hex: removing it revokes them all.</param>
internal sealed record WardClient(string Name, ClientRole Role, IReadOnlyList<string> Serials);

/// <summary>What <c>ward.json</c> holds. The broker's files are made from it.</summary>
/// <param name="Hosts">The broker's name, and then those that it had before, which boxes may still use.</param>
internal sealed partial record WardRegister(
    int Version,
    IReadOnlyList<string> Hosts,
    int Port,
    IReadOnlyList<WardClient> Clients,
    IReadOnlyList<string> Revoked
)
{
    public const string FileName = "ward.json";
    public const int DefaultPort = 8883,
        CurrentVersion = 1;

    private const int MaxBytes = 4 * 1024 * 1024;
    private static readonly JsonSerializerOptions Format = new(Json.Options)
    {
        WriteIndented = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>
    /// A name becomes a folder, a login and a level of topics. RabbitMQ reads a dot in a topic as a slash.
    /// </summary>
    /// <exception cref="InputException">It could not be all of those.</exception>
    public static void CheckName(string name, string what)
    {
        if (!Name().IsMatch(name))
        {
            throw new InputException(
                $"{what} has 1 to 64 letters (a to z), digits, - and _, and starts with a letter or digit; "
                    + $"not {SettingsProblems.Quote(name)}"
            );
        }
    }

    /// <exception cref="InputException">The file is damaged, or from a newer release.</exception>
    public static WardRegister Read(string path)
    {
        try
        {
            WardRegister? register = JsonSerializer.Deserialize<WardRegister>(
                SmallTextFile.Read(path, "ward", MaxBytes),
                Format
            );
            return register?.IsSound() == true
                ? register
                : throw new InputException($"{path} is damaged, or from a newer release");
        }
        catch (JsonException problem)
        {
            throw new InputException($"{path} is damaged, at line {problem.LineNumber + 1}", problem);
        }
    }

    public WardClient? Find(string name) =>
        Clients.FirstOrDefault(client => client.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public string ToJson() => JsonSerializer.Serialize(this, Format) + "\n";

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9_-]{0,63}\z")]
    private static partial Regex Name();

    [GeneratedRegex(@"^([0-9A-F]{2}){1,20}\z")]
    private static partial Regex Serial();

    private bool IsSound() =>
        Version == CurrentVersion
        && Port is > 0 and <= ushort.MaxValue
        && Hosts.Count > 0
        && Hosts.All(host => Uri.CheckHostName(host) != UriHostNameType.Unknown)
        && Clients.All(client => Name().IsMatch(client?.Name ?? ""))
        && Clients.SelectMany(client => client.Serials).Concat(Revoked).All(serial => Serial().IsMatch(serial ?? ""));
}
