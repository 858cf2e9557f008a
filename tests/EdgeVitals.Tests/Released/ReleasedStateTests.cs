using System.Runtime.InteropServices;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Core.Beds;
using EdgeVitals.Faces.Patients;
using EdgeVitals.Faces.Reading;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Messages;
using EdgeVitals.Sensor;
using EdgeVitals.Station.Accounts;
using EdgeVitals.Station.Escalation;
using EdgeVitals.Tests.Rig;
using EdgeVitals.Tests.Station;
using EdgeVitals.Tools.Provisioning;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Time.Testing;

namespace EdgeVitals.Tests.Released;

/// <summary>
/// What version 0.2.0 wrote still opens whole; README.md beside this says what that is. Every test sets its own clock,
/// so no pause, face or certificate runs out.
/// </summary>
public sealed class ReleasedStateTests : IDisposable
{
    private static readonly string Stored = Path.Combine(Repository.Released("0.2.0"), "stored");
    private static readonly DateTimeOffset JustAfter = new(2026, 12, 24, 22, 20, 0, TimeSpan.Zero);

    private readonly TempFolder _state = new();

    [Fact]
    [Trait("Category", "Process")]
    public async Task SensorDatabase_Opened_GivesBackItsMessagesAlarmsStaysAndCommands()
    {
        List<(string, string)> unsent = Query(
            Copy("edgevitals.db"),
            "SELECT topic, payload FROM messages ORDER BY seq",
            row => (row.GetString(0), row.GetString(1))
        );
        Assert.Equal(7, unsent.Count);
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber nurse = await Subscriber.ConnectedAsync(broker.Port);
        string[] settings =
        [
            $"mqtt.url={broker.Url}",
            "mqtt.commands=true",
            "mqtt.fhir=true",
            "beds=[{id: bed-12}, {id: bed-13}]",
        ];
        await using SimulatedDaemon daemon = await SimulatedDaemon.StartAsync(
            SimulatedDaemon.Room(),
            _state,
            settings,
            wallStep: JustAfter - SimulatedClock.Start
        );
        await daemon.RunToAsync(2);

        await nurse.FirstAsync("fhir", message => (message.Topic, message.Payload) == unsent[^1]);
        Assert.Equal(
            unsent,
            nurse
                .All.Where(message => message.Leaf is "events" or "trend" or "fhir")
                .Select(message => (message.Topic, message.Payload))
        );

        AlarmsPayload standing = await nurse.FirstAsync<AlarmsPayload>("alarms", bed => bed.Alarms.Count > 0);
        Assert.Equal(
            [
                ("754e02cc-d795-4879-89a9-076c178df78d", AlarmName.BreathingLow, AlarmState.Active),
                ("4b662007-dd60-439b-bc86-cd4c2d26681c", AlarmName.PulseLow, AlarmState.Acknowledged),
            ],
            standing.Alarms.Select(alarm => (alarm.Id, alarm.Alarm, alarm.State))
        );

        IReadOnlyList<BedInfo> beds = (await nurse.FirstAsync<InfoPayload>("info")).Beds;
        Assert.True(
            beds[0]
                is {
                    Stay: "4a7341c137",
                    Admitted: true,
                    PatientLimits: true,
                    Profile: Profile.Child,
                    NoBreathingSeconds: 45,
                    Limits.PulseLow: { Medium: 110, High: 100 },
                    Limits.BreathingLow: { Medium: 22, High: 20 }
                },
            $"{beds[0]}"
        );
        Assert.True(beds[1] is { Stay: "18164d67aa", Admitted: true, PatientLimits: false }, $"{beds[1]}");
        Assert.Equal(JustAfter.AddSeconds(3530), beds[1].PausedUntil!.Value, TimeSpan.FromSeconds(2));
        Assert.Equal(VitalStatus.Paused, daemon.Readings.Last(reading => reading.Bed == "bed-13").Pulse.Status);
        Assert.True(daemon.Get<Ward>().Memory("bed-13") is { IsPatientExpected: true, HasBreathed: true });
        Assert.True((await nurse.CommandAsync("""{"id":"1","command":"admit","patient":"4712"}""", "bed-13")).Repeat);

        // Only a new observation shows whom the bed holds, and only a new event where its count stood.
        await daemon.RunToAsync(30);
        await nurse.CommandAsync("""{"id":"new","command":"discharge"}""", "bed-12");
        Received observation = await nurse.FirstAsync("fhir", message =>
            !unsent.Contains((message.Topic, message.Payload))
        );
        Assert.Contains("Patient/4711", observation.Payload, StringComparison.Ordinal);
        Assert.Equal(4, (await nurse.FirstAsync<EventPayload>("events", one => one.Time > JustAfter)).Seq);
        Assert.Equal(0, daemon.Log.Count("Error:"));
    }

