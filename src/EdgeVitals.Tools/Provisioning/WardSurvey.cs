using System.Buffers;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Messages;

namespace EdgeVitals.Tools.Provisioning;

/// <summary>
/// Asks a ward's broker how its clients are. It logs in under a name of its own, since a second connection with a
/// client's certificate would end that client's.
/// </summary>
internal sealed class WardSurvey : IDisposable
{
    /// <summary>A sensor sends its health every 10 s, and the broker does not keep it.</summary>
    private static readonly TimeSpan HealthWait = TimeSpan.FromSeconds(13);

    private readonly ConcurrentDictionary<string, string> _heard = new();
    private readonly DirectoryInfo _keys = Directory.CreateTempSubdirectory("edgevitals-status-");
    private readonly (WardClient Client, CertificateExpiry? Expiry)[] _clients;
    private readonly BrokerAddress _address;
    private readonly MqttSettings _login;

    /// <summary>
    /// Takes all that it needs of the ward, which other commands may then use while the broker is asked.
    /// </summary>
    public WardSurvey(WardFolder ward)
    {
        _clients = [.. ward.Clients.Select(client => (client, ward.ExpiryOf(client)))];
        _address = ward.Address;
        _login = ward.IssueForSurvey(_keys.FullName);
    }

    public async Task<WardStatus> AskAsync(DateTimeOffset now, CancellationToken cancellation)
    {
        string? fault;
        try
        {
            fault = await ListenAsync(cancellation);
        }
        catch (BrokerException problem)
        {
            fault = $"cannot ask {_address}: {problem.Message}";
        }

        return new WardStatus(
            1,
            $"{_address}",
            fault,
            [.. _clients.Select(one => StatusOf(one.Client, one.Expiry, fault is null, now))]
        );
    }

    public void Dispose() => _keys.Delete(recursive: true);

    /// <summary>
    /// The strings of a list in a payload, or a field of each of its items. A newer sensor may know more words.
    /// </summary>
    private static string[] Words(JsonElement payload, string list, string? field = null) =>
        Part(payload, list) is { ValueKind: JsonValueKind.Array } items
            ?
            [
                .. items
                    .EnumerateArray()
                    .Select(item => Text(field is null ? item : Part(item, field)))
                    .OfType<string>(),
            ]
            : [];

    private static JsonElement Part(JsonElement whole, string name) =>
        whole.ValueKind == JsonValueKind.Object && whole.TryGetProperty(name, out JsonElement part) ? part : default;

    private static string? Text(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    private async Task<string?> ListenAsync(CancellationToken cancellation)
    {
        using var connection = new BrokerConnection(_address, _login);
        await connection.ConnectAsync(
            AccessRules.SurveyLogin,
            willTopic: null,
            message => _heard[message.Topic] = Encoding.UTF8.GetString(message.Payload.ToArray()),
            cancellation
        );
        foreach (string filter in AccessRules.SurveyFilters)
        {
            await connection.SubscribeAsync(filter, cancellation, live: true);
        }

        // Mosquitto grants any subscription, so only a message shows the rights. It comes after all that is retained.
        if (await connection.PublishAsync(AccessRules.SurveyEcho, "echo", retain: false, cancellation) is not null)
        {
            return "the broker still runs on the rules from before `ward status`: sudo systemctl restart mosquitto";
        }

        long start = Stopwatch.GetTimestamp();
        while (!HasHeardAll() && Stopwatch.GetElapsedTime(start) < HealthWait && !connection.Closed.IsCompleted)
        {
            await Task.Delay(50, cancellation);
        }

        if (connection.Closed.IsCompleted)
        {
            return $"the connection to {_address} ended: {await connection.Closed}";
        }

        await connection.DisconnectAsync(cancellation);
        return _heard.ContainsKey(AccessRules.SurveyEcho) ? null : $"{_address} passes no message on";
    }

    private bool HasHeardAll() =>
        _heard.ContainsKey(AccessRules.SurveyEcho)
        && _clients.All(one =>
            one.Client.Role switch
            {
                ClientRole.Sensor => IsOnline(one.Client) != true
                    || _heard.ContainsKey(new Topics(one.Client.Name).Health),
                ClientRole.Station => IsOnline(one.Client) == true,
                _ => true,
            }
        );

    /// <summary>A station speaks up only if it has a pager, so its silence shows nothing.</summary>
    private bool? IsOnline(WardClient client) =>
        client.Role switch
        {
            ClientRole.Sensor => _heard.GetValueOrDefault(new Topics(client.Name).Availability) == Topics.Online,
            ClientRole.Station when _heard.ContainsKey(Topics.ProbeOfStation(client.Name)) => true,
            _ => null,
        };

    private ClientStatus StatusOf(WardClient client, CertificateExpiry? expiry, bool wasAsked, DateTimeOffset now)
    {
        var topics = new Topics(client.Name);
        bool? isOnline = wasAsked ? IsOnline(client) : null;
        JsonElement info = Payload(topics.Info);
        JsonElement health = Payload(topics.Health);
        List<string> problems = [.. Words(health, "problems"), .. Words(health, "warnings")];
        if (isOnline == false && !_heard.ContainsKey(topics.Availability))
        {
            problems.Add("never_seen");
        }

        if (isOnline == true && client.Role == ClientRole.Sensor && health.ValueKind != JsonValueKind.Object)
        {
            problems.Add("no_health");
        }

        if (expiry is null || expiry.IsDue(now))
        {
            problems.Add(expiry is null ? "certificate_missing" : Json.Name(HealthWarning.CertificateExpiring));
        }

        return new ClientStatus(
            client.Name,
            client.Role,
            isOnline,
            Text(Part(info, "version")),
            Words(info, "beds", "id"),
            [.. problems.Distinct()],
            expiry?.End
        );
    }

    private JsonElement Payload(string topic)
    {
        try
        {
            return JsonElement.Parse(_heard.GetValueOrDefault(topic, "null"));
        }
        catch (JsonException)
        {
            return default;
        }
    }
}
