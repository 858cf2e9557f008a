using System.Diagnostics;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Commands;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Tests.Rig;
using Xunit.Abstractions;

namespace EdgeVitals.Tests.Sensor.Publishing;

/// <summary>
/// The real program and real Mosquitto, in real time. Four empty beds alarm and are discharged over and over, so events
/// never stop.
/// </summary>
[Trait("Category", "Process")]
public sealed class FaultTests(ITestOutputHelper output) : IDisposable
{
    private const int Beds = 4;

    /// <summary>
    /// The 2 s for which the daemon calls a reading live, and time for a loaded machine to deliver it. A long hang
    /// lasts well over this.
    /// </summary>
    private static readonly TimeSpan OldestLive = TimeSpan.FromSeconds(4),
        LongHang = TimeSpan.FromSeconds(6.5);

    /// <summary>
    /// Well under the daemon's deadline for an answer, so that it still holds the link for open when the hang is
    /// complete.
    /// </summary>
    private static readonly TimeSpan LastReadingsPass = TimeSpan.FromSeconds(2);

    private readonly TempFolder _state = new();
    private readonly Mosquitto _broker = new();
    private readonly Random _random = FaultSeed.Start(50, output);
    private Running? _daemon;

    [Fact]
    public async Task FiftyFaults_LoseNoStoredEvent_KeepTheirOrder_AndSendNoOldReading()
    {
        string[] config = [.. _broker.SavingLines];
        await _broker.StartAsync(config);
        using var nurse = new Subscriber(_broker.Port, keepSession: true);
        using var link = new HangingLink(_broker.Port);
        await nurse.ConnectAsync();
        await _broker.SaveAsync();
        ProcessStartInfo start = Running.Daemon(
            _state,
            $"camera.source={EmptyRoom()}",
            "camera.loop=true",
            $"mqtt.url=mqtt://127.0.0.1:{link.Port}",
            "alarms={bed_empty: true, bed_empty_seconds: 1}",
            $"beds=[{string.Join(',', Enumerable.Range(0, Beds).Select(bed => $"{{id: b{bed}}}"))}]"
        );
        _daemon = new Running(start);
        await NextReadingsAsync(nurse);

        char[] faults = [.. new string('b', 24) + new string('h', 15) + new string('H', 3) + new string('k', 8)];
        _random.Shuffle(faults);
        foreach (char fault in faults)
        {
            if (fault == 'H')
            {
                // Readings that are on the wire cannot be called back. So the answers stop first, and those of the last
                // answered ping get through.
                await NextReadingsAsync(nurse);
                link.HangAnswers();
            }

            await StirAsync(fault == 'H' ? LastReadingsPass.TotalMilliseconds : _random.Next(600));
            if (fault == 'b')
            {
                _broker.Kill();
                await StirAsync(_random.Next(400));
                await _broker.StartAsync(config);
                await nurse.ConnectAsync();
            }
            else if (fault == 'k')
            {
                _daemon.Dispose();
                _daemon = new Running(start);
                await _daemon.LineAsync("Connected");
            }
            else
            {
                link.Hang();
                await StirAsync(fault == 'H' ? LongHang.TotalMilliseconds : _random.Next(1000));
                link.Wake();
            }

            // Most faults wait for the link to be in use again, so that they hit messages in flight; the rest strike
            // while it recovers.
            bool strikesEarly = _random.Next(4) == 0;
            int seen = nurse.All.Count;
            await Wait.UntilAsync(
                () => fault == 'k' || strikesEarly || nurse.All.Skip(seen).Any(message => message.Leaf == "vitals"),
                "the daemon to be back"
            );
        }

        await NextReadingsAsync(nurse);
        await Wait.UntilAsync(
            () =>
                nurse
                    .On<EventPayload>("events")
                    .GroupBy(e => e.Bed)
                    .All(bed => bed.MaxBy(e => e.Seq)!.State != AlarmState.Cleared),
            "calm"
        );
        await NextReadingsAsync(nurse);
        await NextReadingsAsync(nurse);
        Assert.Equal(0, await _daemon.TerminateAsync());
        AssertNothingLost(nurse);
    }

    public void Dispose()
    {
        _daemon?.Dispose();
        _broker.Dispose();
        _state.Dispose();
    }

    private static Task NextReadingsAsync(Subscriber nurse)
    {
        int seen = nurse.All.Count;
        return Wait.UntilAsync(
            () =>
                nurse
                    .All.Skip(seen)
                    .Any(message => message.Topic.EndsWith($"b{Beds - 1}/breathing", StringComparison.Ordinal)),
            "readings"
        );
    }

    private void AssertNothingLost(Subscriber nurse)
    {
        using var stored = new OutboxDatabase(_state.PathOf(OutboxFile.Name));
        Assert.DoesNotContain(stored.Unsent(), message => message.IsEvent);
        Received[] distinct = [.. nurse.On("events").DistinctBy(message => message.Payload)];
        for (int bed = 0; bed < Beds; bed++)
        {
            // Distinct by the whole payload, so a repeat under another id would show as a number used twice.
            int count = (int)System.Text.Json.Nodes.JsonNode.Parse(stored.ReadState()[$"beds/b{bed}/alarms"])!["seq"]!;
            Assert.Equal(
                Enumerable.Range(1, count),
                distinct
                    .Select(message => message.As<EventPayload>())
                    .Where(e => e.Bed == $"b{bed}")
                    .Select(e => (int)e.Seq)
            );
        }

        TimeSpan[] ages =
        [
            .. nurse.On("vitals").Select(message => message.At - message.As<ReadingPayload>().Time!.Value),
        ];
        output.WriteLine($"{distinct.Length} events, {nurse.On("events").Count() - distinct.Length} repeats");
        output.WriteLine($"{ages.Length} readings, the oldest {ages.Max().TotalSeconds:0.00} s");
        Assert.True(distinct.Length > 100 && ages.Length > 40);
        Assert.True(ages.Max() < OldestLive, $"A reading arrived {ages.Max()} old.");
    }

    /// <summary>Makes events for a while, by the daemon's own socket, which works whatever the broker does.</summary>
    private async Task StirAsync(double milliseconds)
    {
        Random choices = _random.Branch();
        for (var watch = Stopwatch.StartNew(); watch.ElapsedMilliseconds < milliseconds; await Task.Delay(60))
        {
            using ControlClient? client = ControlClient.Connect(_state.Path);
            var command = new CommandPayload(
                $"{Guid.NewGuid()}",
                choices.Next(3) == 0 ? CommandName.Discharge : CommandName.Acknowledge
            );
            string bed = $"b{choices.Next(Beds)}";
            await (client?.AskAsync(bed, command with { Alarm = AlarmName.BedEmpty }) ?? Task.CompletedTask);
        }
    }

    private string EmptyRoom()
    {
        using var camera = new SimulatedCamera(
            new Scene
            {
                Width = 64,
                Height = 48,
                FramesPerSecond = 10,
                People = [],
            },
            seconds: 5
        );
        using FileStream file = File.Create(_state.PathOf("room.y4m"));
        var video = new Y4mWriter(file, 10);
        while (camera.Read(default) is { } frame)
        {
            video.Write(frame);
        }

        return file.Name;
    }
}
