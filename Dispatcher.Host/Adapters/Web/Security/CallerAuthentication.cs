using System.Security.Claims;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Adapters.Web.Options;
using Microsoft.AspNetCore.Authentication;

namespace BikeDispatch.Host.Adapters.Web.Security;

/// <summary>
/// The one authentication scheme. It finds the <see cref="Caller"/> from a token or a cookie, and words the refusals.
/// ASP.NET makes one for each request.
/// </summary>
internal sealed class CallerAuthentication(Credentials credentials, WebOptions options) : IAuthenticationHandler
{
    public const string Scheme = "BikeDispatch";
    public const string SessionCookie = "bikedispatch-session";
    public const string LinkCookie = "bikedispatch-link";

    private const string BearerPrefix = "Bearer ";

    private static readonly string[] ProxyHeaders =
    [
        "Forwarded",
        "Via",
        "X-Real-IP",
        "CF-Connecting-IP",
        "True-Client-IP",
    ];

    private HttpContext http = null!;

    public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context)
    {
        http = context;
        return Task.CompletedTask;
    }

    public Task<AuthenticateResult> AuthenticateAsync()
    {
        // A public route, such as /livez, must answer even while the access file is locked.
        var caller = AccessPolicies.IsPublic(http) ? null : FindCaller(http.Request);
        if (caller is null)
            return Task.FromResult(AuthenticateResult.NoResult());
        var ticket = new AuthenticationTicket(new ClaimsPrincipal(caller), Scheme);
        return Task.FromResult(AuthenticateResult.Success(ticket));
    }

    public Task ChallengeAsync(AuthenticationProperties? properties)
    {
        if (IsConsolePage())
            return RedirectToSignInAsync();
        http.Response.Headers.WWWAuthenticate = "Bearer";
        const string Reason = "Sign in at /signin, or send a token from `bikedispatch access add` as Bearer.";
        return Results.Text(Reason, statusCode: StatusCodes.Status401Unauthorized).ExecuteAsync(http);
    }

    public Task ForbidAsync(AuthenticationProperties? properties)
    {
        if (IsConsolePage())
            return RedirectToSignInAsync();
        return Results.Text(AccessPolicies.NoRight, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(http);
    }

    private static bool CameThroughProxy(HttpRequest request) =>
        request.Headers.Keys.Any(name =>
            name.StartsWith("X-Forwarded-", StringComparison.OrdinalIgnoreCase)
            || ProxyHeaders.Contains(name, StringComparer.OrdinalIgnoreCase)
        );

    private static Caller? CallerWithSecret(string? secret, Func<string, Account?> findAccount)
    {
        if (secret is null || findAccount(secret) is not { } account)
            return null;
        return new Caller(account, isStillValid: () => findAccount(secret) == account);
    }

    private Caller? FindCaller(HttpRequest request)
    {
        var isOpen = !options.IsExposed && !credentials.Any && !CameThroughProxy(request);
        if (isOpen)
            return new Caller(account: null, isStillValid: () => !credentials.Any);

        var authorization = request.Headers.Authorization.ToString();
        if (authorization.StartsWith(BearerPrefix, StringComparison.OrdinalIgnoreCase))
            return CallerWithSecret(authorization[BearerPrefix.Length..].Trim(), credentials.FindByToken);

        // The session comes first, so that a dispatcher who tries a driver's link keeps the console.
        return CallerWithSecret(request.Cookies[SessionCookie], credentials.FindBySession)
            ?? CallerWithSecret(request.Cookies[LinkCookie], credentials.FindByToken);
    }

    private bool IsConsolePage() => http.GetEndpoint() is RouteEndpoint { RoutePattern.RawText: "/" };

    private Task RedirectToSignInAsync() => Results.Redirect("/signin").ExecuteAsync(http);
}
