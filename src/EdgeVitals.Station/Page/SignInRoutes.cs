using EdgeVitals.Hosting.Web;
using EdgeVitals.Station.Accounts;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EdgeVitals.Station.Page;

/// <summary>Puts a name to a screen. Like every route, these lie behind the token.</summary>
internal sealed class SignInRoutes(SignIns signIns) : IRoutes
{
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost("/page/sign-in", SignInAsync);
        routes.MapPost("/page/sign-out", SignOutAsync);
    }

    private async Task SignInAsync(HttpContext context)
    {
        if (
            await context.ReadJsonAsync<Credentials>()
            is not {
                Name: { Length: <= AccountFile.MaxNameLength } name,
                Password: { Length: <= AccountFile.MaxPasswordLength } password
            }
        )
        {
            await context.SayAsync(StatusCodes.Status400BadRequest, "Give a name and a password.");
            return;
        }

        SignInResult result = await signIns.SignInAsync(name, password, context.RequestAborted);
        if (result.Session is null)
        {
            await context.SayAsync(
                result.IsTooSoon ? StatusCodes.Status429TooManyRequests : StatusCodes.Status403Forbidden,
                result.Refusal!
            );
            return;
        }

        signIns.SignOut(context.Session());
        context.Response.Cookies.Append(
            context.SessionCookie(),
            result.Session,
            new CookieOptions
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Strict,
                Secure = context.Request.IsHttps,
                MaxAge = SignIns.SessionLife,
            }
        );
        await context.SayAsync(StatusCodes.Status200OK, "signed in");
    }

    private Task SignOutAsync(HttpContext context)
    {
        signIns.SignOut(context.Session());
        context.Response.Cookies.Delete(context.SessionCookie());
        return context.SayAsync(StatusCodes.Status200OK, "signed out");
    }

    private sealed record Credentials(string? Name, string? Password);
}
