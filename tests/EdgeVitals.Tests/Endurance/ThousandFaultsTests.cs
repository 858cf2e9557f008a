using System.Diagnostics;
using System.Text.Json.Nodes;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Commands;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Station.Records;
using EdgeVitals.Station.Storage;
using EdgeVitals.Tests.Rig;
using Xunit.Abstractions;

namespace EdgeVitals.Tests.Endurance;

/// <summary>
/// A real sensor, Mosquitto and a real station, in real time. Two beds are discharged over and over, so that events
/// never stop. Four have a racing pulse, and each gets a new patient only once its alarm has reached the pager.
/// </summary>
public sealed class ThousandFaultsTests : IDisposable
{
    private static readonly string[] Beds = ["busy-0", "busy-1", "sick-0", "sick-1", "sick-2", "sick-3"];

    private readonly ITestOutputHelper _output;
    private readonly Random _random;
    private readonly TempFolder _folder = new();
    private readonly Mosquitto _broker = new();
    private readonly Pager _pager = new();
    private readonly FaultyBox _sensor,
        _station;
    private readonly HashSet<string> _answered = [];

    public ThousandFaultsTests(ITestOutputHelper output)
    {
        _output = output;
        _random = FaultSeed.Start(1000, output);
        _sensor = new FaultyBox(
            _broker,
            "run",
            "sensor_id=ward3-a",
            $"camera.source={RacingSkin()}",
            "camera.loop=true",
            "alarms={bed_empty: true, bed_empty_seconds: 1, delay_seconds: 0}",
            $"beds=[{string.Join(',', Beds.Select(bed => $"{{id: {bed}, site: skin}}"))}]"
        );
        _station = new FaultyBox(
            _broker,
            "station",
            "sensor_id=desk",
            $"escalation=[{{after_seconds: 0, url: '{_pager.Url}'}}]"
        );
    }

    private enum Fault
    {
        BrokerKilled,
        LinkHangs,
        ProgramKilled,
        DiskFull,
        ClockStepped,
    }

    private IEnumerable<JsonNode> Pages => _pager.Taken.Select(paged => JsonNode.Parse(paged.Text)!);

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Ward_ThroughAThousandFaults_LosesNoEventAndNoEscalation()
    {
        await _broker.StartAsync(_broker.SavingLines);
        await _station.RestartAsync();
        await _sensor.RestartAsync();
        await _broker.SaveAsync();
        (Fault Fault, FaultyBox Box, int Count)[] shares =
        [
            (Fault.BrokerKilled, _sensor, 150),
            (Fault.LinkHangs, _sensor, 170),
            (Fault.LinkHangs, _station, 170),
            (Fault.ProgramKilled, _sensor, 40),
            (Fault.ProgramKilled, _station, 70),
            (Fault.DiskFull, _sensor, 120),
            (Fault.DiskFull, _station, 40),
            (Fault.ClockStepped, _sensor, 160),
            (Fault.ClockStepped, _station, 80),
        ];
        (Fault, FaultyBox)[] faults =
        [
            .. shares.SelectMany(share => Enumerable.Repeat((share.Fault, share.Box), share.Count)),
        ];
        Assert.Equal(1000, faults.Length);
        _random.Shuffle(faults);
        foreach ((Fault fault, FaultyBox box) in faults)
        {
            await StrikeAsync(fault, box);
            await StirAsync(_random.Next(500));
        }

        // Long enough for every bed's last alarm to be raised and paged. Then nothing is left to raise another.
        await Task.Delay(TimeSpan.FromSeconds(30));
        foreach (string bed in Beds)
        {
            await AskAsync(bed, new CommandPayload($"{Guid.NewGuid()}", CommandName.Discharge));
            await AskAsync(bed, new CommandPayload($"{Guid.NewGuid()}", CommandName.Pause) { Seconds = 3600 });
        }

        await Wait.UntilAsync(
            () => Pages.GroupBy(page => $"{page["id"]}").All(one => $"{one.Last()["state"]}" == "ended"),
            "every escalation's end"
        );
        await Task.Delay(TimeSpan.FromSeconds(3));
        await _station.StopAsync();
        await _sensor.StopAsync();
        AssertNothingLost();
    }

    public void Dispose()
    {
        _sensor.Dispose();
        _station.Dispose();
        _pager.Dispose();
        _broker.Dispose();
        _folder.Dispose();
    }

    private async Task StrikeAsync(Fault fault, FaultyBox box)
    {
        switch (fault)
        {
            case Fault.BrokerKilled:
                _broker.Kill();
                await StirAsync(_random.Next(200));
                await _broker.StartAsync(_broker.SavingLines);
                break;
            case Fault.LinkHangs:
                // One in sixty outlasts the deadline of a connection.
                box.Link.Hang();
                await StirAsync(_random.Next(60) == 0 ? 6500 : _random.Next(400));
                box.Link.Wake();
                break;
            case Fault.ProgramKilled:
                await Wait.UntilAsync(box.IsStoringAsync, "the disk to work again");
                await box.RestartAsync();
                break;
            case Fault.DiskFull:
                await box.SetDiskFullAsync(true);
                await StirAsync(_random.Next(100, 500));
                await box.SetDiskFullAsync(false);
                break;
            default:
                // What a station dates a week back by its own clock is deleted as old once that clock is right.
                box.StepClock(
                    box == _station
                        ? _random.GetItems([-2, -1, 0, 1, 2, 1000], 1)[0]
                        : _random.GetItems([0, 0, -1, 1, -30, 1000, -20_000], 1)[0]
                );
                break;
        }
    }

