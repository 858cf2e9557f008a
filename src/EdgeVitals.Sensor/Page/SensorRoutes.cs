using System.Diagnostics;
using System.Globalization;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Sensor.Analysis;
using EdgeVitals.Sensor.Examining;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EdgeVitals.Sensor.Page;

/// <summary>
/// The sensor's page and what it asks for. Without <c>web.preview</c>, the one route that gives pixels does not exist.
/// </summary>
internal sealed class SensorRoutes(
    Settings settings,
    LiveViewProvider liveView,
    HealthMonitor health,
    PageFiles pages,
    FaceWorker faces
) : IRoutes
{
    public const int MaxViewers = 3,
        MaxAlpha = 200;

    /// <summary>A reading is due each second. Without one, the page is still told the health.</summary>
    private static readonly TimeSpan ReadingWait = TimeSpan.FromSeconds(1.5);

    private int _viewers;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", context => pages.SendAsync(context, "sensor.html"));
        routes.MapGet("/page/sensor", StateAsync);
        if (settings.Web.Preview)
        {
            routes.MapGet("/page/preview", PreviewAsync);
        }
    }

    private async Task StateAsync(HttpContext context)
    {
        long asked = Stopwatch.GetTimestamp();
        Task<WardSnapshot> next = liveView.NextSecondAsync();
        await ((Task)next.WaitAsync(ReadingWait, context.RequestAborted)).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
        long heldMs = (long)Stopwatch.GetElapsedTime(asked).TotalMilliseconds;
        await context.SendJsonAsync(
            SensorView.Of(settings, next.IsCompleted ? await next : null, health.Snapshot(), heldMs)
        );
    }

    private async Task PreviewAsync(HttpContext context)
    {
        if (
            !int.TryParse(
                context.Request.Query["alpha"].FirstOrDefault() ?? "0",
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out int alpha
            )
            || alpha > MaxAlpha
        )
        {
            await context.SayAsync(
                StatusCodes.Status400BadRequest,
                $"alpha must be a whole number from 0 to {MaxAlpha}."
            );
            return;
        }

        // The dots would hide the blood flow that a magnified picture is meant to show.
        LandmarkOverlay? landmarks = settings.Faces.Enabled && alpha == 0 ? new LandmarkOverlay(liveView, faces) : null;
        try
        {
            await (
                Interlocked.Increment(ref _viewers) > MaxViewers
                    ? context.SayAsync(
                        StatusCodes.Status429TooManyRequests,
                        $"{MaxViewers} viewers are watching already."
                    )
                    : new PreviewStream(liveView, alpha, landmarks).SendAsync(context.Response, context.RequestAborted)
            );
        }
        finally
        {
            Interlocked.Decrement(ref _viewers);
        }
    }
}
