using EdgeVitals.Core.Alarms;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Records;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Station;

/// <summary>
/// What goes missing between a real sensor and the station, through Mosquitto with the shipped settings.
/// </summary>
[Trait("Category", "Process")]
public sealed class LossTests : IDisposable
{
    private const int Room = 30;

    private readonly Mosquitto _broker = new();
    private readonly TempFolder _sensorState = new();
    private readonly TempFolder _stationState = new();

    [Fact]
    [Trait("Category", "Slow")]
    public Task Events_OfWhichABrokerThatForgotTheSessionQueuedNone_ReachTheHistoryAllTheSame() =>
        AssertEventsArriveAsync(async ward =>
        {
            _broker.Kill();
            await _broker.StartAsync();
            ward.All.Clear();
            await ward.ConnectAsync();
            await ward.FirstAsync("vitals");
        });

    [Fact]
    public Task Events_ThatAQueueFullOfTrendsHadNoRoomFor_ReachTheHistoryAllTheSame() =>
        AssertEventsArriveAsync(async ward =>
        {
            for (int minute = 0; minute < 3 * Room; minute++)
            {
                await ward.PublishAsync(
                    SamplePayloads.Topic("main", "trend"),
                    SamplePayloads.Trend(DateTimeOffset.UtcNow.AddMinutes(-minute))
                );
            }
        });

    [Theory]
    [InlineData(0)]
    [InlineData(8192)]
    public async Task Sensor_WhoseDatabaseIsEmptiedOrDamaged_Sounds_AndGetsItsChildBackOnANursesWord(int length)
    {
        await _broker.StartAsync(_broker.SavingLines);
        await using TestStation station = await StartStationAsync();
        BedRow Bed() => station.Board.Find("ward3-a", "main")!;
        Task<(int, string)> PostAsync(
            string route,
            string? command = null,
            string? patient = null,
            string? profile = null
        ) =>
            station.PostAsync(
                route,
                new
                {
                    sensor = "ward3-a",
                    bed = "main",
                    stay = Bed().Setup!.Stay,
                    command,
                    patient,
                    profile,
                }
            );
        await using (SimulatedDaemon first = await StartSensorAsync(station, pulseBpm: 170))
        {
            Assert.Equal((200, "done"), await PostAsync("command", "admit", patient: "4711"));
            Assert.Equal((200, "done"), await PostAsync("command", "set_limits", profile: "child"));
            await first.RunToAsync(20);
            await Wait.UntilAsync(
                () => station.Board.Health.Events > 0 && Bed().Alarms.Any(alarm => alarm.IsHighAndUnanswered()),
                "the alarm"
            );
        }

        File.WriteAllText(_sensorState.PathOf(OutboxFile.Name), new string('x', length));
        await using SimulatedDaemon second = await StartSensorAsync(station, pulseBpm: 90);
        await Wait.UntilAsync(() => Bed().LostSetup is not null, "the loss");
        Assert.Equal(1, second.Get<DurableOutbox>().File.DamagedFiles);
        Assert.Contains(HealthWarning.StateLost, second.Get<HealthWarnings>().Current);
        Assert.True(
            Bed()
                is {
                    Setup: { Profile: "adult", Admitted: false },
                    Alarms: [{ Alarm: "pulse_high", State: "active" }, ..]
                }
        );

        Assert.Equal((409, "type the patient's reference"), await PostAsync("put-back"));
        Assert.Equal((200, "done"), await PostAsync("put-back", patient: "4711"));
        Assert.True(
            Bed() is { LostSetup: null, Setup: { Profile: "child", Admitted: true }, Alarms: [{ State: "active" }, ..] }
        );
        Assert.Equal(AlarmLimits.Of(Profile.Child), Bed().Setup!.Limits);
        Assert.Matches(
            $"pulse_high.*{LogEntry.StateLost}.*{LogEntry.StayResumed}",
            await station.Http.GetStringAsync("api/v1/beds/ward3-a/main/history")
        );
    }

