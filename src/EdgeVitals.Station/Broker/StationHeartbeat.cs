using System.Diagnostics;
using System.Text.Json;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Records;

namespace EdgeVitals.Station.Broker;

/// <summary>
/// Lets stations that page find each other. It uses the station's probe topic, which every ward's ACL lets it write.
/// schemas/probe.schema.json describes the payload.
/// </summary>
internal sealed class StationHeartbeat(Settings settings, OtherStations others)
{
    public const string Leaf = "/probe";
    public const string Filter = $"{Topics.Root}/+{Leaf}";

    private readonly Beat _own = new(1, settings.SensorId, Guid.NewGuid().ToString("N"));
    private long? _sentAt;

    public async Task SendIfDueAsync(CarefulSender sender, CancellationToken cancellation)
    {
        bool isDue = _sentAt is not { } last || Stopwatch.GetElapsedTime(last) > OtherStations.Heartbeat;
        if (isDue && settings.Escalation.Count > 0)
        {
            _sentAt = Stopwatch.GetTimestamp();
            string topic = Topics.ProbeOfStation(settings.SensorId);
            await sender.PublishLiveAsync(topic, Json.Serialize(_own), OtherStations.Heartbeat, cancellation);
        }
    }

    public void Take(ReadOnlySpan<byte> payload, bool retained)
    {
        if (retained || Parse(payload) is not { } beat || beat.Run == _own.Run)
        {
            return;
        }

        if (beat.Station == _own.Station)
        {
            others.NoteTwin();
        }
        else
        {
            others.NotePaging(beat.Station!);
        }
    }

    /// <summary>Null for the empty probes with which the doctor and other stations test their rights.</summary>
    private static Beat? Parse(ReadOnlySpan<byte> payload)
    {
        try
        {
            Beat? beat = payload.IsEmpty ? null : JsonSerializer.Deserialize<Beat>(payload, Json.Options);
            return ReceivedMessage.IsName(beat?.Station) ? beat : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Beat(int Schema, string? Station, string? Run);
}
