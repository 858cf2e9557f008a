using System.Diagnostics;
using System.Globalization;
using EdgeVitals.Core.Alarms;
using EdgeVitals.Hosting.Configuration;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Messages;
using EdgeVitals.Station.Accounts;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Broker;
using EdgeVitals.Station.Escalation;
using EdgeVitals.Station.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EdgeVitals.Station.Page;

/// <summary>The station's page, what it asks for to show the ward, and <c>/healthz</c>.</summary>
internal sealed class StationRoutes(
    WardBoard board,
    StationStore store,
    StationBackup backup,
    IncidentTracker incidents,
    EscalationSender escalation,
    SignIns signIns,
    StationLink link,
    OtherStations others,
    KnownTime time,
    WebSettings web,
    PageFiles pages
) : IRoutes
{
    /// <summary>
    /// The page asks again as soon as it has an answer. The pause is here, because browsers slow the timers of a hidden
    /// tab.
    /// </summary>
    private static readonly TimeSpan Hold = TimeSpan.FromMilliseconds(150);

    private readonly string[] _warnings = [.. WebAccess.WarningsOf(web)];

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", context => pages.SendAsync(context, "station.html"));
        routes.MapMethods("/healthz", [HttpMethods.Get, HttpMethods.Head], HealthAsync);
        routes.MapGet("/page/board", BoardAsync);
        routes.MapGet("/page/profiles", context =>
            context.SendJsonAsync(Enum.GetValues<Profile>().ToDictionary(Json.Name, AlarmLimits.Of))
        );
    }

    private Task HealthAsync(HttpContext context)
    {
        StationHealth health = board.Health with
        {
            MemoryBytes = Environment.WorkingSet,
            EscalationFaults = escalation.Faults,
        };
        context.Response.StatusCode = health.Ok ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        return context.SendJsonAsync(health);
    }

    private async Task BoardAsync(HttpContext context)
    {
        long asked = Stopwatch.GetTimestamp();
        if (
            long.TryParse(
                context.Request.Query["since"],
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out long since
            )
        )
        {
            await Task.Delay(Hold, context.RequestAborted);
        }

        long heldMs = (long)Stopwatch.GetElapsedTime(asked).TotalMilliseconds;
        await context.SendJsonAsync(
            board.Since(context.Request.Query["run"], since) with
            {
                HeldMs = heldMs,
                HasAccounts = signIns.HasAccounts,
                User = signIns.UserOf(context.Session()),
                Notices = [.. Notices().OfType<string>()],
                Faults = incidents.Faults(),
                HasPager = escalation.Steps.Count > 0,
            }
        );
    }

    private IEnumerable<string?> Notices() =>
        [
            .. escalation.Faults,
            store.Problem is { } cause
                ? $"Nothing is being stored: {cause}. "
                    + "The station goes on from memory, and a restart would lose what happens now."
                : null,
            escalation.Steps.Count > 0 && others.Paging() is [_, ..] names
                ? $"Another station on this broker also pages: {string.Join(", ", names)}. "
                    + "An alarm may be paged twice, and \"I am on it\" here does not stop its pages."
                : null,
            board.SharedName() is { } name
                ? $"Several beds are called {name}. Have them labelled, so that nobody goes to the wrong one."
                : null,
            backup.Problem is { } failure ? $"The station's backup fails: {failure}." : null,
            link.ShortSession is { } kept
                ? $"The broker keeps events for only {kept.TotalMinutes:0.#} min while this station is off."
                : null,
            signIns.Problem is { } accounts ? $"Nobody can sign in: {accounts}." : null,
            link.Expiry is { } expiry ? $"No alarm will arrive once {expiry}. Have it renewed." : null,
            time.IsClockBehind ? "This station's clock is behind, so the times that it shows are wrong." : null,
            .. _warnings,
        ];
}
