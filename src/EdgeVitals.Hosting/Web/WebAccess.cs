using System.Net;
using System.Security.Cryptography;
using System.Text;
using EdgeVitals.Hosting.Configuration;
using Microsoft.AspNetCore.Http;

namespace EdgeVitals.Hosting.Web;

/// <summary>
/// The rules that every request passes before any route sees it. A program shows the token; a browser trades it for a
/// cookie.
/// </summary>
internal sealed class WebAccess(WebSettings settings, PageFiles pages)
{
    public const string SignInPath = "/sign-in";

    /// <summary>
    /// The rest of such a path is a secret that allows one deed, so it needs neither token nor origin.
    /// </summary>
    public const string TicketPath = "/answer";

    private const int LeastTokenLength = 16;
    private const string Scheme = "Bearer ";
    private const string Policy =
        "default-src 'self'; base-uri 'none'; form-action 'self'; "
        + "frame-ancestors 'none'; require-trusted-types-for 'script'";

    /// <summary>
    /// The most that browsers allow. It is renewed whenever the page is opened, since a screen on a wall must not sign
    /// itself out.
    /// </summary>
    private static readonly TimeSpan CookieLife = TimeSpan.FromDays(400);

    private readonly string[] _names =
    [
        "localhost",
        Environment.MachineName,
        $"{Environment.MachineName}.local",
        .. settings.Hosts,
        .. settings.Url is { } url ? [url.Host, url.IdnHost] : Array.Empty<string>(),
    ];
    private readonly string? _token = settings.TokenFile is null
        ? null
        : SmallTextFile.ReadSecret(settings.TokenFile, "web.token_file");

    public ConnectionGuard Connections { get; } = new();

    /// <summary>Made from the token, so it lasts over a restart and ends when the token is changed.</summary>
    private string Pass =>
        field ??= Convert.ToHexString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(_token!), "edgevitals page"u8));

    /// <summary>What is allowed but unwise, in words.</summary>
    public static IEnumerable<string> WarningsOf(WebSettings settings)
    {
        if (
            settings.TokenFile is { } file
            && SmallTextFile.ReadSecret(file, "web.token_file").Length < LeastTokenLength
        )
        {
            yield return "The token of web.token_file is short and could be guessed: "
                + $"use {LeastTokenLength} random characters or more.";
        }

        if (settings.CertFile is null && !IPAddress.IsLoopback(settings.Listen.Address))
        {
            yield return "This page is served over plain HTTP, so the token, "
                + "passwords and vitals cross the network unencrypted: set web.cert_file.";
        }
    }

    public Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";
        headers.ContentSecurityPolicy = Policy;
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        bool isPage = context.Request.Path == "/";
        if (Refusal(context) is not var (status, reason))
        {
            if (HasToken(context))
            {
                Connections.Release(context.Connection.Id);
            }

            if (isPage && _token is not null && context.Request.Cookies.ContainsKey(CookieName(context)))
            {
                GiveCookie(context);
            }

            return next(context);
        }

        context.Response.StatusCode = status;
        return isPage && status == StatusCodes.Status401Unauthorized
            ? pages.SendAsync(context, "sign-in.html")
            : context.SayAsync(status, reason);
    }

    /// <summary>
    /// Takes the sign-in form. The token comes in the body, so it reaches no address bar, history or log.
    /// </summary>
    public async Task SignInAsync(HttpContext context)
    {
        string? given = null;
        try
        {
            given = context.Request.HasFormContentType
                ? (await context.Request.ReadFormAsync())["token"].ToString()
                : null;
        }
        catch (Exception problem) when (problem is InvalidDataException or IOException)
        {
            // No form, so no token.
        }

        bool right = _token is not null && Same(given?.Trim(), _token.Trim());
        if (right)
        {
            GiveCookie(context);
        }

        context.Response.StatusCode = StatusCodes.Status303SeeOther;
        context.Response.Headers.Location = right ? "./" : "./#wrong";
    }

    /// <summary>
    /// Browsers share cookies between the ports of a host, and a sensor and a station may share a host.
    /// </summary>
    private static string CookieName(HttpContext context) => $"edgevitals-{context.Connection.LocalPort}";

    private static bool Same(string? given, string secret) =>
        given is not null
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(secret));

    /// <summary>Browsers name the origin of every request that is not a GET; other programs name none.</summary>
    private static bool IsFromElsewhere(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"] is [not ("same-origin" or "none"), ..]
        || (
            request.Headers.Origin is [var origin, ..]
            && !string.Equals(
                origin?.Split("://", 2).ElementAtOrDefault(1),
                request.Host.Value,
                StringComparison.OrdinalIgnoreCase
            )
        );

    private void GiveCookie(HttpContext context) =>
        context.Response.Cookies.Append(
            CookieName(context),
            Pass,
            new CookieOptions
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
                Secure = context.Request.IsHttps,
                MaxAge = CookieLife,
            }
        );

    /// <summary>The status and reason of the first rule that the request breaks, or null.</summary>
    private (int Status, string Reason)? Refusal(HttpContext context)
    {
        // Against DNS rebinding, the Host header must be an IP address or one of this box's own names.
        HttpRequest request = context.Request;
        if (
            !IPAddress.TryParse(request.Host.Host, out _)
            && !_names.Contains(request.Host.Host, StringComparer.OrdinalIgnoreCase)
        )
        {
            return (StatusCodes.Status400BadRequest, "Unknown host name: add it to web.hosts.");
        }

        if (settings.Url is not null && request.Path.StartsWithSegments(TicketPath))
        {
            return null;
        }

        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method) && IsFromElsewhere(request))
        {
            return (StatusCodes.Status403Forbidden, "A page from another origin may change nothing here.");
        }

        // The sign-in page needs the styles, which are the same on every box.
        if (request.Path != SignInPath && !request.Path.StartsWithSegments(PageFiles.AssetsPath) && !HasToken(context))
        {
            context.Response.Headers.WWWAuthenticate = Scheme.Trim();
            return (StatusCodes.Status401Unauthorized, "This needs the token of web.token_file.");
        }

        return null;
    }

    private bool HasToken(HttpContext context) =>
        _token is null
        || (
            context.Request.Headers.Authorization is [{ } header]
            && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            && Same(header[Scheme.Length..], _token)
        )
        || (context.Request.Cookies[CookieName(context)] is { } cookie && Same(cookie, Pass));
}
