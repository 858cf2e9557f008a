using EdgeVitals.Core.Postures;
using EdgeVitals.Messages;
using EdgeVitals.Station.Records;
using EdgeVitals.Tests.Rig;
using Microsoft.Playwright;

namespace EdgeVitals.Tests.Station.Page;

/// <summary>
/// A page of a station on Mosquitto with the shipped settings. The test plays the sensors, and their readings keep
/// coming by themselves.
/// </summary>
public abstract class PageTestBase(Chromium chromium) : IAsyncLifetime, IDisposable
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, Func<string>> _readings = [];
    private Timer? _timer;
    private TestStation? _station;
    private IPage? _page;

    private protected Mosquitto Broker { get; } = new();

    private protected Subscriber Ward { get; private set; } = null!;

    private protected TestStation Station => _station!;

    protected IPage Page => _page!;

    public async Task InitializeAsync()
    {
        await Broker.StartAsync(Broker.SavingLines);
        Ward = await Subscriber.ConnectedAsync(Broker.Port);
    }

    public async Task DisposeAsync()
    {
        await (_timer?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (_page?.Context.CloseAsync() ?? Task.CompletedTask);
        await (_station?.DisposeAsync() ?? ValueTask.CompletedTask);
        chromium.AssertNoFault();
    }

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        Broker.Dispose();
        Ward.Dispose();
    }

    protected async Task OpenAsync(string script = "", params string[] settings)
    {
        _station = await TestStation.StartAsync(Broker, settings);
        _timer = new Timer(_ => _readings.ToList().ForEach(bed => Station.Take(bed.Key, bed.Value())), null, 0, 500);
        _page = await chromium.OpenAsync(Station.Address, script);
    }

    /// <param name="status">Why it has no numbers; null if it has them.</param>
    protected void Watch(string bed, string? status = null, string sensor = "ward3-a", Posture posture = default)
    {
        string topic = SamplePayloads.Topic(bed, "vitals", sensor);
        _readings[topic] = () =>
            status is null ? SamplePayloads.Vitals(72, posture: posture) : SamplePayloads.Dashes(status);
        Station.Take(topic, _readings[topic]());
    }

    protected void Unplug(string sensor, string bed)
    {
        Station.Take(SamplePayloads.Topic(bed, "vitals", sensor), SamplePayloads.Vitals(72));
        Station.Take(new Topics(sensor).Availability, Topics.Offline);
    }

    private protected void Raise(string bed, params AlarmEvent[] alarms) =>
        Station.Take(SamplePayloads.Topic(bed, "alarms"), SamplePayloads.List(alarms));

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    /// <summary>Answers the command with this number, counted from 0, and gives it.</summary>
    protected async Task<CommandPayload> ReplyAsync(int number, string? error = null)
    {
        await Wait.UntilAsync(() => Ward.On("command").Count() > number, "the command");
        Received received = Ward.On("command").ElementAt(number);
        CommandPayload command = received.As<CommandPayload>();
        await Ward.PublishAsync(
            received.Topic.Replace("/command", "/reply", StringComparison.Ordinal),
            Json.Serialize(new ReplyPayload(command.Id, error is null) { Error = error })
        );
        return command;
    }
}
