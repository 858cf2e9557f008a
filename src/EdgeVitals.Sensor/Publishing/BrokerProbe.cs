using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;

namespace EdgeVitals.Sensor.Publishing;

/// <param name="Fault">Why the sensor could not work with the broker, in a sentence; or null.</param>
/// <param name="IsCertain">False where the broker may have dropped a message without a word.</param>
internal sealed record BrokerVerdict(string? Fault, bool IsCertain = true, CertificateExpiry? Expiry = null);

/// <summary>
/// Tries a broker once: the login, writing the sensor's topics, and hearing its commands. It sends only empty messages.
/// </summary>
internal static class BrokerProbe
{
    /// <summary>Beside the sensor's own topics, and read by no consumer.</summary>
    private const string Leaf = "probe";

    private static readonly TimeSpan EchoDeadline = TimeSpan.FromSeconds(2);

    public static async Task<BrokerVerdict> CheckAsync(
        Settings settings,
        BrokerAddress address,
        KnownTime time,
        CancellationToken cancellation
    )
    {
        using var connection = new BrokerConnection(address, settings.Mqtt) { Time = time };
        var echo = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            await connection.ConnectAsync(
                $"edgevitals-{settings.SensorId}-probe",
                willTopic: null,
                _ => echo.TrySetResult(),
                cancellation
            );
        }
        catch (Exception problem) when (problem is BrokerException or InputException)
        {
            return new BrokerVerdict($"cannot connect to {address}: {problem.Message}");
        }

        var topics = new Topics(settings.SensorId);
        string? fault = await CheckWritingAsync(
            connection,
            [topics.Prefix + Leaf, .. settings.Beds.Items.Select(bed => topics.Bed(bed.Id, Leaf))],
            cancellation
        );
        if (fault is null && settings.Mqtt.Commands)
        {
            fault = await CheckHearingAsync(connection, topics, settings.Beds.Items[0].Id, echo.Task, cancellation);
        }

        await connection.DisconnectAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return new BrokerVerdict(
            fault is null ? null : $"{address} accepts the login, but {fault}",
            connection.IsVersion5 || echo.Task.IsCompleted,
            CertificateExpiry.FirstDue(connection.Certificates, time.Now)
        );
    }

    private static async Task<string?> CheckWritingAsync(
        BrokerConnection connection,
        string[] topics,
        CancellationToken cancellation
    )
    {
        foreach (string topic in topics)
        {
            if (await RefusalAsync(connection, topic, cancellation) is { } refusal)
            {
                return $"refuses the topics {topic[..^Leaf.Length]}# ({refusal})";
            }
        }

        return null;
    }

    /// <summary>Mosquitto grants any subscription, and then passes on only what the ACL allows.</summary>
    private static async Task<string?> CheckHearingAsync(
        BrokerConnection connection,
        Topics topics,
        string bed,
        Task echo,
        CancellationToken cancellation
    )
    {
        string filter = topics.Bed("+", BedTopic.Command),
            fault = $"does not let it read {filter}";
        try
        {
            if (!await connection.SubscribeAsync(filter, cancellation))
            {
                return fault;
            }
        }
        catch (BrokerException)
        {
            return fault;
        }

        // A sensor need not be allowed to write its own commands, and then nothing more can be learnt.
        bool canTell = await RefusalAsync(connection, topics.Bed(bed, BedTopic.Command), cancellation) is null;
        return canTell && await Task.WhenAny(echo, Task.Delay(EchoDeadline, cancellation)) != echo ? fault : null;
    }

    private static async Task<string?> RefusalAsync(
        BrokerConnection connection,
        string topic,
        CancellationToken cancellation
    )
    {
        try
        {
            return await connection.PublishAsync(topic, "", retain: false, cancellation);
        }
        catch (BrokerException problem)
        {
            return problem.Message;
        }
    }
}
