using EdgeVitals.Devices.Poses;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Sensor.Publishing;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Sensor.Analysis;

/// <summary>What needs a technician, though the sensor may still be doing its job.</summary>
internal sealed partial class HealthWarnings(
    BrokerLink link,
    DurableOutbox outbox,
    KnownTime time,
    Settings settings,
    BackgroundPoseFinder poses,
    ILogger<HealthWarnings> log
)
{
    private IReadOnlyList<HealthWarning> _logged = [];

    public IReadOnlyList<HealthWarning> Current =>
        [
            .. Enum.GetValues<HealthWarning>()
                .Where(warning =>
                    warning switch
                    {
                        HealthWarning.IdClash => link.IsIdInUse,
                        HealthWarning.ClockBehind => time.IsClockBehind,
                        HealthWarning.CertificateExpiring => link.Expiry is not null,
                        HealthWarning.NoPoseModel => !poses.IsAvailable
                            && settings.Beds.Items.Any(bed => bed.Outline is not null),
                        HealthWarning.StateLost => outbox.File.DamagedFiles > 0,
                        _ => outbox.File.WasAnothers,
                    }
                ),
        ];

    /// <summary>Logs those that are new, unless whoever found them has.</summary>
    public void LogNew()
    {
        IReadOnlyList<HealthWarning> current = Current;
        foreach (HealthWarning warning in current.Except(_logged))
        {
            if (warning == HealthWarning.ClockBehind)
            {
                LogClock(log, time.Now);
            }
            else if (warning == HealthWarning.CertificateExpiring)
            {
                LogExpiry(log, $"{link.Expiry}");
            }
            else if (warning == HealthWarning.NoPoseModel)
            {
                LogNoPoses(log, poses.Fault);
            }
        }

        _logged = current;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "This box's clock is behind: it has already been {Known:u}. Events carry a wrong time until it is set"
    )]
    private static partial void LogClock(ILogger log, DateTimeOffset known);

    [LoggerMessage(LogLevel.Warning, "Posture is unknown, and falls are seen by motion alone: {Fault}")]
    private static partial void LogNoPoses(ILogger log, string? fault);

    [LoggerMessage(LogLevel.Warning, "No alarm will leave this box once {Expiry}. Renew it")]
    private static partial void LogExpiry(ILogger log, string expiry);
}
