using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Hosting.Services;

/// <summary>
/// A Generic Host that behaves under systemd: readiness, journal priorities, a quick stop, and an exit status that
/// tells of failure.
/// </summary>
internal static partial class ServiceHost
{
    /// <summary>With the time to let go of the camera, SIGTERM takes under 5 s even when something hangs.</summary>
    private static readonly TimeSpan StopDeadline = TimeSpan.FromSeconds(2.5);

    /// <summary>Nothing is read from the environment or the working folder: the settings are all there is.</summary>
    public static HostApplicationBuilder Create(LogLevel level)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory }
        );
        LineLogFormatter.AddTo(builder.Logging, level);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = StopDeadline);

        // AddSystemd() looks at the parent process, which a hardened unit hides. The socket is the surer sign.
        if (Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is { Length: > 0 } && !OperatingSystem.IsWindows())
        {
            builder
                .Services.AddSingleton<ISystemdNotifier, SystemdNotifier>()
                .AddSingleton<IHostLifetime, SystemdLifetime>();
        }

        return builder;
    }

    /// <summary>A hosted service that other services can also ask for.</summary>
    public static IServiceCollection AddWorker<T>(this IServiceCollection services, bool start = true)
        where T : class, IHostedService =>
        start
            ? services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>())
            : services.AddSingleton<T>();

    public static void AddKnownTime(this IServiceCollection services, string folder, bool save = true)
    {
        services.AddSingleton(provider => new KnownTime(folder, provider.GetRequiredService<TimeProvider>()));
        if (save)
        {
            services.AddHostedService(provider => provider.GetRequiredService<KnownTime>());
        }
    }

    /// <summary>Runs a command that systemd may have started.</summary>
    public static async Task<int> AsServiceAsync(Func<Task<int>> run)
    {
        try
        {
            return await run();
        }
        catch (Exception) when (LineLogFormatter.ToJournal)
        {
            // The line that follows is the reason for the exit, and the journal is to file it as an error.
            await Console.Error.WriteAsync("<3>");
            throw;
        }
    }

    /// <summary>A host's whole life, disposal included. Gives the exit status.</summary>
    public static async Task<int> StartAndRunAsync(this IHost host)
    {
        using (host)
        {
            try
            {
                await host.StartAsync();
            }
            catch (OperationCanceledException)
            {
                // Told to stop, or a worker failed, before all had started.
            }

            return await host.RunToEndAsync();
        }
    }

    /// <summary>
    /// Runs a started host until it is told to stop or a worker fails, which by itself would end the process with
    /// status 0.
    /// </summary>
    public static async Task<int> RunToEndAsync(this IHost host)
    {
        await host.WaitForShutdownAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        int status = ExitCode.Done;
        foreach (BackgroundService worker in host.Services.GetServices<IHostedService>().OfType<BackgroundService>())
        {
            if (worker.ExecuteTask?.Exception?.InnerException is { } failure)
            {
                LogFatal(
                    host.Services.GetRequiredService<ILoggerFactory>().CreateLogger(nameof(ServiceHost)),
                    failure,
                    worker.GetType().Name
                );
                status = ExitCode.Failed;
            }
        }

        return status;
    }

    [LoggerMessage(LogLevel.Critical, "{Worker} failed:")]
    private static partial void LogFatal(ILogger log, Exception failure, string worker);
}
