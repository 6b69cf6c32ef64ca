using BikeDispatch.Host.Adapters.Web;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime;

namespace BikeDispatch.Host.Adapters.Access;

internal sealed record SignInRequest(string? Name, string? Password);

internal sealed record JoinRequest(string? Token);

/// <param name="Name">Null on open loopback.</param>
internal sealed record SessionView(string? Name);

/// <summary>Trades a dispatcher's password, or the secret of a driver's link, for a cookie.</summary>
internal static class SignInEndpoints
{
    /// <summary>The longest that browsers keep a cookie.</summary>
    private static readonly TimeSpan LinkLength = TimeSpan.FromDays(400);

    public static void MapSignIn(this RouteGroupBuilder api)
    {
        api.MapPost("/api/signin", SignIn).WithSummary("Signs a dispatcher in, with a cookie").ProducesCookie();
        api.MapPost("/api/join", Join)
            .WithSummary("Trades the secret of a driver's link for a cookie")
            .ProducesCookie();
        api.MapPost("/api/signout", SignOut)
            .WithSummary("Ends this browser's sign-in")
            .Produces(StatusCodes.Status204NoContent);
        api.MapGet("/api/session", (HttpContext context) => new SessionView(Caller.Of(context)?.Account?.Name))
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
        SignInLimit limit,
        ServiceOptions options
    )
    {
        var name = given.Name?.Trim() ?? "";
        var from = context.Connection.RemoteIpAddress;
        if (!limit.AllowsSignIn(from, name))
            return TooMany(context);
        if (credentials.VerifyPassword(name, given.Password ?? "") is not { } account)
        {
            // Not the name: people type their password there.
            options.Logger.Warn($"A sign-in from {from} was refused.");
            return Gate.Refusal(StatusCodes.Status401Unauthorized, "The name or the password is wrong.");
        }
        context.Response.Cookies.Append(
            Gate.SessionCookie,
            credentials.StartSession(account),
            Cookie(context, options, Credentials.SessionLength)
        );
        return Results.NoContent();
    }

    private static IResult Join(
        JoinRequest given,
        HttpContext context,
        Credentials credentials,
        SignInLimit limit,
        ServiceOptions options
    )
    {
        if (!limit.AllowsJoin(context.Connection.RemoteIpAddress))
            return TooMany(context);
        if (given.Token is not { } token || credentials.WithToken(token) is not { Role: Role.Driver })
        {
            return Gate.Refusal(
                StatusCodes.Status401Unauthorized,
                "This link is no longer valid. Ask the dispatcher for a new one."
            );
        }

        context.Response.Cookies.Append(Gate.LinkCookie, token, Cookie(context, options, LinkLength));
        return Results.NoContent();
    }

    private static IResult SignOut(HttpContext context, Credentials credentials)
    {
        if (context.Request.Cookies[Gate.SessionCookie] is { } session)
            credentials.EndSession(session);
        context.Response.Cookies.Delete(Gate.SessionCookie);
        context.Response.Cookies.Delete(Gate.LinkCookie);
        return Results.NoContent();
    }

    private static IResult TooMany(HttpContext context)
    {
        context.Response.Headers.RetryAfter = $"{SignInLimit.Window.TotalSeconds}";
        return Gate.Refusal(StatusCodes.Status429TooManyRequests, "Too many tries. Wait a minute, and try again.");
    }

    private static CookieOptions Cookie(HttpContext context, ServiceOptions options, TimeSpan length) =>
        new()
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Lax,
            Secure = SameSite.IsEncrypted(context.Request, options),
            MaxAge = length,
        };
}