    [Fact]
    public void StationDatabase_Opened_GivesBackItsBedsAlarmsEscalationsAndHistory()
    {
        using var station = new StoredBoard();
        station.Time.SetUtcNow(JustAfter);
        station.Restart(path => File.Copy(Path.Combine(Stored, "station.db"), path, overwrite: true));

        Assert.True(
            station.Board.Find("ward3-a", "bed-12")
                is {
                    Setup: { Profile: "child", NoBreathingSeconds: 45, Admitted: true },
                    Alarms: [{ Alarm: "pulse_low", Value: 72.1 }, { Alarm: "breathing_low", Value: 14.6 }]
                }
        );
        Assert.True(
            station.Board.Find("ward3-a", "bed-13") is { Setup: { Profile: "adult", Admitted: true }, Alarms: [] }
        );
        Assert.Equal(
            [StepProgress.Told, StepProgress.Told],
            station.Store.Load<Incident>(Incident.KeyPrefix).Select(incident => incident.Steps[0])
        );
        foreach (string bed in (string[])["bed-12", "bed-13"])
        {
            JsonObject then = JsonNode
                .Parse(File.ReadAllText(Path.Combine(Stored, "history", $"{bed}.json")))!
                .AsObject();

            // The end of a history is the time at which it was asked for.
            then.Remove("to");
            AssertHolds(then, JsonNode.Parse(Json.Serialize(station.History(bed))));
        }

        Assert.Equal(2, station.Store.Minutes("ward3-a", "bed-12", JustAfter.AddHours(-1), JustAfter).Count());
        Assert.Equal((null, null), (station.Store.Problem, station.Store.SetAsideAs));
    }

    [Fact]
    public void Accounts_Opened_TakeTheirOwnPasswordsOnly()
    {
        Copy("accounts.json");
        IReadOnlyList<Account> accounts = new AccountFile(new Settings { StateDir = _state.Path }).Read();
        Assert.Equal(["Anna Berg", "Jörg"], accounts.Select(account => account.Name));
        Assert.True(accounts[0].Has("night shift 1"));
        Assert.True(accounts[1].Has("früh & spät 2"));
        Assert.False(accounts[1].Has("night shift 1"));
    }

    [Fact]
    public void Gallery_Opened_NamesItsFaceWithItsFile_UntilItExpires()
    {
        byte[] bytes = Assert.Single(Query(Copy("faces.db"), "SELECT print FROM patients", row => (byte[])row[0]));
        var print = new FacePrint([.. MemoryMarshal.Cast<byte, float>(bytes)]);
        var time = new FakeTimeProvider(JustAfter.AddDays(29));
        var gallery = new Gallery(new Settings { StateDir = _state.Path }, time);
        var today = new ExaminationRecord { Time = time.GetUtcNow(), Source = ExaminationSource.Photograph };
        ExaminationPayload Examine() =>
            Assert.Single(gallery.NameAndFile([today], faces => [Recognition.OfPicture(print, faces)]));

        ExaminationPayload named = Examine();
        Assert.Equal(("4711", 0), (named.Patient, named.Distance));
        Assert.True(
            named.Earlier is [{ Age: 16, Seconds: 14, Pulse.Bpm: 72.5 }, { Age: 16, Smiling: false, Pulse: null }]
        );
        time.Advance(TimeSpan.FromDays(1));
        Assert.Null(Examine().Patient);
    }

    [Fact]
    public void WardFolder_Opened_KeepsItsClientsKeysRevocationsAndOwnLines_AndTakesANewClient()
    {
        string folder = CopyWard();
        string[] keysAndSettings =
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Where(path =>
                    Path.GetExtension(path) is ".key" or ".pem" or ".yaml" && Path.GetFileName(path) != "revoked.pem"
                ),
        ];
        string[] before = [.. keysAndSettings.Select(File.ReadAllText)];
        List<string> warnings = [];

