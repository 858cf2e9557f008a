using System.Buffers;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Publishing;
using MQTTnet;

namespace EdgeVitals.Sensor.Commands;

/// <summary>What the daemon listens to: its beds' commands and Home Assistant's restarts, each only if enabled.</summary>
internal sealed class CommandSubscriptions(Settings settings, Topics topics, Publisher publisher, CommandInbox inbox) : IBrokerSubscriptions
{
    public IEnumerable<string> Filters =>
    [
        .. settings.Mqtt.Commands ? [topics.Bed("+", BedTopic.Command), topics.Bed("+", BedTopic.SpotCheck)] : Array.Empty<string>(),
        .. settings.Mqtt.HomeAssistant ? [HomeAssistantDiscovery.StatusTopic] : Array.Empty<string>(),
    ];

    public void Receive(MqttApplicationMessage message)
    {
        byte[] start = message.Payload.Slice(0, Math.Min(message.Payload.Length, CommandParser.MaxBytes + 1)).ToArray();
        if (message.Topic == HomeAssistantDiscovery.StatusTopic && start.AsSpan().SequenceEqual("online"u8))
        {
            HomeAssistantDiscovery.Announce(settings, topics, publisher);
        }
        else if (!message.Retain && message.Topic.Split('/') is [Topics.Root, _, "beds", string bed, string leaf])
        {
            // A retained command would act again at every connection, so it never acts.
            Command(bed, leaf, start);
        }
    }

    private void Command(string bed, string leaf, byte[] bytes)
    {
        void Reply(ReplyPayload reply) => publisher.Reply(topics.Bed(bed, BedTopic.Reply), Json.Serialize(reply));
        (CommandPayload? command, ReplyPayload? refusal) = CommandParser.Parse(bytes);
        if (command is null)
        {
            Reply(refusal!);
        }
        else if (leaf != BedTopic.Command && command.Command != CommandName.SpotCheck)
        {
            Reply(ReplyPayload.Refusal(command.Id, "this topic takes only spot_check"));
        }
        else
        {
            inbox.Submit(new BedCommand(bed, command, Reply));
        }
    }
}
