using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Messages;
using EdgeVitals.Station.Board;
using EdgeVitals.Station.Broker;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EdgeVitals.Station.Page;

/// <summary>The station's page, what it asks for, and <c>/healthz</c>.</summary>
internal sealed class StationRoutes(WardBoard board, StationLink link, PageFiles pages) : IRoutes
{
    /// <summary>The page asks again as soon as it has an answer. The pause is here, because browsers slow the timers of a hidden tab.</summary>
    private static readonly TimeSpan Hold = TimeSpan.FromMilliseconds(150);

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", context => pages.SendAsync(context, "station.html"));
        routes.MapMethods("/healthz", [HttpMethods.Get, HttpMethods.Head], HealthAsync);
        routes.MapGet("/page/board", BoardAsync);
        routes.MapPost("/page/acknowledge", AcknowledgeAsync);
    }

    private static async Task<Acknowledgement?> ReadAsync(HttpRequest request)
    {
        try
        {
            return request.HasJsonContentType() ? await JsonSerializer.DeserializeAsync<Acknowledgement>(request.Body, Json.Options) : null;
        }
        catch (Exception problem) when (problem is JsonException or IOException)
        {
            return null;
        }
    }

    private Task HealthAsync(HttpContext context)
    {
        StationHealth health = board.Health with { MemoryBytes = Environment.WorkingSet };
        context.Response.StatusCode = health.Ok ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        return context.SendJsonAsync(health);
    }

    private async Task BoardAsync(HttpContext context)
    {
        long asked = Stopwatch.GetTimestamp();
        if (long.TryParse(context.Request.Query["since"], NumberStyles.None, CultureInfo.InvariantCulture, out long since))
        {
            await Task.Delay(Hold, context.RequestAborted);
        }

        long heldMs = (long)Stopwatch.GetElapsedTime(asked).TotalMilliseconds;
        await context.SendJsonAsync(board.Since(context.Request.Query["run"], since) with { HeldMs = heldMs });
    }

    /// <summary>Only an alarm that the board shows can be named, so a request cannot make up a topic or a command.</summary>
    private async Task AcknowledgeAsync(HttpContext context)
    {
        if (await ReadAsync(context.Request) is not { Sensor: { } sensor, Bed: { } bed, Alarm: { } alarm } asked)
        {
            await context.SayAsync(StatusCodes.Status400BadRequest, "Send JSON with sensor, bed and alarm.");
            return;
        }

        BedRow? row = board.Find(sensor, bed);
        AlarmEvent? standing = row?.Alarms.FirstOrDefault(one => one.Alarm == alarm);
        string? error = standing is null ? "that alarm does not stand"
            : standing.State == "active" && (asked.Event ?? standing.Id) != standing.Id ? "the alarm has changed: look at it again"
            : row!.Offline ? "the sensor is offline"
            : row.CommandsOff ? "this sensor takes no commands (mqtt.commands is off)"
            : await link.AcknowledgeAsync(sensor, bed, alarm, standing.Id, context.RequestAborted);
        await context.SayAsync(error is null ? StatusCodes.Status200OK : StatusCodes.Status409Conflict, error ?? "acknowledged");
    }

    private sealed record Acknowledgement(string? Sensor, string? Bed, string? Alarm, string? Event);
}