    [Fact]
    public async Task Pause_ThatAFrozenSensorGetsToLate_IsNotKnownYet_AndIsThenRefused()
    {
        await _broker.StartAsync(_broker.SavingLines);
        await using TestStation station = await StartStationAsync();
        using var sensor = new Running(
            Running.Daemon(_sensorState, "camera.source=simulated", $"mqtt.url={_broker.Url}", "mqtt.commands=true")
        );
        await Wait.UntilAsync(() => station.Board.Beds() is [{ Pulse: not null, Setup: not null }], "a reading");
        string? stay = station.Board.Beds()[0].Setup!.Stay;

        sensor.Signal("STOP");
        await Wait.UntilAsync(
            () => File.ReadAllText($"/proc/{sensor.Id}/stat").Contains(") T ", StringComparison.Ordinal),
            "the freeze"
        );
        Assert.Equal(
            (504, "the sensor has not answered"),
            await station.PostAsync(
                "command",
                new
                {
                    sensor = "ward3-a",
                    bed = "main",
                    stay,
                    command = "pause",
                    seconds = 600,
                }
            )
        );
        sensor.Signal("CONT");

        await sensor.LineAsync("pause: the command reached the sensor too late");
        await Wait.UntilAsync(
            () => station.Board.Since(null, 0).Log.Any(entry => entry.What == LogEntry.NotDone),
            "the log"
        );
        Assert.Null(station.Board.Beds()[0].Setup!.PausedUntil);
    }

    public void Dispose()
    {
        _broker.Dispose();
        _sensorState.Dispose();
        _stationState.Dispose();
    }

    /// <param name="upset">What befalls the broker while the station is away.</param>
    private async Task AssertEventsArriveAsync(Func<Subscriber, Task> upset)
    {
        await _broker.StartAsync([
            .. _broker.SavingLines.Where(line => !line.StartsWith("max_queued", StringComparison.Ordinal)),
            $"max_queued_messages {Room}",
        ]);
        using Subscriber ward = await Subscriber.ConnectedAsync(_broker.Port);
        using var sensor = new Running(
            Running.Daemon(
                _sensorState,
                "camera.source=simulated",
                $"mqtt.url={_broker.Url}",
                "mqtt.commands=true",
                "alarms.delay_seconds=1"
            )
        );
        await using (TestStation before = await StartStationAsync())
        {
            await Wait.UntilAsync(() => before.Board.Beds() is [{ Pulse: not null }], "a reading");
        }

        await upset(ward);
        await ward.CommandAsync(
            """{"id":"1","command":"set_limits","limits":{"pulse_high":{"medium":"off","high":55}}}"""
        );
        await ward.FirstAsync("events");
        await ward.CommandAsync("""{"id":"2","command":"discharge"}""");
        await ward.FirstAsync<EventPayload>("events", one => one.State == AlarmState.Cleared);

        await using TestStation station = await StartStationAsync();
        await Wait.UntilAsync(() => station.Board.Health.Events == ward.On("events").Count(), "every event");
        Assert.Equal(0, station.Board.Health.EventsLost);
    }

    private Task<TestStation> StartStationAsync() => TestStation.StartAsync(_broker, $"state_dir={_stationState.Path}");

    private async Task<SimulatedDaemon> StartSensorAsync(TestStation station, double pulseBpm)
    {
        SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(_ => pulseBpm),
            _sensorState,
            [$"mqtt.url={_broker.Url}", "mqtt.commands=true", "alarms.delay_seconds=1"]
        );
        await daemon.ConnectedAsync();
        await daemon.RunToAsync(1);
        await Wait.UntilAsync(
            () => station.Board.Beds() is [{ Offline: false, Pulse.Bpm: null, Setup: not null }],
            "a first reading"
        );
        return daemon;
    }
}
