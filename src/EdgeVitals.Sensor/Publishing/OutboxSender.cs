using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Sensor.Outbox;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>Drains the outbox into one connection, one message at a time so that their order holds.</summary>
internal static class OutboxSender
{
    /// <summary>One disk write removes this many. A new event waits behind no more, and a broken link repeats no more.</summary>
    private const int BatchLength = 50;

    public static async Task RunAsync(DurableOutbox outbox, BrokerConnection connection, RefusedTopics refusals, CancellationToken cancellation)
    {
        while (true)
        {
            HashSet<string> refused = refusals.Resting();
            List<OutboxMessage> next = await outbox.PeekAsync(BatchLength, message => !refused.Contains(message.Topic)), taken = [];
            foreach (OutboxMessage message in next.Where(message => !refused.Contains(message.Topic)))
            {
                string? refusal = await connection.PublishAsync(message.Topic, message.Payload, retain: false, cancellation);
                refusals.Note(message.Topic, refusal);
                if (refusal is null)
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
                // Mosquitto acknowledges first and saves at the end of that turn of its loop. Its answer to a ping comes after the save.
                await connection.PingAsync(cancellation);
                await outbox.RemoveAsync(taken);
            }
            else if (next.Count == 0)
            {
                await outbox.WaitAsync(RefusedTopics.RetryInterval, cancellation);
            }
        }
    }
}
