using System.Text.Json;
using EdgeVitals.Messages;
using Microsoft.AspNetCore.Http;

namespace EdgeVitals.Hosting.Web;

internal static class HttpResponses
{
    public static Task SayAsync(this HttpContext context, int status, string sentence)
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync(sentence + "\n");
    }

    public static Task SendJsonAsync<T>(this HttpContext context, T value)
    {
        context.Response.ContentType = "application/json";
        return JsonSerializer.SerializeAsync(context.Response.Body, value, Json.Options, context.RequestAborted);
    }
}
