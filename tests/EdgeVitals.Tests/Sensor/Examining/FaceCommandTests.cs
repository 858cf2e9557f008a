using System.Collections.Concurrent;
using System.Diagnostics;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Mqtt;
using EdgeVitals.Messages;
using EdgeVitals.Sensor;
using EdgeVitals.Sensor.Examining;
using EdgeVitals.Tests.Faces;
using EdgeVitals.Tests.Rig;
using Microsoft.AspNetCore.WebUtilities;
using MQTTnet;
using StbImageSharp;

namespace EdgeVitals.Tests.Sensor.Examining;

/// <summary>The daemon's face commands, through Mosquitto, on a drawn patient.</summary>
[Trait("Category", "Process")]
public sealed class FaceCommandTests : IAsyncLifetime, IDisposable
{
    private const string Bed = Subscriber.Sensor + "beds/main/",
        Name = "Patient/4711";

    private static readonly Scene Room = SimulatedDaemon.Room() with
    {
        Width = 320,
        Height = 400,
        People =
        [
            new Person
            {
                FaceWidthPixels = 110,
                Y = 0.25,
                PulseSize = 0.005,
                PulseBpm = _ => 72,
            },
        ],
    };

    private readonly TempFolder _state = new();
    private readonly Mosquitto _broker = new();
    private SimulatedDaemon _daemon = null!;
    private Subscriber _all = null!;
    private int _second;

    private string[] Usual =>
        [$"mqtt.url={_broker.Url}", "mqtt.commands=true", "faces.enabled=true", $"faces.models_dir={FaceKit.Models}"];

    [Fact]
    public async Task Examine_WithFacesOff_SaysWhatToSet()
    {
        await StartAsync(Room, "faces.enabled=false");
        Assert.Contains(
            "set faces.enabled",
            (await _all.CommandAsync("""{"id":"1","command":"examine"}""")).Error,
            StringComparison.Ordinal
        );
        Assert.Empty(_all.On("examination"));
    }

    [Fact]
    public async Task Commands_WithoutTheModelsOrOnTheWrongTopic_AreRefused_AndMonitoringGoesOn()
    {
        await StartAsync(Room, $"faces.models_dir={_state.Path}");
        await AssertRefusedAsync("install the package edgevitals-faces", "1", "examine");
        await AssertRefusedAsync("takes only enrol, forget and examine", "2", "discharge");
        await AssertRefusedAsync("patient must be", "3", "enrol");
        await AssertRefusedAsync("nobody is enrolled", "4", "forget", $",\"patient\":\"{Name}\"");
        ReplyPayload onSpotCheck = await _all.CommandAsync("""{"id":"5","command":"examine"}""", leaf: "spot_check");
        Assert.Equal("this topic takes only spot_check", onSpotCheck.Error);
        await _all.CommandAsync("""{"id":"6","command":"pause","seconds":60}""");
        await AssertRefusedAsync("paused", "7", "examine");
        Assert.Equal(_second, _daemon.Readings.Count);
    }

    [ModelFact]
    [Trait("Category", "Slow")]
    public async Task Round_OfEnrolExamineAndForget_NamesThePatientOnOneTopicOnly()
    {
        await StartAsync(Room, "mqtt.fhir=true");
        await _daemon.RunToAsync(_second = 30);
        Assert.Equal(NoNameReason.Unknown, (await ExamineAsync("1")).Reason);
        Assert.Null((await AskAsync("2", "enrol", $",\"patient\":\"{Name}\"")).As<ReplyPayload>().Error);
        await AssertRefusedAsync("another reference", "3", "enrol", ",\"patient\":\"other\"");

        ExaminationPayload first = await ExamineAsync("4"),
            second = await ExamineAsync("5", leaf: "command");
        Assert.Equal((Name, 5, 468, true), (first.Patient, first.Seconds, first.Landmarks.Count, first.Simulated));
        Assert.InRange(first.Pulse!.Bpm!.Value, 70, 74);
        Assert.NotNull(first.Breathing!.Bpm);
        Assert.Equal((first.Time, first.Pulse), (Assert.Single(second.Earlier).Time, second.Earlier[0].Pulse));
        Assert.Equal(second.ToReply(), await _all.FirstAsync<ReplyPayload>("reply"));

        Assert.True((await AskAsync("6", "forget", $",\"patient\":\"{Name}\"")).As<ReplyPayload>().Ok);
        ExaminationPayload repeat = await ExamineAsync("4");
        Assert.Equal((true, first.Pulse, null), (repeat.Repeat, repeat.Pulse, repeat.Patient));
        Assert.Null((await ExamineAsync("7")).Patient);

        await _daemon.RunToAsync(_second += 60);
        await _all.FirstAsync("trend");
        Assert.Empty(_all.On("fhir"));
        Assert.Equal(
            ["examination", "examine"],
            _all.All.Where(message => Names(message.Payload)).Select(message => message.Leaf).Distinct().Order()
        );
        Assert.Equal(0, _daemon.Log.Count(Name));
        Assert.DoesNotContain(Directory.GetFiles(_state.Path, "*.db*"), file => Names(ReadShared(file)));
    }

