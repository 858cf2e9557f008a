using System.Runtime.InteropServices;
using EdgeVitals.Devices.Oximeters;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Sensor.Cameras;
using EdgeVitals.Sensor.Commands;
using EdgeVitals.Sensor.Publishing;

namespace EdgeVitals.Sensor.Doctor;

/// <summary>Judges everything but the picture.</summary>
internal static class BoxChecks
{
    // A Raspberry Pi starts to throttle here.
    private const double HotCelsius = 80;

    public static Finding Settings(Settings settings) => Finding.Pass(
        "settings",
        $"sensor {settings.SensorId}, beds: {(settings.Beds.Auto ? "auto" : string.Join(", ", settings.Beds.Items.Select(bed => bed.Id)))}");

    public static async Task<Finding> BrokerAsync(Settings settings, CancellationToken cancellation) =>
        settings.Mqtt.Url is not { } url ? Finding.Pass("broker", $"the embedded one, on {settings.Mqtt.Listen}; set mqtt.url to publish to the ward's")
        : await BrokerProbe.CheckAsync(settings, cancellation) is { } cause
            ? Finding.Of("broker", cause.TrimEnd('.'), "Check the mqtt settings and the network.")
        : Finding.Pass("broker", $"{url} accepts this sensor");

    public static Finding Oximeter(Settings settings, SimulatedWard? simulated, CancellationToken cancellation)
    {
        if (settings.Oximeter is not { } clip)
        {
            return Finding.Skip("oximeter", "none is configured");
        }

        if (simulated is null && IsDaemonRunning(settings))
        {
            return Finding.Fail(
                "oximeter", "the daemon is reading it, and a check would reset it. Stop the service first: `systemctl stop edgevitals`.");
        }

        Oximeter oximeter = simulated?.Clip(TimeProvider.System) ?? new Oximeter(Devices.Oximeters.Oximeter.OnBus(clip.Bus), clip.SwapLeds);
        OximeterVerdict verdict = OximeterProbe.Check(oximeter, TimeProvider.System, cancellation);
        return new Finding("oximeter", verdict.Passed ? Outcome.Passed : Outcome.Failed, verdict.Message);
    }

    /// <param name="synchronised">Null where the kernel does not tell.</param>
    public static Finding Clock(DateTimeOffset now, bool? synchronised) => synchronised switch
    {
        true => Finding.Pass("clock", $"{now:u}, synchronised"),
        false => Finding.Of(
            "clock", $"{now:u}, not synchronised", "Rates are unaffected, but events may carry a wrong time: set up NTP (`timedatectl`)."),
        _ => Finding.Skip("clock", $"{now:u}; the system does not tell whether that is synchronised"),
    };

    public static Finding Temperature(double? celsius) => celsius is null
        ? Finding.Skip("temperature", "this machine has no sensor")
        : Finding.Of("temperature", $"{celsius:0} C", celsius >= HotCelsius
            ? "The processor slows down at this heat: add a heat sink or ventilation."
            : null);

    /// <summary>The kernel's own view, which every time service keeps up to date. A zeroed request changes nothing.</summary>
    public static bool? IsClockSynchronised()
    {
        const int unsynchronised = 5;
        return AdjustTime(new long[64]) is >= 0 and var state ? state != unsynchronised : null;
    }

    private static bool IsDaemonRunning(Settings settings)
    {
        using ControlClient? daemon = ControlClient.Connect(settings.StateDir);
        return daemon is not null;
    }

    [DllImport("libc", EntryPoint = "adjtimex")]
    private static extern int AdjustTime([In, Out] long[] request);
}
