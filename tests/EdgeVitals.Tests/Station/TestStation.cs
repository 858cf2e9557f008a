using System.Net.Http.Json;
using System.Text;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Sensor;
using EdgeVitals.Station;
using EdgeVitals.Station.Board;
using EdgeVitals.Tests.Rig;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeVitals.Tests.Station;

/// <summary>The whole station in this process, connected to a broker, with a folder of its own.</summary>
internal sealed class TestStation(IHost host, Uri address, TempFolder state) : IAsyncDisposable
{
    public Uri Address => address;

    public WardBoard Board { get; } = host.Services.GetRequiredService<WardBoard>();

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };

    public static Task<TestStation> StartAsync(Mosquitto broker, params string[] settings) =>
        StartAsync([$"mqtt.url={broker.Url}", .. settings]);

    public static async Task<TestStation> StartAsync(string[] settings)
    {
        var state = new TempFolder();
        IHost host = StationHost.Build(
            SensorSettingsLoader.Parse("", ["web.listen=127.0.0.1:0", $"state_dir={state.Path}", .. settings]),
            services =>
                services
                    .AddSingleton<IHostLifetime, NestedHostLifetime>()
                    .AddLogging(logging => logging.ClearProviders())
        );
        await host.StartAsync();
        var station = new TestStation(
            host,
            await host.Services.GetRequiredService<WebServer>().Address.WaitAsync(Wait.Deadline),
            state
        );
        await Wait.UntilAsync(() => station.Board.Health.Ok, () => $"the broker: {station.Board.Health}");
        return station;
    }

    public T Get<T>()
        where T : notnull => host.Services.GetRequiredService<T>();

    /// <summary>Does what a button on the page does.</summary>
    public async Task<(int Status, string Text)> PostAsync(string route, object body)
    {
        using HttpResponseMessage answer = await Http.PostAsJsonAsync($"page/{route}", body);
        return ((int)answer.StatusCode, (await answer.Content.ReadAsStringAsync()).Trim());
    }

    /// <summary>As if the broker had just given it.</summary>
    public void Take(string topic, string payload) =>
        Assert.NotNull(Board.Take(topic, Encoding.UTF8.GetBytes(payload), retained: false));

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await host.StopAsync();
        host.Dispose();
        state.Dispose();
    }
}
