using EdgeVitals.Hosting.Services;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Sensor;
using EdgeVitals.Station;
using EdgeVitals.Station.Board;
using EdgeVitals.Tests.Rig;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Tests.Station;

/// <summary>The whole station in this process, connected to a broker.</summary>
internal sealed class TestStation(IHost host, Uri address) : IAsyncDisposable
{
    public Uri Address => address;

    public WardBoard Board { get; } = host.Services.GetRequiredService<WardBoard>();

    public static async Task<TestStation> StartAsync(Mosquitto broker, params string[] settings)
    {
        IHost host = StationHost.Build(
            SensorSettingsLoader.Parse("", [$"mqtt.url={broker.Url}", "web.listen=127.0.0.1:0", .. settings]),
            services => services.AddSingleton<IHostLifetime, NestedHostLifetime>().AddLogging(logging => logging.ClearProviders()));
        await host.StartAsync();
        var station = new TestStation(host, await host.Services.GetRequiredService<WebServer>().Address.WaitAsync(Wait.Deadline));
        await Wait.UntilAsync(() => station.Board.Health.Ok, () => $"the broker: {station.Board.Health}");
        return station;
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
    }
}
