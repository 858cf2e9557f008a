using Microsoft.Extensions.Hosting;

namespace EdgeVitals.Hosting.Services;

/// <summary>
/// The lifetime of a host that runs inside something else, which keeps SIGTERM and Ctrl+C for itself.
/// </summary>
internal sealed class NestedHostLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
