using System.Collections.Concurrent;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Sensor;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Cameras;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Sensor.Publishing;
using EdgeVitals.Station;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Storage;
using EdgeVitals.Tests.Rig;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Xunit.Abstractions;

namespace EdgeVitals.Tests.Endurance;

/// <summary>
/// A reading for every second of 30 days, without pictures, through the sensor's alarms and outbox, Mosquitto, and the
/// station.
/// </summary>
[Collection(nameof(EnduranceTests))]
public class MonthTests(ITestOutputHelper output)
{
    private const int Days = 30,
        Hour = 3600,
        Day = 24 * Hour;

    /// <summary>The bounds that docs/performance.md states for one bed.</summary>
    private const double SensorMegabytes = 2,
        StationMegabytes = 8;

    private readonly SimulatedClock _clock = new();

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Ward_ThroughAMonth_KeepsItsMemoryLevelAndItsDisksBounded()
    {
        using TempFolder sensorState = new(),
            stationState = new();
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using var pager = new Pager();
        using var feed = new NoPictures();
        string[] Settings(TempFolder state) =>
            [$"state_dir={state.Path}", $"mqtt.url={broker.Url}", "web.listen=127.0.0.1:0", "sensor_id=ward3-a"];
        using IHost station = StationHost.Build(
            SensorSettingsLoader.Parse(
                "",
                [.. Settings(stationState), $"escalation=[{{after_seconds: 60, url: '{pager.Url}'}}]"]
            ),
            Simulate
        );
        using IHost sensor = SensorHost.Build(SensorSettingsLoader.Parse("", Settings(sensorState)), services =>
            Simulate(services.AddSingleton<IFrameFeed>(feed))
        );
        await station.StartAsync();
        WardBoard board = station.Services.GetRequiredService<WardBoard>();
        await Wait.UntilAsync(() => board.Health.Ok, "the station's broker");
        await sensor.StartAsync();

        List<Holdings> held = [];
        for (int start = 0; start < Days * Day; start += Hour)
        {
            await feed.OnAnalysisThreadAsync(() => RunAnHour(sensor.Services, start));
            await sensor.Services.GetRequiredService<DurableOutbox>().FlushAsync();
            await Wait.UntilAsync(
                () => sensor.Services.GetRequiredService<DurableOutbox>().Depth == 0,
                "an empty outbox"
            );
            pager.Taken.Clear();
            Assert.InRange(Megabytes(sensorState), 0, SensorMegabytes);
            Assert.InRange(Megabytes(stationState), 0, StationMegabytes);
            if ((start + Hour) % (10 * Day) == 0)
            {
                held.Add(await Holdings.AtRestAsync());
                output.WriteLine(
                    $"day {(start + Hour) / Day}: {held[^1]}; "
                        + $"disks {Megabytes(sensorState):F1} and {Megabytes(stationState):F1} MB"
                );
            }
        }

        // Each hour's spell raises an alarm, which is acknowledged, and clears.
        Assert.Equal(3 * Days * 24, board.Health.Events);
        int minutes = station
            .Services.GetRequiredService<StationStore>()
            .Minutes("ward3-a", "main", DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue)
            .Count();
        Assert.InRange(minutes, (7 * 24 * 60) - 120, (7 * 24 * 60) + 120);
        Assert.InRange(held[^1].HeapMegabytes, 0, held[0].HeapMegabytes + 1);
        Assert.InRange(held[^1].ResidentMegabytes, 0, 1.05 * held[0].ResidentMegabytes);
        Assert.InRange(held[^1].Descriptors, 0, held[0].Descriptors + 4);
        await sensor.StopAsync();
        await station.StopAsync();
    }

    private static double Megabytes(TempFolder state) =>
        new DirectoryInfo(state.Path).GetFiles("*.db*").Sum(file => file.Length) / 1e6;

    private void Simulate(IServiceCollection services) =>
        services
            .AddSingleton<TimeProvider>(_clock)
            .AddSingleton<IHostLifetime, NestedHostLifetime>()
            .AddLogging(logging => logging.ClearProviders());

    private void RunAnHour(IServiceProvider sensor, int start)
    {
        BedSet beds = sensor.GetRequiredService<BedSet>();
        SensorReporter reporter = sensor.GetRequiredService<SensorReporter>();
        if (start % (3 * Day) == 0)
        {
            beds.All[0].ChangePatient($"patient-{start / Day}");
        }

        for (int second = start + 1; second <= start + Hour; second++)
        {
            _clock.Seconds = second;
            double pulse = second % Hour is > 600 and < 800 ? 150 : 70 + (5 * Math.Sin(second / 100.0));
            beds.Observe(
                [
                    new BedReading("main", second, Vital.Measured(pulse, 1), Vital.Measured(15, 1))
                    {
                        Presence = Presence.InBed,
                    },
                ],
                second
            );
            if (second % Hour == 750)
            {
                beds.All[0].Alarms.Acknowledge(AlarmName.PulseHigh, null, "night");
            }

            reporter.Commit();
        }
    }

    /// <summary>Its own time stands still, so the analysis makes no readings besides the test's.</summary>
    private sealed class NoPictures : IFrameFeed
    {
        private readonly ConcurrentQueue<Task> _work = [];

        public double NowSeconds => 0;

        public FeedHealth Health => default;

        public Task OnAnalysisThreadAsync(Action action)
        {
            var task = new Task(action, TaskCreationOptions.RunContinuationsAsynchronously);
            _work.Enqueue(task);
            return task;
        }

        public Frame? Take(TimeSpan wait)
        {
            Thread.Sleep(2);
            while (_work.TryDequeue(out Task? task))
            {
                task.RunSynchronously();
            }

            return null;
        }

        public void Dispose() { }
    }
}
