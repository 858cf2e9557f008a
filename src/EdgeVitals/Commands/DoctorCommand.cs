using System.CommandLine;
using EdgeVitals.Devices.Cameras;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Cameras;
using EdgeVitals.Sensor.Doctor;

namespace EdgeVitals.Commands;

[CliCommand(70)]
internal sealed class DoctorCommand : Command
{
    // A first pulse takes up to 9 s.
    private const double DefaultSeconds = 15;

    private readonly Option<double?> _seconds = Flags.Number(
        "--seconds",
        "SECONDS",
        $"How long to watch the camera. Default: {DefaultSeconds}.",
        3,
        600
    );
    private readonly SettingsOptions _settings;

    public DoctorCommand()
        : base(
            "doctor",
            "Check the settings, camera, light, oximeter, broker, "
                + "clock and processor, and say what to do. Stop the service first."
        )
    {
        _settings = new SettingsOptions(this);
        Options.Add(_seconds);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Settings settings = _settings.LoadForBox(parsed);
        CameraOptions camera = settings.Camera.ToCameraOptions();
        SimulatedWard? simulated = settings.Camera.IsSimulated ? new SimulatedWard(settings) : null;
        double seconds = parsed.GetValue(_seconds) ?? DefaultSeconds;
        int failed = 0;
        void Show(params IEnumerable<Finding> findings)
        {
            foreach (Finding finding in findings)
            {
                Console.WriteLine(finding);
                failed += finding.Outcome == Outcome.Failed ? 1 : 0;
            }
        }

        await Console.Error.WriteLineAsync(
            $"Watching the camera for {seconds} s once its exposure has settled. Someone should lie still in each bed."
        );
        Show(BoxChecks.Settings(settings));
        Show(PictureChecks.Watch(settings, camera, simulated, seconds));
        Show(BoxChecks.Temperature(CpuTemperature.Celsius()));
        Show(BoxChecks.Oximeter(settings, simulated, cancellation));
        using var time = new KnownTime(settings.StateDir, TimeProvider.System);
        Show(await BoxChecks.BrokerAsync(settings, time, cancellation));
        Show(
            BoxChecks.Clock(
                DateTimeOffset.UtcNow,
                KnownTime.IsSystemClockSynchronised(),
                time.IsClockBehind ? time.Now : null
            )
        );
        Console.WriteLine(
            failed switch
            {
                0 => "No check failed.",
                1 => "1 check failed.",
                _ => $"{failed} checks failed.",
            }
        );
        return failed == 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
