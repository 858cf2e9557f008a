using Microsoft.Extensions.Hosting.Systemd;

namespace EdgeVitals.Sensor.Analysis;

/// <summary>
/// Tells systemd that the daemon is alive. Only the analysis loop calls it, so a loop that hangs gets the daemon
/// restarted.
/// </summary>
internal sealed class Watchdog(ISystemdNotifier? systemd = null)
{
    private static readonly ServiceState Alive = new("WATCHDOG=1");

    public void Feed() => systemd?.Notify(Alive);
}
