using System.Text.Json;
using EdgeVitals.Messages;
using EdgeVitals.Tools.Reports;

namespace EdgeVitals.Tools.Provisioning;

/// <summary>One client, as <c>ward status</c> gives it.</summary>
/// <param name="Online">Null where the broker does not tell, as for a robot.</param>
/// <param name="Problems">Those of a sensor's <c>health</c>, its warnings, and what only the ward can see.</param>
internal sealed record ClientStatus(
    string Name,
    ClientRole Role,
    bool? Online,
    string? Version,
    IReadOnlyList<string> Beds,
    IReadOnlyList<string> Problems,
    DateTimeOffset? CertificateEnds
);

/// <summary>Every client that was added. schemas/commands/ward-status.schema.json describes its JSON.</summary>
/// <param name="Fault">Why the broker could not be asked; null if it was.</param>
internal sealed record WardStatus(int Schema, string Broker, string? Fault, IReadOnlyList<ClientStatus> Clients)
{
    public string ToJson() => JsonSerializer.Serialize(this, Json.Options);

    public TextTable ToTable() =>
        new(["Client", "Role", "State", "Version", "Beds", "Certificate ends", "Problems"], [.. Clients.Select(RowOf)]);

    private static string[] RowOf(ClientStatus client) =>
        [
            client.Name,
            Json.Name(client.Role).Replace('_', '-'),
            client.Online switch
            {
                true => "online",
                false => "offline",
                null => "unknown",
            },
            client.Version ?? "-",
            Listed(client.Beds),
            client.CertificateEnds is { } end ? $"{end:yyyy-MM-dd}" : "-",
            Listed(client.Problems),
        ];

    private static string Listed(IReadOnlyList<string> words) => words.Count == 0 ? "-" : string.Join(", ", words);
}
