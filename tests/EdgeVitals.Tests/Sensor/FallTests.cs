using EdgeVitals.Core;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Postures;
using EdgeVitals.Devices.Poses;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Sensor;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Doctor;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Sensor;

/// <summary>Falls and bed exits in the whole daemon, and their settings.</summary>
public sealed class FallTests
{
    private static readonly Scene Falls = Scenes.Apply(
        "falls",
        new Scene
        {
            Width = 272,
            Height = 352,
            FramesPerSecond = 10,
        }
    );

    private static string Outline =>
        $"beds.0.outline=[{string.Join(", ", Scenes.Outline(Falls, Falls.People[0]).Select(corner => $"[{corner.X}, {corner.Y}]"))}]";

    [Fact]
    [Trait("Category", "Process")]
    public async Task BedExit_SetForTheStay_OutlastsARestart_AndEndsWithTheStay()
    {
        using var state = new TempFolder();
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber nurse = await Subscriber.ConnectedAsync(broker.Port);
        string[] settings = [$"mqtt.url={broker.Url}", "mqtt.commands=true", Outline];
        await using (SimulatedDaemon first = await SimulatedDaemon.StartAsync(Falls, state, settings))
        {
            await first.ConnectedAsync();
            await nurse.FirstAsync<InfoPayload>("info", info => info.Beds is [{ BedExit: "off", HasOutline: true }]);
            Assert.True((await nurse.CommandAsync("""{"id":"1","command":"set_limits","bed_exit":"on"}""")).Ok);
        }

        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(Falls, state, settings);
        await daemon.ConnectedAsync();
        for (int second = 1; second <= 70; second++)
        {
            // The model runs in real time beside a clock that does not, so each second leaves it room for its looks.
            await daemon.RunToAsync(second);
            await Wait.UntilAsync(() => daemon.Get<BackgroundPoseFinder>().IsIdle, "the look");
        }

        await nurse.FirstAsync<EventPayload>("events", raised => raised.Cause == AlarmCause.OnFloor);
        Assert.Contains(nurse.On<EventPayload>("events"), raised => raised.Cause == AlarmCause.LeftBed);
        Assert.Equal(Posture.Lying, daemon.Readings.ElementAt(30).Posture);
        Assert.Equal(Posture.OnFloor, daemon.Readings.Last().Posture);

        Assert.True((await nurse.CommandAsync("""{"id":"2","command":"discharge"}""")).Ok);
        await Wait.UntilAsync(
            () => nurse.On<InfoPayload>("info")[^1].Beds[0].BedExit == "off",
            "the bed's own setting"
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Health_WithoutTheModel_WarnsIfABedHasAnOutline(bool hasOutline)
    {
        using var state = new TempFolder();
        using var missing = new BackgroundPoseFinder(new MoveNetFinder(state.PathOf("pose.onnx")));
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            Falls,
            state,
            hasOutline ? [Outline] : [],
            poses: missing
        );

        await daemon.RunToAsync(2);

        Assert.Equal(hasOutline, daemon.Get<HealthWarnings>().Current.Contains(HealthWarning.NoPoseModel));
        Assert.All(daemon.Readings, reading => Assert.Equal(Posture.Unknown, reading.Posture));
    }

    [Fact]
    public void Doctor_NamesAMissingModel_AndAnExitAlarmWithoutAnOutline()
    {
        static string Said(string? fault, params string[] settings) =>
            string.Join('\n', FallChecks.Of(SensorSettingsLoader.Parse("", settings).Beds.Items, fault));

        Assert.Matches("^ok +falls", Said(null, Outline));
        Assert.Matches("^FAIL +falls .*motion alone: it is missing", Said("it is missing", Outline));
        Assert.Matches("^-- +falls", Said("it is missing"));
        Assert.Matches("^FAIL +falls .*only with an outline", Said(null, "beds.0.bed_exit=on"));
    }

    [Theory]
    [InlineData("on", "12:00", true)]
    [InlineData("off", null, false)]
    [InlineData("21:00-07:00", "21:00", true)]
    [InlineData("21:00-07:00", "03:00", true)]
    [InlineData("21:00-07:00", "07:00", false)]
    [InlineData("'9:30 - 24:00'", "23:59", true)]
    [InlineData("'9:30 - 24:00'", "09:29", false)]
    [InlineData("13:00-14:00", null, true)]
    public void BedExit_IsOnInItsHours_AndWhenTheTimeIsNotKnown(string setting, string? time, bool isOn)
    {
        BedExit exit = SensorSettingsLoader.Parse($"beds:\n  - bed_exit: {setting}\n", []).Beds.Items[0].BedExit;

        Assert.Equal(isOn, exit.IsOnAt(time is null ? null : TimeOnly.ParseExact(time, "HH:mm")));
    }

    [Theory]
    [InlineData("night")]
    [InlineData("21:00")]
    [InlineData("21:00-25:00")]
    [InlineData("07:00-07:00")]
    public void BedExit_ThatIsNoHours_IsRefused(string setting) =>
        Assert.Contains(
            "bed_exit must be off, on, or two different times",
            Assert.Throws<InputException>(() => SensorSettingsLoader.Parse("", [$"beds.0.bed_exit={setting}"])).Message,
            StringComparison.Ordinal
        );
}
