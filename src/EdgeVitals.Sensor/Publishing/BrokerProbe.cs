using EdgeVitals.Core;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>Tries the configured broker once, without disturbing a daemon that is connected to it.</summary>
internal static class BrokerProbe
{
    /// <summary>Null if the broker lets us in, or if the embedded one is used; otherwise the cause, in a sentence.</summary>
    public static async Task<string?> CheckAsync(Settings settings, CancellationToken cancellation)
    {
        if (settings.Mqtt.Url is not { } address)
        {
            return null;
        }

        try
        {
            using var connection = new BrokerConnection(address, settings.Mqtt);
            await connection.ConnectAsync($"edgevitals-{settings.SensorId}-probe", willTopic: null, receive: null, cancellation);
            await connection.DisconnectAsync(cancellation);
            return null;
        }
        catch (Exception problem) when (problem is BrokerException or InputException)
        {
            return $"cannot connect to {address}: {problem.Message}";
        }
    }
}
