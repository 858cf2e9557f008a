using System.Net;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Sensor;
using EdgeVitals.Sensor.Cameras;
using EdgeVitals.Station;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EdgeVitals.Demo;

/// <summary>
/// The daemon over a small simulated ward, with a nurse station and a printing subscriber in the same process.
/// </summary>
internal static class DemoHost
{
    private const int Beds = 3;
    private const int FallersBed = 2;

    public static IHost Build(Settings settings)
    {
        bool ownWard = settings.Camera.IsSimulated && settings.Beds.Items.SequenceEqual([new BedSettings()]);
        settings = settings with
        {
            Beds = ownWard ? new BedList([.. Enumerable.Range(0, Beds).Select(BedOf)]) : settings.Beds,
            Oximeter = settings.Oximeter
                ?? (settings.Camera.IsSimulated && !settings.Beds.Auto ? new OximeterSettings() : null),
            Mqtt = settings.Mqtt with { Listen = Ports.ThisOrAFreeOne(settings.Mqtt.Listen) },
        };
        IPEndPoint page = settings.Web.Listen,
            station = new(page.Address, page.Port is 0 or WebSettings.StationPort ? 0 : WebSettings.StationPort);
        settings = settings with { Web = settings.Web with { Listen = Ports.ThisOrAFreeOne(page) } };
        return SensorHost.Build(settings, services =>
        {
            if (ownWard)
            {
                services.AddSingleton(new SimulatedWard(settings, ward => WithFall(WithTachycardia(ward))));
            }

            services.AddSingleton(provider => new DemoStation(
                settings with
                {
                    Mqtt = settings.Mqtt with { Url = provider.GetRequiredService<BrokerAddress>() },
                    Web = settings.Web with { Listen = Ports.ThisOrAFreeOne(station) },
                }
            ));
            services.AddHostedService(provider => provider.GetRequiredService<DemoStation>()).AddWorker<DemoScreen>();
        });
    }

    private static BedSettings BedOf(int index)
    {
        var bed = new BedSettings { Id = $"bed-{index + 1}", Zone = Scenes.BedZone(index, Beds) };
        Scene ward = WithFall(Scenes.Ward(Beds));
        return index == FallersBed
            ? bed with
            {
                Outline = Scenes.Outline(ward, ward.People[index]),
                BedExit = BedExit.On,
            }
            : bed;
    }

    /// <summary>The third patient must not get up alone. Every ten minutes they do, and fall.</summary>
    private static Scene WithFall(Scene ward) => Scenes.WithFaller(ward, FallersBed, atSeconds: 150, everySeconds: 600);

    /// <summary>The second patient's pulse climbs through both adult limits, and recovers, every ten minutes.</summary>
    private static Scene WithTachycardia(Scene ward)
    {
        // A reading trails the true rate by about 4 s, so at this slope it is 1 bpm behind.
        const double BpmPerSecond = 0.22;
        static double PulseBpm(double time) =>
            Math.Min(135, 100 + (BpmPerSecond * (300 - Math.Abs(((time + 40) % 600) - 300))));
        Person ill = ward.People[1] with { PulseBpm = PulseBpm, BeatVariation = 0.005 };
        return ward with { People = [ward.People[0], ill, .. ward.People.Skip(2)] };
    }
}

/// <summary>The real station, as a host within the demo's. It reaches the sensor through the broker alone.</summary>
internal sealed class DemoStation(Settings settings) : IHostedService, IDisposable
{
    private readonly IHost _host = Build(settings);

    public Task<Uri> Address => _host.Services.GetRequiredService<WebServer>().Address;

    public Task StartAsync(CancellationToken cancellationToken) => _host.StartAsync(cancellationToken);

    public Task StopAsync(CancellationToken cancellationToken) => _host.StopAsync(cancellationToken);

    public void Dispose() => _host.Dispose();

    private static IHost Build(Settings settings)
    {
        bool hasOwnSteps = settings.Escalation.Count > 0;
        return StationHost.Build(hasOwnSteps ? settings : settings with { Escalation = [DemoPager.Step] }, services =>
        {
            services.AddSingleton<IHostLifetime, NestedHostLifetime>();
            if (!hasOwnSteps)
            {
                services.AddSingleton<HttpMessageHandler, DemoPager>();
            }
        });
    }
}
