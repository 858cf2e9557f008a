using EdgeVitals.Core.Beds;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Tests.Rig;
using EdgeVitals.Tests.Sensor.Outbox;
using EdgeVitals.Tests.Station;

namespace EdgeVitals.Tests.Sensor;

/// <summary>Boxes that were copied from another's card, or that wake without a clock.</summary>
[Trait("Category", "Process")]
public sealed class ClonedBoxTests : IAsyncLifetime, IDisposable
{
    private readonly TempFolder _state = new();
    private readonly Mosquitto _broker = new();

    private string[] Settings => [$"mqtt.url={_broker.Url}", "mqtt.commands=true", "mqtt.fhir=true"];

    public Task InitializeAsync() => _broker.StartAsync();

    [Fact]
    public async Task State_UnderANewSensorId_IsSetAsideWhole_AndWorksAgainWhenPutBack()
    {
        using Subscriber nurse = await Subscriber.ConnectedAsync(_broker.Port);
        await CommandAndStopAsync(nurse, """{"id":"1","command":"admit","patient":"4711"}""");
        await using (
            SimulatedDaemon copy = await SimulatedDaemon.StartAsync(
                SimulatedDaemon.Room(),
                _state,
                [.. Settings, "sensor_id=ward3-b"]
            )
        )
        {
            await copy.RunToAsync(60);
            await nurse.FirstAsync<TrendPayload>("trend", trend => trend.Sensor == "ward3-b");
            Assert.Equal(1, copy.Log.Count("belongs to sensor ward3-a, and this is ward3-b"));
            Assert.Contains(HealthWarning.StateSetAside, copy.Get<HealthMonitor>().Snapshot().Warnings);
        }

        Assert.DoesNotContain(nurse.All, message =>
            message.Topic.Contains("ward3-b", StringComparison.Ordinal)
            && message.Payload.Contains("Patient/4711", StringComparison.Ordinal)
        );
        File.Move(
            Assert.Single(Directory.GetFiles(_state.Path, "*.other-sensor-*")),
            _state.PathOf(OutboxFile.Name),
            overwrite: true
        );
        await using SimulatedDaemon first = await SimulatedDaemon.StartAsync(SimulatedDaemon.Room(), _state, Settings);
        Assert.Contains("4711", first.Get<DurableOutbox>().StateAtStart["beds/main/stay"], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("DELETE FROM messages")]
    public async Task ReleasedState_ThatNamesAnotherSensor_IsSetAside(string change)
    {
        using TempFolder state = StoredFormatTests.Fixture(change);
        await using SimulatedDaemon copy = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            state,
            ["sensor_id=ward3-b"]
        );
        Assert.Empty(copy.Get<DurableOutbox>().StateAtStart);
    }

    [Fact]
    public async Task Pause_OnABoxThatWakesBehindTheLastTimeKnown_DoesNotStartAgain()
    {
        using Subscriber nurse = await Subscriber.ConnectedAsync(_broker.Port);
        await CommandAndStopAsync(nurse, """{"id":"1","command":"pause","seconds":600}""");
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            _state,
            Settings,
            wallStep: DateTimeOffset.UnixEpoch - SimulatedClock.Start
        );
        await daemon.RunToAsync(10);
        Assert.DoesNotContain(daemon.Readings, reading => reading.Pulse.Status == VitalStatus.Paused);
        Assert.Equal([HealthWarning.ClockBehind], daemon.Get<HealthMonitor>().Snapshot().Warnings);
        Assert.Equal(1, daemon.Log.Count("clock is behind"));
        Assert.True(File.Exists(_state.PathOf(KnownTime.FileName)));
    }

    [Fact]
    public async Task TwoSensors_WithOneId_BothSaySo_AndTheStationShowsNeither()
    {
        using var otherState = new TempFolder();
        await using TestStation station = await TestStation.StartAsync(_broker);
        string[] settings =
        [
            .. Settings,
            "camera.source=simulated",
            "camera.width=160",
            "camera.height=120",
            "camera.fps=10",
        ];
        using Running one = new(Running.Daemon(_state, settings)),
            other = new(Running.Daemon(otherState, settings));
        await one.LineAsync("two sensors have the same sensor_id");
        await other.LineAsync("two sensors have the same sensor_id");
        await Wait.UntilAsync(
            () => station.Board.Find("ward3-a", "main") is { Clash: true, Pulse: null },
            "the station to see the clash"
        );
        Assert.Contains(
            "id_clash",
            await station.Http.GetStringAsync(new Uri("api/v1/beds", UriKind.Relative)),
            StringComparison.Ordinal
        );
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        _broker.Dispose();
        _state.Dispose();
    }

    private async Task CommandAndStopAsync(Subscriber nurse, string command)
    {
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(SimulatedDaemon.Room(), _state, Settings);
        await daemon.ConnectedAsync();
        await daemon.RunToAsync(1);
        Assert.True((await nurse.CommandAsync(command)).Ok);
    }
}
