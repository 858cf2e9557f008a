using System.Collections.Concurrent;
using System.Text.Json;
using EdgeVitals.Messages;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeVitals.Tests.Rig;

internal sealed record Received(
    string Topic,
    string Payload,
    MqttQualityOfServiceLevel Qos,
    bool Retain,
    DateTimeOffset At
)
{
    public string Leaf => Topic[(Topic.LastIndexOf('/') + 1)..];

    public T As<T>() => JsonSerializer.Deserialize<T>(Payload, Json.Options)!;
}

/// <summary>
/// A consumer that records all that a broker gives it, with the flags that it was published with. At its end it checks
/// all that the product published against the schemas.
/// </summary>
internal sealed class Subscriber(int port, bool keepSession = false) : IDisposable
{
    public const string Sensor = "edgevitals/ward3-a/";

    private static readonly ConcurrentDictionary<(string Topic, string Payload), bool> SentByTests = [];

    private readonly string _id = Guid.NewGuid().ToString();
    private IMqttClient? _client;

    public ConcurrentQueue<Received> All { get; } = [];

    public static async Task<Subscriber> ConnectedAsync(int port)
    {
        var subscriber = new Subscriber(port);
        await subscriber.ConnectAsync();
        return subscriber;
    }

    /// <summary>Also for connecting again, after the broker was killed.</summary>
    public async Task ConnectAsync()
    {
        _client?.Dispose();
        _client = new MqttClientFactory().CreateMqttClient();
        _client.ApplicationMessageReceivedAsync += received =>
        {
            MqttApplicationMessage message = received.ApplicationMessage;
            All.Enqueue(
                new(
                    message.Topic,
                    message.ConvertPayloadToString() ?? "",
                    message.QualityOfServiceLevel,
                    message.Retain,
                    DateTimeOffset.UtcNow
                )
            );
            return Task.CompletedTask;
        };
        await _client.ConnectAsync(
            new MqttClientOptionsBuilder()
                .WithTcpServer("127.0.0.1", port)
                .WithClientId(_id)
                .WithCleanStart(!keepSession)
                .WithSessionExpiryInterval(keepSession ? 3600u : 0)
                .Build()
        );
        await _client.SubscribeAsync(
            new MqttClientSubscribeOptionsBuilder()
                .WithTopicFilter("#", MqttQualityOfServiceLevel.AtLeastOnce, retainAsPublished: true)
                .Build()
        );
    }

    public IEnumerable<Received> On(string leaf) => All.Where(message => message.Leaf == leaf);

    public List<T> On<T>(string leaf) =>
        [.. On(leaf).Where(message => message.Payload.Length > 0).Select(message => message.As<T>())];

    public async Task<Received> FirstAsync(string leaf, Func<Received, bool>? wanted = null)
    {
        await Wait.UntilAsync(
            () => On(leaf).Any(wanted ?? (_ => true)),
            () => $"{leaf}; the last were:\n{string.Join('\n', On(leaf).TakeLast(5))}"
        );
        return On(leaf).First(wanted ?? (_ => true));
    }

    public async Task<T> FirstAsync<T>(string leaf, Func<T, bool>? wanted = null) =>
        (
            await FirstAsync(leaf, message => message.Payload.Length > 0 && wanted?.Invoke(message.As<T>()) != false)
        ).As<T>();

    public Task PublishAsync(string topic, string payload, bool retain = false)
    {
        SentByTests[(topic, payload)] = true;
        return _client!.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain);
    }

    /// <summary>Sends a command to a bed of ward3-a, and gives the next reply.</summary>
    public async Task<ReplyPayload> CommandAsync(string json, string bed = "main", string leaf = "command")
    {
        int before = On("reply").Count();
        await PublishAsync($"{Sensor}beds/{bed}/{leaf}", json);
        await Wait.UntilAsync(() => On("reply").Count() > before, $"a reply to {json[..Math.Min(json.Length, 100)]}");
        return On<ReplyPayload>("reply")[before];
    }

    public void Dispose()
    {
        _client?.Dispose();
        Schemas.AssertValid(
            All.Where(message =>
                message.Payload.Length > 0 && !SentByTests.ContainsKey((message.Topic, message.Payload))
            )
        );
    }
}
