using System.Text.Json;
using EdgeVitals.Hosting.Web;
using EdgeVitals.Messages;
using EdgeVitals.Station.Broker;
using Microsoft.AspNetCore.Http;

namespace EdgeVitals.Station.Page;

internal static class Requests
{
    /// <summary>Null if the body is not that, in JSON.</summary>
    public static async Task<T?> ReadJsonAsync<T>(this HttpContext context)
        where T : class
    {
        try
        {
            return context.Request.HasJsonContentType()
                ? await JsonSerializer.DeserializeAsync<T>(context.Request.Body, Json.Options)
                : null;
        }
        catch (Exception problem) when (problem is JsonException or IOException)
        {
            return null;
        }
    }

    /// <summary>200 if it was done, 409 if it was refused, and 504 if that is not known yet.</summary>
    public static Task SayOutcomeAsync(this HttpContext context, CommandOutcome outcome, string done) =>
        outcome.Verdict switch
        {
            Verdict.Done => context.SayAsync(StatusCodes.Status200OK, done),
            Verdict.Refused => context.SayAsync(StatusCodes.Status409Conflict, outcome.Why),
            _ => context.SayAsync(StatusCodes.Status504GatewayTimeout, outcome.Why),
        };

    /// <summary>Browsers share cookies between the ports of a host.</summary>
    public static string SessionCookie(this HttpContext context) => $"edgevitals-user-{context.Connection.LocalPort}";

    public static string? Session(this HttpContext context) => context.Request.Cookies[context.SessionCookie()];
}
