using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Sensor.Outbox;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>Drains the outbox into one connection, one message at a time so that their order holds.</summary>
internal static class OutboxSender
{
    /// <summary>
    /// One disk write removes this many. A new event waits behind no more, and a broken link repeats no more.
    /// </summary>
    private const int BatchLength = 50;

    public static async Task RunAsync(DurableOutbox outbox, CarefulSender sender, CancellationToken cancellation)
    {
        // The connection may have broken because the broker died, with these in its memory.
        foreach (OutboxMessage message in outbox.Unsaved.All())
        {
            await sender.PublishAsync(message.Topic, message.Payload, retain: false, cancellation);
        }

        outbox.Unsaved.NoteSentAgain();
        while (true)
        {
            await outbox.Unsaved.ForgetSavedAsync(() => sender.Connection.PingAsync(cancellation));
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
                await outbox.RemoveAsync(taken);
            }
            else if (next.Count == 0)
            {
                await outbox.WaitAsync(RefusedTopics.RetryInterval, cancellation);
            }
        }
    }
}
