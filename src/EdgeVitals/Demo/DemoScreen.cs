using System.Text.Json;
using System.Threading.Channels;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Cameras;
using Microsoft.Extensions.Hosting;
using MQTTnet;

namespace EdgeVitals.Demo;

/// <summary>
/// The demo's output: a subscriber like any other, which prints what the broker gives it beside the simulator's true
/// rates.
/// </summary>
internal sealed class DemoScreen(
    Settings settings,
    BrokerAddress address,
    Topics topics,
    WebServer web,
    DemoStation station,
    SimulatedWard? simulated = null
) : BackgroundService
{
    private const int HeadingEvery = 30;

    private readonly int _bedWidth = Math.Max(3, settings.Beds.Items.Max(bed => bed.Id.Length));
    private long _rows;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        string filter = (topics.Prefix + "#").Replace("'", @"'\''", StringComparison.Ordinal);
        Console.WriteLine($"EdgeVitals demo{(simulated is null ? "" : " with simulated patients")}. Ctrl+C stops it.");
        await Task.WhenAny(
            Task.WhenAll(station.Address, web.Address),
            Task.Delay(TimeSpan.FromSeconds(15), stoppingToken)
        );
        Console.WriteLine(
            $"Nurse station:   {(station.Address.IsCompleted ? await station.Address : "not listening")}"
        );
        Console.WriteLine($"Sensor's page:   {(web.Address.IsCompleted ? await web.Address : "not listening")}");
        Console.WriteLine($"By MQTT:         mosquitto_sub -h {address.Host} -p {address.Port} -v -t '{filter}'");
        Console.WriteLine(
            "At the station, open a bed to admit, pause, set limits or see its history; Handover sums up the shift."
        );
        Console.WriteLine("A high-priority alarm that nobody acknowledges is escalated, to a pager that prints here.");
        Console.WriteLine(
            $"To act by name:  edgevitals user add NAME --config /dev/null --set 'state_dir={settings.StateDir}'"
        );
        Console.WriteLine("The readings below arrive by MQTT too.");
        while (true)
        {
            try
            {
                await WatchAsync(stoppingToken);
            }
            catch (Exception lost) when (lost is BrokerException or Core.InputException)
            {
                // The daemon's own link logs the cause.
            }

            await Task.Delay(TimeSpan.FromSeconds(1), stoppingToken);
        }
    }

    private static string Show<T>(double? bpm, T status)
        where T : struct, Enum => bpm is null ? Json.Name(status) : $"{bpm:0.0}";

    private async Task WatchAsync(CancellationToken stopping)
    {
        var messages = Channel.CreateBounded<MqttApplicationMessage>(64);
        using var connection = new BrokerConnection(address, settings.Mqtt);
        await connection.ConnectAsync(
            $"edgevitals-{settings.SensorId}-demo",
            willTopic: null,
            message => messages.Writer.TryWrite(message),
            stopping
        );
        _ = connection.Closed.ContinueWith(_ => messages.Writer.TryComplete(), TaskScheduler.Default);
        await connection.SubscribeAsync(topics.Bed("+", BedTopic.Vitals), stopping);
        await connection.SubscribeAsync(topics.Bed("+", BedTopic.Events), stopping);
        await foreach (MqttApplicationMessage message in messages.Reader.ReadAllAsync(stopping))
        {
            try
            {
                Print(message.Topic, message.ConvertPayloadToString() ?? "");
            }
            catch (JsonException)
            {
                // Someone is trying out mosquitto_pub on our topics.
            }
        }
    }

    private void Print(string topic, string payload)
    {
        if (
            topic.EndsWith(BedTopic.Events, StringComparison.Ordinal)
            && JsonSerializer.Deserialize<EventPayload>(payload, Json.Options) is { } alarm
        )
        {
            Console.WriteLine(
                $"ALARM  {alarm.Bed}: "
                    + $"{Json.Name(alarm.Alarm)} {Json.Name(alarm.State)}, {Json.Name(alarm.Priority)} priority"
                    + (alarm.Cause is { } cause ? $": {Json.Name(cause)}" : "")
            );
        }
        else if (JsonSerializer.Deserialize<ReadingPayload>(payload, Json.Options) is { } reading)
        {
            if (_rows++ % HeadingEvery == 0)
            {
                Console.WriteLine(
                    $"\n{"t", 5}  {"bed".PadRight(_bedWidth)}  {"pulse", 11} "
                        + $"{"true", 6}  {"breathing", 11} {"true", 6}  {"oximeter", 11}"
                );
            }

            (double Pulse, double Breathing)? truth = simulated?.TruthAt(reading.Bed);
            string pulse = Show(reading.Pulse.Bpm, reading.Pulse.Status),
                breathing = Show(reading.Breathing.Bpm, reading.Breathing.Status);
            string clip = reading.Oximeter is { } oximeter ? Show(oximeter.Bpm, oximeter.Status) : "";
            string start = $"{reading.T, 5}  {reading.Bed.PadRight(_bedWidth)}";
            Console.WriteLine(
                $"{start}  {pulse, 11} {truth?.Pulse, 6:0.0}  {breathing, 11} {truth?.Breathing, 6:0.0}  {clip, 11}"
            );
        }
    }
}
