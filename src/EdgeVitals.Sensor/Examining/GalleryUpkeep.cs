using EdgeVitals.Faces.Models;
using EdgeVitals.Faces.Patients;
using EdgeVitals.Hosting.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Examining;

/// <summary>
/// Erases expired faces also while nobody is examined, and after <c>faces.enabled</c> was turned off again.
/// </summary>
internal sealed partial class GalleryUpkeep(
    Settings settings,
    Gallery gallery,
    TimeProvider time,
    ILogger<GalleryUpkeep> log
) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (settings.Faces.Enabled && FaceModels.WhyMissing(settings.Faces.ModelsDir) is { } cause)
        {
            LogNoModels(log, cause);
        }

        using var hourly = new PeriodicTimer(TimeSpan.FromHours(1), time);
        do
        {
            try
            {
                gallery.EraseExpired();
            }
            catch (IOException problem)
            {
                LogNotErased(log, problem.Message);
            }
        } while (await hourly.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Error, "faces.enabled is set, but {Cause}. Monitoring goes on")]
    private static partial void LogNoModels(ILogger log, string cause);

    [LoggerMessage(LogLevel.Error, "Expired faces could not be erased: {Cause}")]
    private static partial void LogNotErased(ILogger log, string cause);
}
