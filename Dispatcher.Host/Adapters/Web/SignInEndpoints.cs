using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Host.Adapters.Web.Security;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Adapters.Web;

internal sealed record SignInRequest(string? Name, string? Password);

internal sealed record JoinRequest(string? Token);

/// <param name="Name">Null on open loopback.</param>
internal sealed record SessionView(string? Name);

/// <summary>Trades a dispatcher's password, or the secret of a driver's link, for a cookie.</summary>
internal static class SignInEndpoints
{
    /// <summary>The longest that browsers keep a cookie.</summary>
    private static readonly TimeSpan LinkCookieLifetime = TimeSpan.FromDays(400);

    public static void MapSignIn(this RouteGroupBuilder api)
    {
        api.MapPost("/api/signin", SignIn)
            .AllowAnonymous()
            .WithSummary("Signs a dispatcher in, with a cookie")
            .ProducesCookie();
        api.MapPost("/api/join", Join)
            .AllowAnonymous()
            .WithSummary("Trades the secret of a driver's link for a cookie")
            .ProducesCookie();
        api.MapPost("/api/signout", SignOut)
            .WithSummary("Ends this browser's sign-in")
            .Produces(StatusCodes.Status204NoContent);
        api.MapGet("/api/session", (HttpContext context) => new SessionView(Caller.Of(context.User)?.Account?.Name))
            .WithSummary("Who is signed in");
    }

    private static void ProducesCookie(this RouteHandlerBuilder route) =>
        route
            .Produces(StatusCodes.Status204NoContent)
            .Produces(StatusCodes.Status401Unauthorized)
            .Produces(StatusCodes.Status429TooManyRequests);

    private static IResult SignIn(
        SignInRequest given,
        HttpContext context,
        Credentials credentials,
        WebSignInLimits limits,
        WebOptions options,
        ILogger<SignInRequest> log
    )
    {
        var name = given.Name?.Trim() ?? "";
        var from = context.Connection.RemoteIpAddress;
        if (!limits.TrySignIn(from, name))
            return TooManyTries(context);
        if (credentials.FindByPassword(name, given.Password ?? "") is not { } account)
        {
            // The name is not logged: people type their password there by mistake.
            log.Warn($"A sign-in from {from} was refused.");
            return Results.Text("The name or the password is wrong.", statusCode: StatusCodes.Status401Unauthorized);
        }
        context.Response.Cookies.Append(
            CallerAuthentication.SessionCookie,
            credentials.StartSession(account),
            CookieOptionsFor(context, options, Credentials.SessionLength)
        );
        return Results.NoContent();
    }

    private static IResult Join(
        JoinRequest given,
        HttpContext context,
        Credentials credentials,
        WebSignInLimits limits,
        WebOptions options
    )
    {
        if (!limits.TryJoin(context.Connection.RemoteIpAddress))
            return TooManyTries(context);
        if (given.Token is not { } token || credentials.FindByToken(token) is not { Role: Role.Driver })
        {
            return Results.Text(
                "This link is no longer valid. Ask the dispatcher for a new one.",
                statusCode: StatusCodes.Status401Unauthorized
            );
        }

        context.Response.Cookies.Append(
            CallerAuthentication.LinkCookie,
            token,
            CookieOptionsFor(context, options, LinkCookieLifetime)
        );
        return Results.NoContent();
    }

    private static IResult SignOut(HttpContext context, Credentials credentials)
    {
        if (context.Request.Cookies[CallerAuthentication.SessionCookie] is { } session)
            credentials.EndSession(session);
        context.Response.Cookies.Delete(CallerAuthentication.SessionCookie);
        context.Response.Cookies.Delete(CallerAuthentication.LinkCookie);
        return Results.NoContent();
    }

    private static IResult TooManyTries(HttpContext context)
    {
        context.Response.Headers.RetryAfter = $"{SignInLimiter.Window.TotalSeconds}";
        return Results.Text(
            "Too many tries. Wait a minute, and try again.",
            statusCode: StatusCodes.Status429TooManyRequests
        );
    }

    private static CookieOptions CookieOptionsFor(HttpContext context, WebOptions options, TimeSpan lifetime) =>
        new()
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Lax,
            Secure = SameSite.IsEncrypted(context.Request, options),
            MaxAge = lifetime,
        };
}
