using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Station.Escalation;

/// <summary>A real sensor, broker, station and ntfy, with the address that docs/paging.md gives.</summary>
public sealed partial class NtfyTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly HttpClient _phone = new(new SocketsHttpHandler { UseProxy = false });
    private readonly string _server = $"127.0.0.1:{TestPorts.Next()}";

    [CondaFact]
    [Trait("Category", "Slow")]
    public async Task Alarm_RingsAPhone_WhoseButtonAcknowledgesIt()
    {
        using var ntfy = new Running(
            await CondaFactAttribute.ProgramAsync("ntfy", "2.21.0"),
            "serve",
            "--config",
            _folder.Write("ntfy.yml", $"listen-http: '{_server}'")
        );
        await ntfy.LineAsync("Listening");
        string query = DocumentedQuery().Match(File.ReadAllText(Path.Combine(Repository.Root, "docs/paging.md"))).Value;
        string address = $"127.0.0.1:{TestPorts.Next()}";
        using Mosquitto broker = await Mosquitto.StartedAsync();
        await using TestStation station = await TestStation.StartAsync(
            broker,
            "sensor_id=desk",
            $"escalation=[{{after_seconds: 0, for: [high], url: 'http://{_server}/ward3{query}'}}]",
            $"web={{listen: '{address}', url: 'http://{address}'}}"
        );
        Assert.Equal((200, "done"), await station.PostAsync("test-pager", new { }));
        Assert.Equal(5, (int)(await ReadAsync("Test from station desk"))["priority"]!);

        using var sensor = new Running(
            Running.Daemon(
                _folder,
                "camera.source=simulated",
                $"mqtt.url={broker.Url}",
                "mqtt.commands=true",
                "alarms.delay_seconds=1",
                "beds=[{id: Säng-12, limits: {pulse_high: {medium: off, high: 55}}}]"
            )
        );
        JsonNode page = await ReadAsync("SIMULATED Säng-12: pulse high");
        Assert.Equal(5, (int)page["priority"]!);
        Assert.Contains(
            "the limit 55. Nobody has answered at station desk",
            $"{page["message"]}",
            StringComparison.Ordinal
        );

        JsonNode button = Assert.Single(page["actions"]!.AsArray())!;
        Assert.Equal("http Acknowledge", $"{button["action"]} {button["label"]}");
        using var tap = new HttpRequestMessage(new HttpMethod($"{button["method"]}"), $"{button["url"]}");
        (await _phone.SendAsync(tap)).EnsureSuccessStatusCode();

        JsonNode answered = await ReadAsync("SIMULATED Answered by pager step 1: Säng-12: pulse high");
        Assert.Null(answered["actions"]);
        Assert.Equal("acknowledged", station.Board.Beds()[0].Alarms[0].State);
    }

    public void Dispose()
    {
        _phone.Dispose();
        _folder.Dispose();
    }

    [GeneratedRegex("\\?tpl=yes[^\"]*")]
    private static partial Regex DocumentedQuery();

    /// <summary>Listens on one connection, as the app does. Polling would run into ntfy's limit on requests.</summary>
    private async Task<JsonNode> ReadAsync(string title)
    {
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        using var lines = new StreamReader(await _phone.GetStreamAsync($"http://{_server}/ward3/json?since=all"));
        while (true)
        {
            JsonNode message = JsonNode.Parse((await lines.ReadLineAsync(deadline.Token))!)!;
            if ((string?)message["title"] == title)
            {
                return message;
            }
        }
    }
}
