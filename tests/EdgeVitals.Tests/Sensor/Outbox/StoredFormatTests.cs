using EdgeVitals.Core.Beds;
using EdgeVitals.Core.Imaging;
using EdgeVitals.Messages;
using EdgeVitals.Sensor.Outbox;
using EdgeVitals.Tests.Rig;
using Microsoft.Data.Sqlite;

namespace EdgeVitals.Tests.Sensor.Outbox;

public class StoredFormatTests
{
    [Fact]
    [Trait("Category", "Process")]
    public async Task Version1_Opened_GivesBackItsEventAlarmPatientPauseCommandsAndProfile()
    {
        using TempFolder state = Fixture("");
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber nurse = await Subscriber.ConnectedAsync(broker.Port);
        string[] settings = [$"mqtt.url={broker.Url}", "mqtt.commands=true", "mqtt.fhir=true"];
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(SimulatedDaemon.Room(), state, settings);
        await daemon.RunToAsync(5);

        Assert.Equal(3, daemon.Readings.Count(reading => reading.Pulse.Status == VitalStatus.Paused));
        Assert.Equal(new Rgb(0.4f, 1, 0.7f), daemon.Get<Ward>().Learnt("main")?.Signature);
        Assert.Equal("e-41", (await nurse.FirstAsync<EventPayload>("events")).Id);
        Assert.Equal("e-41", Assert.Single((await nurse.FirstAsync<AlarmsPayload>("alarms")).Alarms).Id);
        Assert.True((await nurse.CommandAsync("""{"id":"7","command":"pause","seconds":600}""")).Repeat);
        await nurse.CommandAsync("""{"id":"8","command":"discharge"}""");
        await nurse.FirstAsync<EventPayload>("events", transition => transition.Seq == 42);
        Assert.Contains("Patient/4711", (await nurse.FirstAsync("fhir")).Payload, StringComparison.Ordinal);
        Assert.Null(daemon.Get<Ward>().Learnt("main"));
    }

    [Theory]
    [InlineData("""UPDATE state SET value = replace(value, '"version":1', '"version":2')""")]
    [InlineData(
        """UPDATE state SET value = '{"version":1,"red":1,"green":1,"blue":1,"cell_gains":[-1],"patient":5}'"""
    )]
    public async Task Values_NewerOrDamaged_AreReportedAndIgnored(string change)
    {
        using TempFolder state = Fixture(change);
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(SimulatedDaemon.Room(), state, []);
        await daemon.RunToAsync(1);
        Assert.Equal((4, 1), (daemon.Log.Count("Error: The stored beds/main/"), daemon.Readings.Count));
    }

    internal static TempFolder Fixture(string change)
    {
        var state = new TempFolder();
        using var database = new SqliteConnection($"Data Source={state.PathOf(OutboxFile.Name)};Pooling=False");
        database.Open();
        using var script = new SqliteCommand(
            File.ReadAllText(Path.Combine(Repository.Root, "tests/EdgeVitals.Tests/Sensor/Outbox/state-v1.sql"))
                + change,
            database
        );
        script.ExecuteNonQuery();
        return state;
    }
}
