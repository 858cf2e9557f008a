using System.Buffers;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Publishing;
using MQTTnet;

namespace EdgeVitals.Sensor.Commands;

/// <summary>
/// What the daemon listens to: its beds' commands and Home Assistant's restarts, each only if enabled.
/// </summary>
internal sealed class CommandSubscriptions(Settings settings, Topics topics, Publisher publisher, CommandInbox inbox)
    : IBrokerSubscriptions
{
    public IEnumerable<string> Filters =>
        [
            .. settings.Mqtt.Commands
                ? [topics.Bed("+", BedTopic.Command), topics.Bed("+", BedTopic.SpotCheck)]
                : Array.Empty<string>(),
            .. settings.Mqtt.Commands && settings.Faces.Enabled
                ? [topics.Bed("+", BedTopic.Examine)]
                : Array.Empty<string>(),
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

    /// <summary>Null if the topic takes this command.</summary>
    private static string? WhyNotOn(string leaf, CommandName name) =>
        leaf switch
        {
            BedTopic.Command => null,
            BedTopic.Examine => BedCommand.IsAboutFaces(name)
                ? null
                : "this topic takes only enrol, forget and examine",
            _ => name == CommandName.SpotCheck ? null : "this topic takes only spot_check",
        };

    private void Command(string bed, string leaf, byte[] bytes)
    {
        (CommandPayload? command, ReplyPayload? refusal) = CommandParser.Parse(bytes);
        bool isAboutFaces =
            leaf == BedTopic.Examine
            || (
                leaf == BedTopic.Command
                && settings.Faces.Enabled
                && command is not null
                && BedCommand.IsAboutFaces(command.Command)
            );

        // Everybody may read `reply`, so it gets only the part that tells nothing of a face.
        void Answer(ReplyPayload plain, object whole)
        {
            if (isAboutFaces)
            {
                publisher.Reply(topics.Bed(bed, BedTopic.Examination), Json.Serialize(whole));
            }

            if (leaf != BedTopic.Examine)
            {
                publisher.Reply(topics.Bed(bed, BedTopic.Reply), Json.Serialize(plain));
            }
        }

        void Reply(ReplyPayload reply) => Answer(reply, reply);
        if (command is null)
        {
            Reply(refusal!);
        }
        else if (WhyNotOn(leaf, command.Command) is { } cause)
        {
            Reply(ReplyPayload.Refusal(command.Id, cause));
        }
        else
        {
            inbox.Submit(
                new BedCommand(bed, command, Reply)
                {
                    Examined = examination => Answer(examination.ToReply(), examination),
                }
            );
        }
    }
}
