using System.Net;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Broker;
using EdgeVitals.Station.Page;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EdgeVitals.Station;

/// <summary>Puts the station together: broker, <see cref="StationLink"/>, <see cref="WardBoard"/>, <see cref="StationRoutes"/>, page.</summary>
internal static class StationHost
{
    /// <exception cref="Core.InputException">A file that the settings name is wrong.</exception>
    public static IHost Build(Settings settings, Action<IServiceCollection>? adjust = null)
    {
        // Read once now, so that a wrong file ends the start instead of failing every connection.
        new BrokerCredentials(settings.Mqtt).Dispose();

        IPEndPoint embedded = Ports.Reachable(settings.Mqtt.Listen);
        HostApplicationBuilder builder = ServiceHost.Create(settings.LogLevel);
        builder.Services.AddSingleton(settings).AddSingleton(settings.Web.ForStation()).AddSingleton(TimeProvider.System)
            .AddSingleton(settings.Mqtt.Url ?? new BrokerAddress(embedded.Address.ToString(), embedded.Port))
            .AddSingleton(new PageFiles(typeof(StationHost).Assembly))
            .AddSingleton<WardBoard>().AddSingleton<IRoutes, StationRoutes>().AddWorker<WebServer>().AddWorker<StationLink>();
        adjust?.Invoke(builder.Services);
        return builder.Build();
    }
}
