using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Tracking;
using EdgeVitals.Devices.Faces;
using EdgeVitals.Devices.Oximeters;
using EdgeVitals.Devices.Poses;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Beds;
using EdgeVitals.Sensor.Cameras;
using EdgeVitals.Sensor.Commands;
using EdgeVitals.Sensor.Examining;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Sensor.Page;
using EdgeVitals.Sensor.Publishing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor;

/// <summary>Puts the daemon together.</summary>
internal static class SensorHost
{
    /// <param name="adjust">
    /// Adds services, or replaces the clock, the <see cref="IFrameFeed"/> or the <see cref="OximeterSource"/>.
    /// </param>
    /// <param name="networked">False leaves the broker, the link to it and the web server unstarted.</param>
    /// <exception cref="Core.InputException">A file that the settings name is wrong.</exception>
    public static IHost Build(Settings settings, Action<IServiceCollection>? adjust = null, bool networked = true)
    {
        // Read once now, so that a wrong file ends the start instead of failing every connection.
        new BrokerCredentials(settings.Mqtt).Dispose();

        HostApplicationBuilder builder = ServiceHost.Create(settings.LogLevel);
        IServiceCollection services = builder
            .Services.AddSingleton(settings)
            .AddSingleton(settings.Web)
            .AddSingleton(TimeProvider.System);

        // They start in this order and stop in the reverse: the last trend is stored, then `offline` is said, and then
        // the broker goes.
        services.AddKnownTime(settings.StateDir, save: networked);
        AddMqtt(services, settings, networked);
        AddOutbox(services, settings);
        AddAnalysis(services, settings);
        services.AddExamining().AddWorker<ControlSocket>();
        services.AddSingleton(new PageFiles(typeof(SensorHost).Assembly));
        services
            .AddSingleton<IRoutes, HealthRoutes>()
            .AddSingleton<IRoutes, SensorRoutes>()
            .AddWorker<WebServer>(networked);
        adjust?.Invoke(services);
        return builder.Build();
    }

    private static void AddMqtt(IServiceCollection services, Settings settings, bool networked)
    {
        if (settings.Mqtt.Url is null)
        {
            services.AddSingleton(settings.Mqtt).AddWorker<EmbeddedBroker>(networked);
        }

        services.AddSingleton(provider => settings.Mqtt.Url ?? provider.GetRequiredService<EmbeddedBroker>().Address);
        services.AddSingleton(new Topics(settings.SensorId)).AddSingleton<Publisher>();
        services.AddSingleton<IBrokerSubscriptions, CommandSubscriptions>().AddWorker<BrokerLink>(networked);
    }

    private static void AddOutbox(IServiceCollection services, Settings settings)
    {
        OutboxCapacity capacity = OutboxCapacity.SevenDays(settings.Beds.Items.Count * (settings.Mqtt.Fhir ? 3 : 1));
        services.AddSingleton(provider => new DurableOutbox(
            settings.StateDir,
            settings.SensorId,
            capacity,
            provider.GetRequiredService<TimeProvider>(),
            provider.GetRequiredService<ILogger<DurableOutbox>>()
        ));
        services.AddHostedService(provider => provider.GetRequiredService<DurableOutbox>());
    }

    private static void AddAnalysis(IServiceCollection services, Settings settings)
    {
        if (settings.Camera.IsSimulated)
        {
            services.AddSingleton<SimulatedWard>();
        }

        if (settings.Oximeter is { } oximeter)
        {
            services.AddSingleton(provider =>
            {
                // A simulated patient never gets a real clip's numbers, nor the other way round.
                TimeProvider time = provider.GetRequiredService<TimeProvider>();
                return new OximeterReader(
                    provider.GetService<SimulatedWard>()?.Clip(time)
                        ?? new Oximeter(Oximeter.OnBus(oximeter.Bus), oximeter.SwapLeds),
                    time
                );
            });
            services.AddSingleton<OximeterSource>(provider =>
            {
                OximeterReader reader = provider.GetRequiredService<OximeterReader>();
                return () => reader.State;
            });
        }

        services
            .AddSingleton(settings.ToWardOptions())
            .AddSingleton<IFaceDetector, BlazeFaceDetector>()
            .AddSingleton(_ => new BackgroundPoseFinder(new MoveNetFinder()))
            .AddSingleton(provider => new Ward(
                provider.GetRequiredService<WardOptions>(),
                provider.GetRequiredService<IFaceDetector>()
            )
            {
                PoseFinder = provider.GetRequiredService<BackgroundPoseFinder>(),
            });
        services
            .AddSingleton<IFrameFeed, CameraFeed>()
            .AddSingleton<CommandInbox>()
            .AddSingleton<SensorReporter>()
            .AddSingleton<BedSet>();
        services.AddSingleton<HealthWarnings>().AddSingleton<HealthMonitor>();
        services.AddSingleton<Watchdog>().AddSingleton<LiveViewProvider>().AddWorker<AnalysisLoop>();
    }
}
