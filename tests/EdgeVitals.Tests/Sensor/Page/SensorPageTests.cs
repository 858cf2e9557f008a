using System.Text.RegularExpressions;
using EdgeVitals.Core.Beds;
using EdgeVitals.Devices.Simulation;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Messages;
using EdgeVitals.Sensor;
using EdgeVitals.Sensor.Publishing;
using EdgeVitals.Tests.Rig;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EdgeVitals.Tests.Sensor.Page;

[Collection(nameof(Chromium))]
public sealed partial class SensorPageTests(Chromium chromium) : IAsyncLifetime, IDisposable
{
    private const string Html = "<img src=x> \"a\": b";

    /// <summary>The lowest and highest value in the picture's left half.</summary>
    private const string LeftHalf = """
        image => {
          const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext("2d");
          canvas.drawImage(image, 0, 0);
          const values = canvas.getImageData(0, 0, image.naturalWidth / 2, image.naturalHeight).data
            .filter((_, i) => i % 4 < 3).sort();
          return [values[0], values.at(-1)];
        }
        """;

    private readonly TempFolder _state = new();
    private SimulatedDaemon? _daemon;
    private Task _clock = Task.CompletedTask;
    private IPage? _page;
    private volatile bool _ticking = true;

    private IPage Page => _page!;

    [Fact]
    public async Task Page_WithThePreview_ShowsTheBed_GivesADrawnZoneAsYaml_AndHidesAPausedBed()
    {
        string[] bed =
        [
            $"beds.0.id={Html}",
            "beds.0.profile=child",
            "beds.0.limits.pulse_high={medium: off, high: 150.5}",
        ];
        await OpenAsync(
            SimulatedDaemon.Room(),
            ["web.preview=true", "mqtt.commands=true", "mqtt.waveform=true", .. bed],
            finger: _ => 72
        );
        using Subscriber nurse = await Subscriber.ConnectedAsync(_daemon!.Get<EmbeddedBroker>().Address.Port);
        await Expect(Page.Locator(".rates .pulse .number")).ToHaveTextAsync(About72());
        await Expect(Page.Locator(".bed h2")).ToHaveTextAsync(Html);
        await Expect(Page.Locator(".oximeter")).ToContainTextAsync("The camera differs by");
        await Expect(Page.Locator(".waveform path")).ToHaveAttributeAsync("d", ManyPoints());
        await Expect(Page.Locator(".spectrum path")).ToHaveAttributeAsync("d", ManyPoints());
        await Expect(Page.Locator(".box.face")).ToBeVisibleAsync();
        WaveformPayload wave = await nurse.FirstAsync<WaveformPayload>("waveform", wave =>
            wave.Status == VitalStatus.Ok
        );
        Assert.InRange(wave.Samples.Count / wave.Hz, 4, 30);

        await Page.RunAndWaitForResponseAsync(
            () => Page.CheckAsync("#magnify"),
            answer => answer.Ok && answer.Url.Contains("alpha=60", StringComparison.Ordinal)
        );
        LocatorBoundingBoxResult picture = (await Page.Locator("#picture").BoundingBoxAsync())!;
        await Page.Mouse.MoveAsync(picture.X + (0.75f * picture.Width), picture.Y + (0.6f * picture.Height));
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(
            picture.X + (0.25f * picture.Width),
            picture.Y + (0.1f * picture.Height),
            new() { Steps = 3 }
        );
        await Page.Mouse.UpAsync();
        BedSettings drawn = Assert.Single(
            SensorSettingsLoader.Parse(await Page.InputValueAsync("#yaml"), []).Beds.Items
        );
        Assert.Equal(
            SensorSettingsLoader.Parse("", bed).Beds.Items[0] with
            {
                Zone = new Zone(0.25, 0.1, 0.5, 0.5),
            },
            drawn
        );

        await Page.UncheckAsync("#magnify");
        Assert.InRange(await ContrastAsync(), 50, 255);
        await nurse.CommandAsync("""{"id":"1","command":"pause","seconds":600}""", Html);
        await Expect(Page.Locator(".box.paused")).ToBeVisibleAsync();
        await Page.ReloadAsync(new() { WaitUntil = WaitUntilState.DOMContentLoaded });
        Assert.InRange(await ContrastAsync(), 0, 2);
    }

    [Fact]
    public async Task Page_WithoutThePreview_HasNoPixel_SaysWhatToDo_AndDropsOldNumbers()
    {
        Scene room = SimulatedDaemon.Room();
        await OpenAsync(room with { People = [room.People[0] with { FaceWidthPixels = 36 }] }, []);
        await Expect(Page.Locator(".notes")).ToContainTextAsync("pixels wide. 48 are needed: move the camera closer");
        await Expect(Page.Locator("#health")).ToContainTextAsync("No picture leaves this sensor");
        Assert.Equal(404, await Page.EvaluateAsync<int>("fetch('page/preview').then(answer => answer.status)"));

        _ticking = false;
        await Expect(Page.Locator(".rates .pulse")).ToContainTextAsync("– –No readings");
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        _ticking = false;
        await _clock;
        await (_page?.Context.CloseAsync() ?? Task.CompletedTask);
        await (_daemon?.DisposeAsync() ?? ValueTask.CompletedTask);
        chromium.AssertNoFault();
    }

    public void Dispose() => _state.Dispose();

    [GeneratedRegex("^7[0-4]$")]
    private static partial Regex About72();

    [GeneratedRegex("(L[^L]+){50}")]
    private static partial Regex ManyPoints();

    private async Task<int> ContrastAsync()
    {
        await Expect(Page.Locator("#picture")).ToHaveJSPropertyAsync("naturalWidth", SimulatedDaemon.Room().Width);
        int[] range = await Page.Locator("#picture").EvaluateAsync<int[]>(LeftHalf);
        return range[1] - range[0];
    }

    /// <summary>From then on, simulated time runs at about four times the real.</summary>
    private async Task OpenAsync(Scene scene, string[] settings, Func<double, double?>? finger = null)
    {
        SimulatedDaemon daemon = _daemon = await SimulatedDaemon.StartAsync(scene, _state, settings, finger);
        await daemon.ConnectedAsync();
        await daemon.RunToAsync(12);
        _clock = Task.Run(async () =>
        {
            for (long second = 13; _ticking; second++)
            {
                await Task.WhenAll(daemon.RunToAsync(second), Task.Delay(250));
            }
        });
        _page = await chromium.OpenAsync(await daemon.Get<WebServer>().Address.WaitAsync(Wait.Deadline));
    }
}
