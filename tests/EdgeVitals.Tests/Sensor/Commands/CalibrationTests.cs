using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Core.Oximetry;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Publishing;
using EdgeVitals.Tests.Rig;
using Xunit.Abstractions;

namespace EdgeVitals.Tests.Sensor.Commands;

/// <summary>The real driver over the simulated chip, and the real command against a daemon in simulated time.</summary>
public sealed class CalibrationTests(ITestOutputHelper output) : IDisposable
{
    private readonly TempFolder _state = new();

    /// <summary>
    /// The pulse is faint, coloured light changes its colour, and half of the face lies under a dressing.
    /// </summary>
    private static Scene HardRoom =>
        Scenes.Everyone(SimulatedDaemon.Room() with { Light = _ => new Rgb(1, 0.55f, 0.4f) }, person =>
            person with
            {
                PulseSize = 0.00055,
                CoveredShare = 0.5,
                PulseColour = new Rgb(1, 0.5f, 0.2f),
            }
        );

    [Fact]
    [Trait("Category", "Process")]
    public async Task Calibrate_ThroughTheRunningDaemon_Passes_AndWhatIsLearntOutlastsRestartAndClip_UntilItIsReset()
    {
        await using (SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(HardRoom, _state, [], finger: _ => 72))
        {
            using Running technician = await CalibrateAsync(daemon);
            output.WriteLine(technician.Everything);
            Assert.Equal(0, await technician.ExitAsync());
            Assert.StartsWith("PASS: camera and oximeter agreed", technician.Output.First(), StringComparison.Ordinal);
            Assert.NotNull(daemon.Get<Ward>().Learnt("main"));
        }

        double taught = await CoverageAsync(reset: true),
            untaught = await CoverageAsync(reset: false);
        output.WriteLine($"Coverage {taught:0.00} with what was learnt, {untaught:0.00} without");
        Assert.True(taught >= untaught + 0.15);
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Clip_OnAnotherPerson_FailsCalibration_TeachesNothing_AndIsReported()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber nurse = await Subscriber.ConnectedAsync(broker.Port);
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            _state,
            [$"mqtt.url={broker.Url}"],
            finger: _ => 95
        );
        using Running technician = await CalibrateAsync(daemon, "--json");

        Assert.Equal(1, await technician.ExitAsync());
        Assert.True(Schemas.Allows("reply", technician.Output.First()));
        Assert.Contains(
            "clip is on this bed's patient",
            technician.Output.First().Replace("\\u0027", "'", StringComparison.Ordinal),
            StringComparison.Ordinal
        );
        Assert.Null(daemon.Get<Ward>().Learnt("main"));
        AgreementPayload agreement = await nurse.FirstAsync<AgreementPayload>("agreement", figures =>
            figures.Disagreeing
        );
        Assert.InRange(agreement.Bias!.Value, -25, -21);
        Assert.Equal(1, daemon.Log.Count("Warning: main: camera and oximeter have disagreed"));
        Assert.All(daemon.Readings.Where(reading => reading.Pulse.Bpm is not null), reading =>
            Assert.InRange(reading.Pulse.Bpm!.Value, 67, 77)
        );
    }

    [Fact]
    public async Task Calibrate_ByMqttWithNoFingerInTheClip_FailsWithThatReason_WhileTheCameraGoesOn()
    {
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            _state,
            ["mqtt.commands=true"],
            finger: _ => null
        );
        using Subscriber station = await Subscriber.ConnectedAsync(daemon.Get<EmbeddedBroker>().Address.Port);
        await daemon.ConnectedAsync();
        await station.PublishAsync(
            Subscriber.Sensor + "beds/main/command",
            """{"id":"c","command":"calibrate","seconds":30}"""
        );
        await station.CommandAsync("""{"id":"r","command":"resume"}""");
        await daemon.RunToAsync(30);

        CalibrationResult result = (
            await station.FirstAsync<ReplyPayload>("reply", reply => reply.Id == "c")
        ).Calibration!;
        Assert.Equal(
            (false, "the oximeter gave a rate in only 0 of 30 seconds: put the clip on the patient's finger"),
            (result.Passed, result.Reason)
        );
        Assert.Equal(
            (VitalStatus.Ok, OximeterStatus.NoFinger),
            (daemon.Readings.Last().Pulse.Status, daemon.Readings.Last().Oximeter!.Status)
        );
    }

    [Fact]
    [Trait("Category", "Process")]
    public async Task Calibrate_WithNoDaemon_RefusesABedWithoutAnOximeter_AndResetsByItself()
    {
        string[] calibrate =
        [
            "calibrate",
            "--config",
            "/dev/null",
            "--set",
            $"state_dir={_state.Path}",
            "--set",
            "camera.source=simulated",
        ];
        (await App.RunAsync(calibrate)).AssertRefused("has no oximeter");
        Assert.Equal(
            new AppResult(0, "main: what was learnt is forgotten\n", ""),
            await App.RunAsync([.. calibrate, "--reset"])
        );
    }

    public void Dispose() => _state.Dispose();

    private Running Calibrate(params string[] flags) =>
        new(
            App.StartInfo([
                "calibrate",
                "--config",
                "/dev/null",
                "--set",
                $"state_dir={_state.Path}",
                "--set",
                "oximeter={}",
                .. flags,
            ])
        );

    private async Task<Running> CalibrateAsync(SimulatedDaemon daemon, params string[] flags)
    {
        Running technician = Calibrate(flags);
        await technician.LineAsync("through the running daemon");
        await daemon.Log.UntilAsync("calibrate: begun");
        await daemon.RunToAsync(120);
        await technician.ExitAsync();
        return technician;
    }

    /// <summary>Of a daemon that has no oximeter, on other pixels than those that were learnt from.</summary>
    private async Task<double> CoverageAsync(bool reset)
    {
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(HardRoom with { Seed = 2 }, _state, []);
        await daemon.RunToAsync(60);
        if (reset)
        {
            using Running technician = Calibrate("--reset");
            Assert.Equal(0, await technician.ExitAsync());
        }

        return daemon.Readings.Count(reading => Math.Abs((reading.Pulse.Bpm ?? 0) - 72) <= 5) / 60.0;
    }
}