    [ModelFact]
    [Trait("Category", "Slow")]
    public async Task Readings_WhileTheFaceWorkerHangs_GoOn_AndADischargeEndsTheExamination()
    {
        await StartAsync(Room);
        using var release = new ManualResetEventSlim();
        Task<bool> hanging = _daemon.Get<FaceWorker>().RunAsync(() => release.Wait(Wait.Deadline));
        await _all.PublishAsync(Bed + "command", """{"id":"1","command":"examine","seconds":5}""");
        await _all.CommandAsync("""{"id":"2","command":"resume"}""");

        await _daemon.RunToAsync(30);

        Assert.Equal((30, false), (_daemon.Readings.Count, hanging.IsCompleted));
        await _all.CommandAsync("""{"id":"3","command":"discharge"}""");
        Assert.Equal("the bed's patient changed", (await _all.FirstAsync<ReplyPayload>("examination")).Error);
        release.Set();
        await hanging;
    }

    [ModelFact]
    [Trait("Category", "Slow")]
    public async Task Enrol_WithAVisitorInTheZone_IsRefused()
    {
        await StartAsync(
            Room with
            {
                Width = 640,
                People = [Room.People[0] with { X = 0.25 }, Room.People[0] with { X = 0.75 }],
            }
        );
        await AssertRefusedAsync("several faces", "1", "enrol", ",\"patient\":\"a\"");
    }

    [ModelFact]
    [Trait("Category", "Slow")]
    public async Task Example_OnTwoVisits_EnrolsAndThenCompares()
    {
        await StartAsync(Room);
        await _daemon.RunToAsync(_second = 30);
        Assert.Matches("(?s)Enrolled 4711.*pulse: 7[0-4], with nothing to compare", await VisitAsync("y\n4711\n"));
        Assert.Matches(@"(?s)is this 4711\?.*pulse: 7[0-4], [+-][0-4] since 2026", await VisitAsync("y\n"));
    }

    [ModelFact]
    [Trait("Category", "Slow")]
    public async Task Preview_WithFacesOn_ShowsLandmarksOnTheFace()
    {
        int port = TestPorts.Next();
        await StartAsync(Room, "web.preview=true", $"web.listen=127.0.0.1:{port}");
        await _daemon.RunToAsync(_second = 5);

        Task<ImageResult> picture = PreviewAsync(port, skipped: 4);
        await RunUntilAsync(() => picture.IsCompleted, "the preview");

        Assert.InRange(DotsOnTheFace(await picture), 70, 2000);
        Task<ImageResult> magnified = PreviewAsync(port, skipped: 4, "?alpha=1");
        await RunUntilAsync(() => magnified.IsCompleted, "the magnified preview");
        Assert.Equal(0, DotsOnTheFace(await magnified));
    }

    [Fact]
    public async Task Station_UnderTheShippedAcl_CannotReadWhatARobotAsksOrIsTold()
    {
        string acl = _broker.Folder.Write(
            "acl",
            await File.ReadAllTextAsync(Path.Combine(Repository.Root, "deploy/mosquitto/edgevitals.acl"))
        );
        await _broker.StartAsync(["allow_anonymous true", $"acl_file {acl}"]);
        ConcurrentQueue<MqttApplicationMessage> robotSees = [],
            stationSees = [];
        using BrokerConnection robot = await ConnectAsync("robot", robotSees),
            station = await ConnectAsync("station", stationSees);
        _daemon = await SimulatedDaemon.StartAsync(Room, _state, [.. Usual, "mqtt.username=ward3-a"]);
        await _daemon.ConnectedAsync();

        Assert.Null(
            await robot.PublishAsync(
                Bed + "examine",
                """{"id":"1","command":"forget","patient":"4711"}""",
                retain: false,
                default
            )
        );

        await Wait.UntilAsync(() => robotSees.Any(message => message.Topic == Bed + "examination"), "the answer");
        await station.PingAsync(default);
        Assert.NotEmpty(stationSees);
        Assert.DoesNotContain(stationSees, message => message.Topic.Contains("examin", StringComparison.Ordinal));
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (_daemon?.DisposeAsync() ?? ValueTask.CompletedTask);
        _all?.Dispose();
    }

