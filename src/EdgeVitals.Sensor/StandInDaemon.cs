using System.Diagnostics;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Sensor.Outbox;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor;

/// <summary>
/// The daemon without its network, inside a command that found none running. What it stores is there for the service's
/// next start.
/// </summary>
internal sealed class StandInDaemon(IHost host) : IAsyncDisposable
{
    public static async Task<StandInDaemon> StartAsync(Settings settings)
    {
        settings = settings with
        {
            LogLevel = LogLevel.Warning,
            Mqtt = new MqttSettings { Fhir = settings.Mqtt.Fhir },
            Web = new WebSettings(),
        };
        IHost host = SensorHost.Build(
            settings,
            services => services.AddSingleton<IHostLifetime, NestedHostLifetime>(),
            networked: false
        );
        try
        {
            // Opening the outbox makes its files, which must be the service's before Ctrl+C can cut this short.
            host.Services.GetRequiredService<DurableOutbox>();
            await GiveToFolderOwnerAsync(settings.StateDir);
            await host.StartAsync();
            return new StandInDaemon(host);
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        using (host)
        {
            host.Services.GetRequiredService<IHostApplicationLifetime>().StopApplication();
            await host.RunToEndAsync();
        }
    }

    /// <summary>
    /// Under sudo a new database would belong to root, and the service could not write to it. .NET has no call for
    /// this.
    /// </summary>
    private static async Task GiveToFolderOwnerAsync(string folder)
    {
        string[] files =
        [
            .. ((string[])[OutboxFile.Name, OutboxFile.Name + "-wal"])
                .Select(name => Path.Combine(folder, name))
                .Where(File.Exists),
        ];
        if (Environment.IsPrivilegedProcess && files.Length > 0)
        {
            using Process chown = Process.Start("chown", ["--no-dereference", $"--reference={folder}", "--", .. files]);
            await chown.WaitForExitAsync();
        }
    }
}
