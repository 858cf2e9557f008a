using System.Net;
using System.Net.Http.Json;
using EdgeVitals.Messages;
using EdgeVitals.Sensor;
using EdgeVitals.Tests.Rig;

namespace EdgeVitals.Tests.Station;

public class StationTests
{
    [Fact]
    public async Task Event_WhileTheStationIsAway_IsThereWhenItReturns()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber sensor = await Subscriber.ConnectedAsync(broker.Port);
        await (await TestStation.StartAsync(broker)).DisposeAsync();
        await sensor.PublishAsync(SamplePayloads.Topic("a", "events"), Json.Serialize(SamplePayloads.Alarm()));

        await using TestStation station = await TestStation.StartAsync(broker);
        await Wait.UntilAsync(() => station.Board.Health.Events == 1, "the event");
    }

    [Fact]
    public async Task Acknowledge_FromAnotherOriginOrHost_SendsNothing_AndASensorsRefusalIsPassedOn()
    {
        using Mosquitto broker = await Mosquitto.StartedAsync();
        using Subscriber sensor = await Subscriber.ConnectedAsync(broker.Port);
        await using TestStation station = await TestStation.StartAsync(broker);
        await sensor.PublishAsync(SamplePayloads.Topic("a", "alarms"), SamplePayloads.Standing(SamplePayloads.Alarm()));
        await Wait.UntilAsync(() => station.Board.Health.Beds == 1, "the bed");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = station.Address };
        async Task<(HttpStatusCode Status, string Text)> PostAsync(string header, string value, string? bed = "a")
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, "page/acknowledge") { Headers = { { header, value } } };
            request.Content = JsonContent.Create(new { sensor = "ward3-a", bed, alarm = "pulse_high" });
            using HttpResponseMessage response = await http.SendAsync(request);
            return (response.StatusCode, await response.Content.ReadAsStringAsync());
        }

        string own = $"http://{station.Address.Authority}";
        Assert.Equal(HttpStatusCode.Forbidden, (await PostAsync("Origin", "http://127.0.0.1:1")).Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await PostAsync("Origin", "null")).Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await PostAsync("Sec-Fetch-Site", "same-site")).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await PostAsync("Host", "other.example.org")).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await PostAsync("Origin", own, bed: null)).Status);
        Assert.Equal(HttpStatusCode.Conflict, (await PostAsync("Origin", own, bed: "#")).Status);

        Task<(HttpStatusCode, string)> asked = PostAsync("Origin", own);
        CommandPayload command = await sensor.FirstAsync<CommandPayload>("command");
        await sensor.PublishAsync(SamplePayloads.Topic("a", "reply"), Json.Serialize(ReplyPayload.Refusal(command.Id, "not now")));
        Assert.Equal((HttpStatusCode.Conflict, "not now\n"), await asked);
        Schemas.AssertValid([Assert.Single(sensor.On("command"))]);
    }

    [Theory]
    [InlineData("web.listen=0.0.0.0:0", "needs web.token_file")]
    [InlineData("web.cert_file=/dev/null", "web.cert_file: /dev/null must hold a PEM certificate")]
    public async Task Start_OpenToTheNetworkOrWithAWrongCertificate_IsRefusedInOneLine(string setting, string cause) =>
        (await App.RunAsync("station", "--set", "web.listen=127.0.0.1:0", "--set", $"mqtt.url=mqtt://127.0.0.1:{TestPorts.Next()}", "--set", setting))
            .AssertRefused(cause);

    [Fact]
    public void Example_Loads_AndTheStationHasAPortOfItsOwnUnlessOneIsSet()
    {
        string example = Path.Combine(Repository.Root, "config/station.yaml");
        Assert.Equal(8760, SensorSettingsLoader.Load(example, [], needsCamera: false).Web.ForStation().Listen.Port);
        Assert.Equal(8750, SensorSettingsLoader.Load(example, ["web.listen=127.0.0.1:8750"], needsCamera: false).Web.ForStation().Listen.Port);
    }
}
