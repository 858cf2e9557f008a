using System.Text.Json;
using EdgeVitals.Messages;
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

    /// <summary>Browsers share cookies between the ports of a host.</summary>
    public static string SessionCookie(this HttpContext context) => $"edgevitals-user-{context.Connection.LocalPort}";

    public static string? Session(this HttpContext context) => context.Request.Cookies[context.SessionCookie()];
}