        using WardFolder ward = WardFolder.Open(folder, JustAfter, warnings.Add);
        Assert.Equal([2051, 2031, 2031, 2031, 2031], ward.Certificates().Select(one => one.Expiry.End.Year));
        Assert.False(ward.Add(ClientRole.Robot, "rover", new()));
        Assert.False(ward.Add(ClientRole.Sensor, "ward3-a", new()));
        Assert.False(ward.Add(ClientRole.Station, "ward3-desk", new()));
        Assert.False(ward.Remove("ward3-b"));
        Assert.True(ward.Add(ClientRole.Sensor, "ward3-c", new()));

        Assert.Empty(warnings);
        Assert.Equal(before, keysAndSettings.Select(File.ReadAllText));
        Assert.EndsWith(
            "user gateway\ntopic read edgevitals/+/health\n",
            File.ReadAllText(Path.Combine(folder, "mosquitto.acl")),
            StringComparison.Ordinal
        );
        Assert.Contains("00D4F682A614E3E0EAE6F244EC5CDFA6D9", RevocationListInHex(folder), StringComparison.Ordinal);
        Assert.True(IsSignedByTheReleasedCa(Path.Combine(ward.FolderOf("ward3-c"), "client.pem")));
    }

    [Theory]
    [InlineData("ward3-a", "edgevitals.yaml")]
    [InlineData("ward3-desk", "station.yaml")]
    public void ClientSettings_OfAWard_StillLoad(string client, string file)
    {
        string folder = Path.Combine(Stored, "ward", "clients", client);
        Settings settings = SensorSettingsLoader.Load(Path.Combine(folder, file), [], needsCamera: false);
        Assert.Equal(
            (client, "ward3.example.org", Path.Combine(folder, "client.key")),
            (settings.SensorId, settings.Mqtt.Url!.Host, settings.Mqtt.KeyFile)
        );
    }

    public void Dispose() => _state.Dispose();

    /// <summary>Today's answer may have more fields, but must have every old one with its value.</summary>
    private static void AssertHolds(JsonNode? then, JsonNode? now)
    {
        switch (then)
        {
            case JsonObject fields:
                Assert.All(fields, field => AssertHolds(field.Value, now![field.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now!.AsArray().Count);
                Assert.All(items, (item, i) => AssertHolds(item, now[i]));
                break;
            default:
                Assert.Equal(then?.ToJsonString(), now?.ToJsonString());
                break;
        }
    }

    private static List<T> Query<T>(string path, string sql, Func<SqliteDataReader, T> read)
    {
        using var database = new SqliteConnection($"Data Source={path};Pooling=False");
        database.Open();
        using var query = new SqliteCommand(sql, database);
        using SqliteDataReader rows = query.ExecuteReader();
        List<T> all = [];
        while (rows.Read())
        {
            all.Add(read(rows));
        }

        return all;
    }

    private static string RevocationListInHex(string folder)
    {
        IEnumerable<string> lines = File.ReadLines(Path.Combine(folder, "revoked.pem"))
            .Where(line => !line.StartsWith('-'));
        return Convert.ToHexString(Convert.FromBase64String(string.Concat(lines)));
    }

    private static bool IsSignedByTheReleasedCa(string path)
    {
        using X509Certificate2 root = X509CertificateLoader.LoadCertificateFromFile(
            Path.Combine(Stored, "ward", "ca.pem")
        );
        using X509Certificate2 client = X509CertificateLoader.LoadCertificateFromFile(path);
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(root);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.VerificationTime = JustAfter.UtcDateTime;
        return chain.Build(client);
    }

    private string Copy(string name)
    {
        string copy = _state.PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
        File.Copy(Path.Combine(Stored, name), copy);
        return copy;
    }

    private string CopyWard()
    {
        foreach (string path in Directory.GetFiles(Path.Combine(Stored, "ward"), "*", SearchOption.AllDirectories))
        {
            Copy(Path.GetRelativePath(Stored, path));
        }

        return _state.PathOf("ward");
    }
}
