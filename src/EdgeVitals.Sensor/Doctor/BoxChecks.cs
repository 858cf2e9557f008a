using EdgeVitals.Devices.Oximeters;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Sensor.Cameras;
using EdgeVitals.Sensor.Commands;
using EdgeVitals.Sensor.Publishing;

namespace EdgeVitals.Sensor.Doctor;

/// <summary>Judges everything but the picture.</summary>
internal static class BoxChecks
{
    // A Raspberry Pi starts to throttle here.
    private const double HotCelsius = 80;

    public static Finding Settings(Settings settings) =>
        Finding.Pass(
            "settings",
            $"sensor {settings.SensorId}, beds: "
                + $"{(settings.Beds.Auto ? "auto" : string.Join(", ", settings.Beds.Items.Select(bed => bed.Id)))}"
        );

    public static async Task<Finding> BrokerAsync(Settings settings, KnownTime time, CancellationToken cancellation)
    {
        if (settings.Mqtt.Url is not { } url)
        {
            return Finding.Pass(
                "broker",
                $"the embedded one, on {settings.Mqtt.Listen}; set mqtt.url to publish to the ward's"
            );
        }

        // A ward's broker allows each login one connection.
        if ((settings.Mqtt.Username ?? settings.Mqtt.CertFile) is not null && IsDaemonRunning(settings))
        {
            return Finding.Skip(
                "broker",
                "the daemon is using this login, and a check would cut it off. See its log, or stop it first."
            );
        }

        return await BrokerProbe.CheckAsync(settings, url, time, cancellation) switch
        {
            { Fault: { } fault } => Finding.Of(
                "broker",
                fault.TrimEnd('.'),
                "Check sensor_id, the mqtt settings, the broker's ACL and the network."
            ),
            { Expiry: { } expiry } => Finding.Of(
                "broker",
                $"{url} accepts this sensor, but {expiry}",
                "Renew it: see docs/ward.md."
            ),
            { IsCertain: false } => Finding.Pass(
                "broker",
                $"{url} accepts this sensor by MQTT 3.1.1, in which a topic can be refused without a word"
            ),
            _ => Finding.Pass("broker", $"{url} accepts this sensor and its topics"),
        };
    }

    public static Finding Oximeter(Settings settings, SimulatedWard? simulated, CancellationToken cancellation)
    {
        if (settings.Oximeter is not { } clip)
        {
            return Finding.Skip("oximeter", "none is configured");
        }

        if (simulated is null && IsDaemonRunning(settings))
        {
            return Finding.Fail(
                "oximeter",
                "the daemon is reading it, and a check would reset it. "
                    + "Stop the service first: `systemctl stop edgevitals`."
            );
        }

        Oximeter oximeter = simulated?.Clip(TimeProvider.System)
            ?? new Oximeter(Devices.Oximeters.Oximeter.OnBus(clip.Bus), clip.SwapLeds);
        OximeterVerdict verdict = OximeterProbe.Check(oximeter, TimeProvider.System, cancellation);
        return new Finding("oximeter", verdict.Passed ? Outcome.Passed : Outcome.Failed, verdict.Message);
    }

    /// <param name="synchronised">Null where the kernel does not tell.</param>
    /// <param name="known">A later time that the box is known to have reached, if there is one.</param>
    public static Finding Clock(DateTimeOffset now, bool? synchronised, DateTimeOffset? known = null) =>
        synchronised switch
        {
            _ when known is { } later => Finding.Of(
                "clock",
                $"{now:u}, which is behind: it has already been {later:u}",
                "Rates and alarms work, but events carry a wrong time: "
                    + "set up NTP (`timedatectl`), or set the time while the service runs."
            ),
            true => Finding.Pass("clock", $"{now:u}, synchronised"),
            false => Finding.Of(
                "clock",
                $"{now:u}, not synchronised",
                "Rates are unaffected, but events may carry a wrong time: set up NTP (`timedatectl`)."
            ),
            _ => Finding.Skip("clock", $"{now:u}; the system does not tell whether that is synchronised"),
        };

    public static Finding Temperature(double? celsius) =>
        celsius is null
            ? Finding.Skip("temperature", "this machine has no sensor")
            : Finding.Of(
                "temperature",
                $"{celsius:0} C",
                celsius >= HotCelsius ? "The processor slows down at this heat: add a heat sink or ventilation." : null
            );

    private static bool IsDaemonRunning(Settings settings)
    {
        using ControlClient? daemon = ControlClient.Connect(settings.StateDir);
        return daemon is not null;
    }
}
