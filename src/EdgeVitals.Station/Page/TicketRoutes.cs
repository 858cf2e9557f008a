using EdgeVitals.Hosting.Web;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Broker;
using EdgeVitals.Station.Care;
using EdgeVitals.Station.Escalation;
using EdgeVitals.Station.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EdgeVitals.Station.Page;

/// <summary>
/// The action of a page. It takes a POST only, so that a program which previews links cannot answer an alarm.
/// </summary>
internal sealed class TicketRoutes(
    PageTickets tickets,
    WardBoard board,
    Acknowledger acknowledger,
    IncidentTracker incidents,
    StationStore store
) : IRoutes
{
    private const string Spent =
        "This page has been answered, is too old, or its alarm has changed. Look at the station.";

    public void Map(IEndpointRouteBuilder routes) => routes.MapPost(WebAccess.TicketPath + "/{secret}", AnswerAsync);

    private async Task AnswerAsync(HttpContext context)
    {
        // ntfy's web app posts from its own origin.
        context.Response.Headers.AccessControlAllowOrigin = "*";
        string secret = $"{context.Request.RouteValues["secret"]}";
        if (tickets.Take(secret) is not { } ticket || await RedeemAsync(ticket) is not { } outcome)
        {
            await context.SayAsync(StatusCodes.Status410Gone, Spent);
            return;
        }

        if (outcome.Verdict != Verdict.Done)
        {
            tickets.Return(secret, ticket);
        }

        await store.WhenStoredAsync();
        await context.SayOutcomeAsync(outcome, "Answered.");
    }

    /// <summary>Null if nothing is left that it could answer.</summary>
    private async Task<CommandOutcome?> RedeemAsync(Ticket ticket)
    {
        string name = $"pager step {ticket.Step}";
        if (ticket.Alarms.Count == 0)
        {
            return incidents.Answer(ticket.TroubleKey, name) ? CommandOutcome.Done : null;
        }

        CommandOutcome[] outcomes = await Task.WhenAll(
            from paged in ticket.Alarms
            where board.Find(paged.Sensor!, paged.Bed!)?.Alarms.Any(now => now.Id == paged.Id && now.Sounds()) == true
            select acknowledger.AcknowledgeAsync(paged.Sensor!, paged.Bed!, paged.Alarm, paged.Id, name)
        );
        return outcomes.MaxBy(outcome => outcome.Verdict);
    }
}
