using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace EdgeVitals.Tests.Rig;

/// <summary>The Chromium on PATH, shared by the tests of the pages. It is told to contact nothing by itself.</summary>
public sealed class Chromium : IAsyncLifetime
{
    /// <summary>A script that counts, in <c>window.beeps</c>, the beeps that a page would play.</summary>
    public const string CountBeeps =
        "window.beeps = 0; OscillatorNode.prototype.start = () => { window.beeps++; "
        + "}; OscillatorNode.prototype.stop = () => {}";

    private readonly ConcurrentQueue<string> _faults = [];
    private IPlaywright? _driver;
    private IBrowser? _browser;

    public async Task InitializeAsync()
    {
        Assertions.SetDefaultExpectTimeout((float)Wait.Deadline.TotalMilliseconds);
        _driver = await Playwright.CreateAsync();
        _browser = await _driver.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Environment
                    .GetEnvironmentVariable("PATH")!
                    .Split(':')
                    .Select(folder => Path.Combine(folder, "chromium"))
                    .First(File.Exists),
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                ],
            }
        );
    }

    /// <summary>A page with cookies of its own. Dispose its <see cref="IPage.Context"/>.</summary>
    public async Task<IPage> OpenAsync(Uri address, string script = "", bool still = true)
    {
        IBrowserContext context = await _browser!.NewContextAsync(
            new()
            {
                IgnoreHTTPSErrors = true,
                ReducedMotion = still ? ReducedMotion.Reduce : ReducedMotion.NoPreference,
                ViewportSize = new() { Width = 1280, Height = 800 },
            }
        );
        context.SetDefaultTimeout((float)Wait.Deadline.TotalMilliseconds);
        await context.AddInitScriptAsync($"{script};");
        IPage page = await context.NewPageAsync();
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Request += (_, request) =>
        {
            if (new Uri(request.Url).Authority != address.Authority)
            {
                _faults.Enqueue($"The page asked for {request.Url}");
            }
        };
        await page.GotoAsync($"{address}", new() { WaitUntil = WaitUntilState.DOMContentLoaded });
        return page;
    }

    /// <summary>No page has thrown, or asked any other server for anything.</summary>
    public void AssertNoFault() => Assert.Empty(_faults);

    public async Task DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _driver?.Dispose();
    }
}

[CollectionDefinition(nameof(Chromium))]
public sealed class SharingChromium : ICollectionFixture<Chromium>;
