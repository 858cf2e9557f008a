using System.Net;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Station.Accounts;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Broker;
using EdgeVitals.Station.Care;
using EdgeVitals.Station.Escalation;
using EdgeVitals.Station.Page;
using EdgeVitals.Station.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EdgeVitals.Station;

/// <summary>
/// Puts the station together: from the broker to the <see cref="WardBoard"/>, and from there to store, page and
/// escalation.
/// </summary>
internal static class StationHost
{
    /// <exception cref="Core.InputException">A file that the settings name is wrong.</exception>
    public static IHost Build(Settings settings, Action<IServiceCollection>? adjust = null)
    {
        // Read once now, so that a wrong file ends the start instead of failing every connection.
        new BrokerCredentials(settings.Mqtt).Dispose();

        IPEndPoint embedded = Ports.Reachable(settings.Mqtt.Listen);
        HostApplicationBuilder builder = ServiceHost.Create(settings.LogLevel);
        builder
            .Services.AddSingleton(settings)
            .AddSingleton(settings.Web.ForStation())
            .AddSingleton(TimeProvider.System)
            .AddSingleton(settings.Mqtt.Url ?? new BrokerAddress(embedded.Address.ToString(), embedded.Port))
            .AddSingleton(new PageFiles(typeof(StationHost).Assembly))
            .AddSingleton<WardBoard>()
            .AddSingleton<OtherStations>()
            .AddSingleton<IncidentTracker>()
            .AddSingleton<PageTickets>()
            .AddSingleton<CommandCourier>()
            .AddSingleton<Acknowledger>()
            .AddSingleton<BedCare>()
            .AddSingleton<AccountFile>()
            .AddSingleton<SignIns>()
            .AddSingleton<IRoutes, StationRoutes>()
            .AddSingleton<IRoutes, ActionRoutes>()
            .AddSingleton<IRoutes, TicketRoutes>()
            .AddSingleton<IRoutes, MetricsRoutes>()
            .AddSingleton<IRoutes, SignInRoutes>()
            .AddSingleton<IRoutes, ApiRoutes>();

        builder.Services.AddKnownTime(settings.StationStateDir);

        // They stop in the opposite order, so the store has the last word.
        builder
            .Services.AddWorker<StationStore>()
            .AddWorker<StationBackup>()
            .AddWorker<WebServer>()
            .AddWorker<StationLink>()
            .AddWorker<EscalationSender>();
        adjust?.Invoke(builder.Services);
        return builder.Build();
    }
}
