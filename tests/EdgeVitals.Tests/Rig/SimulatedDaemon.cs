using System.Collections.Concurrent;
using EdgeVitals.Devices.Oximeters;
using EdgeVitals.Devices.Poses;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Sensor;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Beds;
using EdgeVitals.Sensor.Cameras;
using EdgeVitals.Sensor.Publishing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Tests.Rig;

/// <summary>
/// The whole daemon in this process, as sensor ward3-a, in simulated time. Only its camera, clock and oximeter chip are
/// not real.
/// </summary>
internal sealed class SimulatedDaemon : ISystemdNotifier, IAsyncDisposable
{
    private readonly IHost _host;
    private readonly Oximeter? _clip;

    /// <param name="finger">The pulse of the finger in the clip; null while there is none.</param>
    private SimulatedDaemon(
        Scene scene,
        Settings settings,
        Func<double, double?>? finger,
        TimeSpan wallStep,
        BackgroundPoseFinder? poses
    )
    {
        Clock.WallStep = wallStep;
        Feed = new SteppedFeed(new SimulatedCamera(scene), Clock);
        if (finger is not null)
        {
            _clip = new Oximeter(() =>
                new SimulatedMax30102(() => Clock.Seconds, SimulatedFinger.Pulsing(finger))
                {
                    Unplugged = t => ClipUnplugged(t),
                }
            );
            Feed.Ticked = _clip.Poll;
        }

        _host = SensorHost.Build(settings, services =>
        {
            services
                .AddSingleton<TimeProvider>(Clock)
                .AddSingleton<IFrameFeed>(_ => Feed)
                .AddSingleton<IHostLifetime, NestedHostLifetime>();
            services
                .AddSingleton<ISystemdNotifier>(this)
                .AddLogging(logging => logging.ClearProviders().AddProvider(Log));
            if (poses is not null)
            {
                services.AddSingleton(poses);
            }

            if (_clip is not null)
            {
                services.AddSingleton<OximeterSource>(() => _clip.StateAt(Clock.Seconds));
            }
        });
        Get<SensorReporter>().ReadingMade += Readings.Enqueue;
    }

    public SimulatedClock Clock { get; } = new();

    public SteppedFeed Feed { get; }

    public ListLog Log { get; } = new();

    /// <summary>
    /// Every reading. A subscriber gets fewer, because most are old before they can be sent when time runs this fast.
    /// </summary>
    public ConcurrentQueue<ReadingPayload> Readings { get; } = [];

    public Func<double, bool> ClipUnplugged { get; set; } = _ => false;

    public int WatchdogFeeds { get; private set; }

    bool ISystemdNotifier.IsEnabled => true;

    /// <summary>
    /// One patient in a picture that is as small and slow as the product allows, so that hours are cheap.
    /// </summary>
    public static Scene Room(Func<double, double>? pulseBpm = null) =>
        new()
        {
            Width = 192,
            Height = 240,
            FramesPerSecond = 15,
            People =
            [
                new Person
                {
                    FaceWidthPixels = 64,
                    Y = 0.25,
                    PulseSize = 0.005,
                    PulseBpm = pulseBpm ?? (_ => 72),
                },
            ],
        };

    public static async Task<SimulatedDaemon> StartAsync(
        Scene scene,
        TempFolder state,
        string[] settings,
        Func<double, double?>? finger = null,
        TimeSpan wallStep = default,
        BackgroundPoseFinder? poses = null
    )
    {
        string[] usual =
        [
            "sensor_id=ward3-a",
            $"state_dir={state.Path}",
            "camera.source=simulated",
            "web.listen=127.0.0.1:0",
            "mqtt.listen=127.0.0.1:0",
        ];
        string[] clip = finger is null ? [] : ["oximeter={}"];
        var daemon = new SimulatedDaemon(
            scene,
            SensorSettingsLoader.Parse("", [.. usual, .. clip, .. settings]),
            finger,
            wallStep,
            poses
        );
        await daemon._host.StartAsync();
        return daemon;
    }

    public T Get<T>()
        where T : notnull => _host.Services.GetRequiredService<T>();

    public Task ConnectedAsync() => Wait.UntilAsync(() => Get<BrokerLink>().IsConnected, () => $"a connection:\n{Log}");

    /// <summary>
    /// Returns when that second's readings are made. The clock then stands still, so they are sent as live.
    /// </summary>
    public async Task RunToAsync(long second)
    {
        Feed.AllowedSeconds = second + 0.6;
        while (!Feed.IsHeld)
        {
            double before = Clock.Seconds;
            await Wait.UntilAsync(
                () => Feed.IsHeld || Clock.Seconds > before || Get<AnalysisLoop>().ExecuteTask!.IsCompleted,
                "the analysis loop"
            );
            Assert.False(Get<AnalysisLoop>().ExecuteTask!.IsCompleted, $"{Get<AnalysisLoop>().ExecuteTask!.Exception}");
        }
    }

    /// <summary>The exit status, once the daemon has ended by itself.</summary>
    public Task<int> EndAsync() => _host.RunToEndAsync().WaitAsync(Wait.Deadline);

    void ISystemdNotifier.Notify(ServiceState state) => WatchdogFeeds += $"{state}" == "WATCHDOG=1" ? 1 : 0;

    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _host.Dispose();
        _clip?.Dispose();
        Assert.All(Readings.Select(Json.Serialize), reading => Assert.True(Schemas.Allows("vitals", reading), reading));
    }
}