    /// <summary>Commands go by the daemon's own socket, which works whatever the broker does.</summary>
    private async Task StirAsync(int milliseconds)
    {
        Random choices = _random.Branch();
        for (var watch = Stopwatch.StartNew(); watch.ElapsedMilliseconds < milliseconds; await Task.Delay(120))
        {
            CommandName name = choices.Next(2) == 0 ? CommandName.Discharge : CommandName.Acknowledge;
            await AskAsync(
                Beds[choices.Next(2)],
                new CommandPayload($"{Guid.NewGuid()}", name) { Alarm = AlarmName.BedEmpty }
            );
        }

        foreach (JsonNode page in _pager.Taken.TakeLast(20).Select(paged => JsonNode.Parse(paged.Text)!))
        {
            // An empty bed is paged too, and that must not discharge a patient whose red alarm has not been.
            bool isRedPage = $"{page["state"]} {page["event"]?["priority"]}" == "raised high";
            if (isRedPage && page["event"]?["id"] is { } id && _answered.Add($"{id}"))
            {
                await AskAsync($"{page["bed"]}", new CommandPayload($"{Guid.NewGuid()}", CommandName.Discharge));
            }
        }
    }

    private async Task AskAsync(string bed, CommandPayload command)
    {
        using ControlClient? client = ControlClient.Connect(_sensor.State.Path);
        try
        {
            await (client?.AskAsync(bed, command) ?? Task.CompletedTask);
        }
        catch (IOException problem)
        {
            // A program that is dying takes a moment to say why.
            await Task.Delay(TimeSpan.FromSeconds(2));
            Assert.Fail($"{problem.Message}\n{_sensor.Log}");
        }
    }

    private void AssertNothingLost()
    {
        using var outbox = new OutboxDatabase(_sensor.State.PathOf(OutboxFile.Name));
        using var store = new StationDatabase(_station.State.PathOf(StationFile.Name));
        List<AlarmEvent> all = [];
        foreach (string bed in Beds)
        {
            int count = (int)JsonNode.Parse(outbox.ReadState()[$"beds/{bed}/alarms"])!["seq"]!;
            AlarmEvent[] stored =
            [
                .. store
                    .Log("ward3-a", bed, DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue)
                    .Select(entry => entry.Event)
                    .OfType<AlarmEvent>(),
            ];
            int[] lost = [.. Enumerable.Range(1, count).Except(stored.Select(one => (int)one.Seq))];
            _output.WriteLine($"{bed}: {count} events, lost [{string.Join(", ", lost)}]");
            Assert.Equal(Enumerable.Range(1, count), stored.Select(one => (int)one.Seq).Order());
            all.AddRange(stored);
        }

        HashSet<string> paged =
        [
            .. Pages.Where(page => $"{page["state"]}" == "raised").Select(page => $"{page["event"]?["id"]}"),
        ];
        AlarmEvent[] high =
        [
            .. all.Where(one => one.IsHighAndUnanswered() && one.Bed!.StartsWith("sick", StringComparison.Ordinal)),
        ];
        _output.WriteLine(
            $"{all.Count} events, {high.Length} high-priority alarms, "
                + $"{Pages.DistinctBy(page => $"{page["id"]}").Count()} escalations"
        );
        Assert.All(high, alarm => Assert.Contains(alarm.Id, paged));
        Assert.True(all.Count > 300 && high.Length > 40);
    }

    /// <summary>Twenty seconds of skin at 141 beats a minute, which loop without a seam.</summary>
    private string RacingSkin()
    {
        const int Rate = 15;
        using var frame = new Frame(new FrameFormat(48, 48, PixelLayout.Yuv444));
        using FileStream file = File.Create(_folder.PathOf("skin.y4m"));
        var video = new Y4mWriter(file, Rate);
        var skin = new Rgb(180, 130, 105);
        for (int n = 0; n < 20 * Rate; n++)
        {
            double angle = Math.Tau * 141 / 60 * n / Rate;
            Rgb colour =
                skin
                + (skin * new Rgb(0.43f, 1, 0.69f) * (0.005f * (float)(Math.Sin(angle) + (0.3 * Math.Sin(2 * angle)))));
            (float y, float u, float v) = frame.Format.FromRgb(colour);
            foreach ((int plane, float level) in new[] { y, u, v }.Index())
            {
                foreach (ref byte pixel in frame.Plane(plane).Pixels)
                {
                    pixel = (byte)(level + (2 * _random.NextDouble()));
                }
            }

            video.Write(frame);
        }

        return file.Name;
    }
}
