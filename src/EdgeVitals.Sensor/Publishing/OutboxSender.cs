using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Outbox;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>Drains the outbox into one connection, one message at a time so that their order holds.</summary>
internal static class OutboxSender
{
    /// <summary>
    /// One disk write removes this many. A new event waits behind no more, and a broken link repeats no more.
    /// </summary>
    private const int BatchLength = 50;

    public static async Task RunAsync(
        DurableOutbox outbox,
        CarefulSender sender,
        Topics topics,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            List<OutboxMessage> next =
                    await outbox.PeekAsync(BatchLength, message => !sender.Refusals.IsResting(message.Topic)),
                taken = [];
            HashSet<string> refused = [];
            foreach (OutboxMessage message in next.Where(message => !refused.Contains(message.Topic)))
            {
                if (await sender.PublishAsync(message.Topic, message.Payload, retain: false, cancellation))
                {
                    taken.Add(message);
                }
                else
                {
                    refused.Add(message.Topic);
                }
            }

            if (taken.Count > 0)
            {
                if (taken.Exists(message => message.IsEvent))
                {
                    await AskBrokerToSaveAsync(sender, topics, cancellation);
                }

                // Mosquitto acknowledges first and saves at the end of that turn of its loop. Its answer to a ping
                // comes after the save.
                await sender.Connection.PingAsync(cancellation);
                await outbox.RemoveAsync(taken);
            }
            else if (next.Count == 0)
            {
                await outbox.WaitAsync(RefusedTopics.RetryInterval, cancellation);
            }
        }
    }

    /// <summary>
    /// Mosquitto saves after a change, and a message on its way to a subscriber who seems connected does not count as
    /// one. The end of a subscription does, even of one that was never made. A save rewrites the broker's whole store,
    /// which a trend is not worth.
    /// </summary>
    private static Task AskBrokerToSaveAsync(CarefulSender sender, Topics topics, CancellationToken cancellation) =>
        sender.UnsubscribeAsync($"{topics.Prefix}save", cancellation);
}