    public void Dispose()
    {
        _broker.Dispose();
        _state.Dispose();
    }

    private static bool Names(string text) => text.Contains(Name, StringComparison.Ordinal);

    private static string ReadShared(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd();
    }

    /// <summary>Skin is redder than it is green, and the dots are not.</summary>
    private static int DotsOnTheFace(ImageResult picture) =>
        (
            from y in Enumerable.Range(70, 80)
            from x in Enumerable.Range(125, 70)
            let at = 3 * ((y * picture.Width) + x)
            where picture.Data[at + 1] > picture.Data[at] + 10
            select at
        ).Count();

    private static async Task<ImageResult> PreviewAsync(int port, int skipped, string query = "")
    {
        using var browser = new HttpClient();
        var parts = new MultipartReader(
            "frame",
            await browser.GetStreamAsync(new Uri($"http://127.0.0.1:{port}/page/preview{query}"))
        );
        for (int i = 0; i < skipped; i++)
        {
            await parts.ReadNextSectionAsync();
        }

        using var jpeg = new MemoryStream();
        await (await parts.ReadNextSectionAsync())!.Body.CopyToAsync(jpeg);
        return ImageResult.FromMemory(jpeg.ToArray(), ColorComponents.RedGreenBlue);
    }

    private async Task StartAsync(Scene scene, params string[] settings)
    {
        await _broker.StartAsync();
        _all = await Subscriber.ConnectedAsync(_broker.Port);
        _daemon = await SimulatedDaemon.StartAsync(scene, _state, [.. Usual, .. settings]);
        await _daemon.ConnectedAsync();
    }

    /// <summary>Lets simulated seconds pass, and waits in each for the worker to finish its look.</summary>
    private Task RunUntilAsync(Func<bool> isDone, string what) =>
        Wait.UntilAsync(
            async () =>
            {
                await _daemon.RunToAsync(++_second);
                await _daemon.Get<FaceWorker>().RunAsync(() => true);
                return isDone();
            },
            what
        );

    private async Task<Received> AskAsync(string id, string command, string fields = "", string leaf = "examine")
    {
        int before = _all.On("examination").Count();
        await _all.PublishAsync(Bed + leaf, $$"""{"id":"{{id}}","command":"{{command}}"{{fields}}}""");
        await RunUntilAsync(() => _all.On("examination").Count() > before, $"the answer to {command}");
        return _all.On("examination").Last();
    }

    private async Task<ExaminationPayload> ExamineAsync(string id, string leaf = "examine") =>
        (await AskAsync(id, "examine", ",\"seconds\":5", leaf)).As<ExaminationPayload>();

    private async Task AssertRefusedAsync(string cause, string id, string command, string fields = "") =>
        Assert.Contains(
            cause,
            (await AskAsync(id, command, fields)).As<ReplyPayload>().Error,
            StringComparison.Ordinal
        );

    private async Task<string> VisitAsync(string typed)
    {
        string script = Path.Combine(Repository.Root, "deploy/robot/round.py");
        ProcessStartInfo python = App.StartInfo(
            script,
            "ward3-a",
            "main",
            "--port",
            $"{_broker.Port}",
            "--seconds",
            "8"
        );
        python.FileName = "/usr/bin/python3";
        using var keys = new MemoryStream(System.Text.Encoding.UTF8.GetBytes(typed));
        Task<AppResult> visit = App.RunAsync(python, keys);
        await RunUntilAsync(() => visit.IsCompleted, "the robot");
        AppResult result = await visit;
        Assert.True(result.ExitCode == 0, result.Errors);
        return result.Output;
    }

    private async Task<BrokerConnection> ConnectAsync(string user, ConcurrentQueue<MqttApplicationMessage> seen)
    {
        MqttSettings settings = SensorSettingsLoader
            .Parse("", [$"mqtt.url={_broker.Url}", $"mqtt.username={user}"])
            .Mqtt;
        var connection = new BrokerConnection(settings.Url!, settings);
        await connection.ConnectAsync(user, willTopic: null, seen.Enqueue, default);
        await connection.SubscribeAsync("edgevitals/#", default);
        return connection;
    }
}
