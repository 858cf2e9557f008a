using System.Reflection;
using Microsoft.AspNetCore.Http;

namespace EdgeVitals.Hosting.Web;

/// <summary>
/// The files of the Assets folders, which are embedded in the program and read only when a browser asks.
/// </summary>
/// <param name="product">The assembly whose page is served. Its files lie beside the ones that all pages share.</param>
internal sealed class PageFiles(Assembly product)
{
    public const string AssetsPath = "/assets";

    public Task SendAssetAsync(HttpContext context) =>
        context.Request.RouteValues["name"] is string name && Path.GetExtension(name) is ".css" or ".js" or ".svg"
            ? SendAsync(context, name)
            : context.SayAsync(StatusCodes.Status404NotFound, "There is no such file.");

    public async Task SendAsync(HttpContext context, string name)
    {
        string resource = $"pages/{name}";
        await using Stream? file = product.GetManifestResourceStream(resource)
            ?? typeof(PageFiles).Assembly.GetManifestResourceStream(resource);
        if (file is null)
        {
            await context.SayAsync(StatusCodes.Status404NotFound, "There is no such file.");
            return;
        }

        string type = Path.GetExtension(name) switch
        {
            ".css" => "text/css",
            ".js" => "text/javascript",
            ".svg" => "image/svg+xml",
            _ => "text/html",
        };
        context.Response.ContentType = $"{type}; charset=utf-8";
        context.Response.ContentLength = file.Length;
        await file.CopyToAsync(context.Response.Body, context.RequestAborted);
    }
}
