using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Oximetry;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Tests.Rig;
using Xunit.Abstractions;

namespace EdgeVitals.Tests.Endurance;

/// <summary>It counts what the whole process holds, so nothing may run beside it.</summary>
[CollectionDefinition(nameof(EnduranceTests), DisableParallelization = true)]
[Collection(nameof(EnduranceTests))]
public class EnduranceTests(ITestOutputHelper output)
{
    private const int Hours = 12,
        Hour = 3600,
        LeavesAt = 3000;

    /// <summary>
    /// Each hour has a new patient, who turns away and back, and walks out ten minutes before its end. It has a spell
    /// of 150 bpm, two camera faults, an unplugged clip, a killed broker and a hanging link. The simulated clock cannot
    /// drive a child process, so a real camera program that keeps dying is run beside the daemon.
    /// </summary>
    [Fact]
    [Trait("Category", "Slow")]
    public async Task Daemon_ThroughTwelveHoursOfFaults_EndsWhereItStoodAfterTheFirst()
    {
        using var state = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using var link = new HangingLink(broker.Port);
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            Room(),
            state,
            [$"mqtt.url=mqtt://127.0.0.1:{link.Port}", "alarms.bed_empty=true"],
            t => IsInBed(t) && t % Hour < 900 ? Pulse(t) : null
        );
        daemon.Feed.Unplugged = t => t % Hour is (> 1000 and < 1040) or (> 2400 and < 2403);
        daemon.ClipUnplugged = t => t % Hour is > 500 and < 560;
        var held = new List<Holdings>();
        int numbers = 0,
            wrong = 0;
        for (int start = 0; start < Hours * Hour; start += Hour)
        {
            await RunAnHourAsync(daemon, broker, link, start);
            (int Numbers, int Wrong) hour = CheckAnHour(daemon, start);
            numbers += hour.Numbers;
            wrong += hour.Wrong;
            daemon.Readings.Clear();
            daemon.Log.Lines.Clear();
            held.Add(await Holdings.AtRestAsync());
            output.WriteLine($"hour {held.Count}: {held[^1]}");
        }

        output.WriteLine($"{numbers} numbers, {wrong} wrong");
        Assert.InRange(numbers, 0.7 * Hours * Hour, Hours * Hour);
        Assert.InRange(wrong, 0, numbers / 1000);

        // One leak an hour would pass none of these; the slack is for the runtime's own pools.
        (Holdings first, Holdings last) = (held[0], held[^1]);
        Assert.Equal(first.Children, last.Children);
        Assert.InRange(last.Descriptors, 0, first.Descriptors + 4);
        Assert.InRange(last.Threads, 0, first.Threads + 4);
        Assert.InRange(last.HeapMegabytes, 0, first.HeapMegabytes + 1);
        Assert.InRange(last.ResidentMegabytes, 0, 1.05 * first.ResidentMegabytes);
    }

    /// <summary>In a method of its own, so that the hour's readings are let go before the heap is weighed.</summary>
    private static (int Numbers, int Wrong) CheckAnHour(SimulatedDaemon daemon, int start)
    {
        ReadingPayload[] readings = [.. daemon.Readings];
        Assert.Equal(Enumerable.Range(start + 1, Hour), readings.Select(reading => (int)reading.T));
        Assert.All(readings, reading =>
            Assert.Equal(SimulatedClock.Start.AddSeconds(reading.T), reading.Time!.Value, TimeSpan.FromMilliseconds(1))
        );
        Assert.Contains(readings, reading => reading.Pulse.Status == VitalStatus.NoCamera);
        Assert.Contains(readings, reading => reading.Oximeter?.Status == OximeterStatus.NoDevice);
        Assert.DoesNotContain(readings, reading =>
            !IsInBed(reading.T - 3) && !IsInBed(reading.T) && reading.Pulse.Bpm is not null
        );
        Assert.All(readings[1900..2050], reading => Assert.Equal(Presence.InBed, reading.Presence));
        Assert.All(readings[(LeavesAt + 20)..^1], reading => Assert.NotEqual(Presence.InBed, reading.Presence));
        return (
            readings.Count(reading => reading.Pulse.Bpm is not null),
            readings.Count(reading =>
                reading.Pulse.Bpm - Pulse(reading.T) is < -5 or > 5
                && reading.Pulse.Bpm - Pulse(reading.T - 10) is < -5 or > 5
            )
        );
    }

    private static bool IsInBed(double t) => t % Hour < LeavesAt;

    private static double Pulse(double t) =>
        t % Hour is > 1500 and < 1600 ? 150 : 64 + (4 * ((int)(t / Hour) % 5)) + (3 * Math.Sin(t / 90));

    private static Scene Room()
    {
        Scene room = SimulatedDaemon.Room(Pulse) with { FramesPerSecond = 10 };
        Person patient = room.People[0],
            turning = patient.TurnsOver(1900, 2050),
            leaving = patient.GetsUp(LeavesAt);
        patient = patient with
        {
            BodyOffset = t => turning.BodyOffset!(t % Hour),
            FaceTurnedAway = t => turning.FaceTurnedAway(t % Hour),
            WalkOffset = t => leaving.WalkOffset!(t % Hour),
        };
        return room with
        {
            People =
            [
                .. Enumerable
                    .Range(0, 2)
                    .Select(who =>
                        patient with
                        {
                            Skin = Person.SkinTones[1 + (2 * who)],
                            Present = t => (int)(t / Hour) % 2 == who,
                        }
                    ),
            ],
        };
    }

    private static async Task RunAnHourAsync(SimulatedDaemon daemon, Mosquitto broker, HangingLink link, int start)
    {
        string[] dying =
        [
            "ffmpeg",
            "-v",
            "error",
            "-re",
            "-f",
            "lavfi",
            "-i",
            "testsrc=64x48:d=0.3",
            "-pix_fmt",
            "yuv420p",
            "-f",
            "yuv4mpegpipe",
            "-",
        ];
        using var camera = new LiveCamera(
            new CameraOptions { Source = "command", Command = dying },
            TimeProvider.System
        );
        await daemon.RunToAsync(start + 900);
        broker.Kill();
        await daemon.RunToAsync(start + 1700);
        await broker.StartAsync();
        await daemon.ConnectedAsync();
        link.Hang();
        await daemon.RunToAsync(start + 2500);
        link.Wake();
        await daemon.RunToAsync(start + Hour);
        await daemon.ConnectedAsync();
        await Wait.UntilAsync(
            () => daemon.Get<DurableOutbox>().Depth == 0 && camera.Restarts > 1 && camera.Frames > 0,
            "an empty outbox and a restarted camera"
        );
    }
}
