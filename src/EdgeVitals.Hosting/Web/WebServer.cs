using System.Net;
using System.Net.Sockets;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Hosting.Web;

/// <summary>
/// A group of routes. Register one as a service, and the web server maps it behind <see cref="WebAccess"/>.
/// </summary>
internal interface IRoutes
{
    void Map(IEndpointRouteBuilder routes);
}

/// <summary>
/// Kestrel, with nothing but routing. A port that cannot be had is reported and tried again, and never stops the
/// monitoring.
/// </summary>
internal sealed partial class WebServer(
    WebSettings settings,
    PageFiles pages,
    IEnumerable<IRoutes> groups,
    ILoggerFactory logs
) : BackgroundService
{
    private const int MaxConnections = 500,
        MaxBodyBytes = 16 * 1024;
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10),
        StopDeadline = TimeSpan.FromMilliseconds(500);

    private readonly WebAccess _access = new(settings, pages);
    private readonly WebCertificate? _certificate = settings.CertFile is null
        ? null
        : new(settings.CertFile, settings.KeyFile);
    private readonly ILogger _log = logs.CreateLogger<WebServer>();
    private readonly TaskCompletionSource<Uri> _address = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Completes once the server listens.</summary>
    public Task<Uri> Address => _address.Task;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        foreach (string warning in WebAccess.WarningsOf(settings))
        {
            LogWarning(_log, warning);
        }

        for (bool reported = false; ; reported = true)
        {
            try
            {
                await ServeAsync(stoppingToken);
                return;
            }
            catch (Exception problem) when (problem is IOException or SocketException)
            {
                if (!reported)
                {
                    LogCannotListen(_log, settings.Listen, problem.GetBaseException().Message);
                }
            }

            await Task.Delay(RetryInterval, stoppingToken);
        }
    }

    [LoggerMessage(
        LogLevel.Error,
        "web.listen: cannot listen on {Endpoint} ({Cause}). Trying again every 10 s; all else goes on"
    )]
    private static partial void LogCannotListen(ILogger log, IPEndPoint endpoint, string cause);

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogWarning(ILogger log, string warning);

    [LoggerMessage(LogLevel.Information, "Serving {Address}")]
    private static partial void LogListening(ILogger log, Uri address);

    private async Task ServeAsync(CancellationToken stopping)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Services.AddRoutingCore().AddSingleton(logs).AddSingleton<IHostLifetime, NestedHostLifetime>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxConcurrentConnections = MaxConnections;
                kestrel.Limits.MaxRequestBodySize = MaxBodyBytes;
                kestrel.Listen(settings.Listen, listener =>
                {
                    listener.Use(_access.Connections.WatchAsync);
                    _certificate?.Secure(listener);
                });
            });
        await using WebApplication app = builder.Build();
        app.Use(_access.GuardAsync);
        app.MapPost(WebAccess.SignInPath, _access.SignInAsync);
        app.MapGet(PageFiles.AssetsPath + "/{name}", pages.SendAssetAsync);
        foreach (IRoutes group in groups)
        {
            group.Map(app);
        }

        await app.StartAsync(stopping);
        var address = new Uri(app.Urls.First());
        _address.SetResult(address);
        LogListening(_log, address);
        await Task.Delay(Timeout.Infinite, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        using var deadline = new CancellationTokenSource(StopDeadline);
        await app.StopAsync(deadline.Token);
    }
}
