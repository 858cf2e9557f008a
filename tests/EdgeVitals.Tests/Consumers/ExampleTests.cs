using System.Text.Json.Nodes;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Consumers;

/// <summary>The examples in deploy/, against what a daemon really publishes.</summary>
[Trait("Category", "Process")]
public class ExampleTests
{
    [Fact]
    public async Task PythonSubscriber_OfTenLines_PrintsThePulse_AndTheRosBridgesTopicsExist()
    {
        using var state = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber all = await Subscriber.ConnectedAsync(broker.Port);
        string script = Path.Combine(Repository.Root, "deploy/python/subscribe.py");
        using var python = new Running("/usr/bin/python3", script, "127.0.0.1", $"{broker.Port}");
        string[] settings = [$"mqtt.url={broker.Url}", "beds.0.id=bed-12", "mqtt.commands=true"];
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(SimulatedDaemon.Room(), state, settings);
        await daemon.ConnectedAsync();
        for (
            int second = 14;
            !python.Output.Any(line => line.StartsWith("ward3-a bed-12 pulse 7", StringComparison.Ordinal));
            second++
        )
        {
            Assert.True(second < 300, python.Everything);
            await daemon.RunToAsync(second);
            await Task.Delay(200);
        }

        Assert.Equal(10, (await File.ReadAllLinesAsync(script)).Length);
        SettingsNode bridge = Yaml("deploy/ros2/mqtt_client.yaml").Keys!["/**/*"].Keys!["ros__parameters"].Keys![
            "bridge"
        ];
        await all.PublishAsync(bridge.Keys!["ros2mqtt"].Keys!["/bed_12/spot_check"].Keys!["mqtt_topic"].Text!, "{}");
        foreach (string topic in bridge.Keys["mqtt2ros"].Keys!["mqtt_topics"].Items!.Select(item => item.Text!))
        {
            await all.FirstAsync(topic.Split('/')[^1], message => message.Topic == topic);
            Assert.Contains("ros_type", bridge.Keys["mqtt2ros"].Keys![SettingsNode.NormalKey(topic)].Keys!.Keys);
        }

        // What the broker retains, ROS must keep too.
        Assert.All(
            bridge
                .Keys["mqtt2ros"]
                .Keys!["mqtt_topics"]
                .Items!.Where(item => all.All.Any(message => message.Retain && message.Topic == item.Text)),
            item =>
            {
                SettingsNode advanced = bridge.Keys["mqtt2ros"].Keys![SettingsNode.NormalKey(item.Text!)].Keys![
                    "advanced"
                ];
                Assert.Equal("transient_local", advanced.Keys!["ros"].Keys!["qos"].Keys!["durability"].Text);
            }
        );
    }

    [Fact]
    public async Task HomeAssistant_ForBedsWithAwkwardNames_GetsDistinctIds_TopicsThatExist_AndNoNameInATemplate()
    {
        using var state = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber all = await Subscriber.ConnectedAsync(broker.Port);
        string[] settings =
        [
            $"mqtt.url={broker.Url}",
            "mqtt.home_assistant=true",
            "sensor_id=süd 3",
            "beds=[{id: 'a b'}, {id: a_b}, {id: '{{ x }}'}]",
        ];
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(SimulatedDaemon.Room(), state, settings);
        await daemon.RunToAsync(1);

        Received config = await all.FirstAsync("config");
        Assert.Matches("^homeassistant/device/[A-Za-z0-9_-]+/config$", config.Topic);
        Schemas.AssertValid([config]);
        JsonNode[] entities =
        [
            .. JsonNode.Parse(config.Payload)!["components"]!.AsObject().Select(pair => pair.Value!),
        ];
        Assert.Equal(27, entities.Select(entity => $"{entity["unique_id"]}").Distinct().Count());
        Assert.Equal(9, entities.Select(entity => $"{entity["value_template"]}").Distinct().Count());
        foreach (string topic in entities.Select(entity => $"{entity["state_topic"]}"))
        {
            await all.FirstAsync(topic.Split('/')[^1], message => message.Topic == topic);
        }

        Assert.Equal(2, Yaml("deploy/home-assistant/automation.yaml").Items!.Count);
    }

    private static SettingsNode Yaml(string path) =>
        YamlReader.Read(File.ReadAllText(Path.Combine(Repository.Root, path)), fromFile: true);
}
