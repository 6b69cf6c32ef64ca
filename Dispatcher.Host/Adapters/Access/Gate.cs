using BikeDispatch.Host.Runtime;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>Every request passes here: it finds who is calling, and refuses what they have no right to.</summary>
internal sealed class Gate(Credentials credentials, ServiceOptions options) : IMiddleware
{
    public const string SessionCookie = "bikedispatch-session";
    public const string LinkCookie = "bikedispatch-link";

    private const string Bearer = "Bearer ";

    private static readonly string[] ForwardingHeaders =
    [
        "Forwarded",
        "Via",
        "X-Real-IP",
        "CF-Connecting-IP",
        "True-Client-IP",
    ];

    public static IResult Refusal(int status, string reason) => Results.Text(reason, statusCode: status);

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var endpoint = context.GetEndpoint();
        if (Rights.IsPublic(endpoint))
            return next(context);

        context.Response.Headers.CacheControl = "no-store";
        var caller = Identify(context.Request);
        if (
            caller is not null
            && (caller.Account is null || Rights.MayRequest(caller.Account, context.Request.Method, endpoint))
        )
        {
            caller.AttachTo(context);
            return next(context);
        }
        if (Rights.RouteOf(endpoint) == "/")
            return Results.Redirect("/signin").ExecuteAsync(context);
        if (caller is not null)
            return Refusal(StatusCodes.Status403Forbidden, "This account has no right to this.").ExecuteAsync(context);
        context.Response.Headers.WWWAuthenticate = Bearer.TrimEnd();
        return Refusal(
                StatusCodes.Status401Unauthorized,
                "Sign in at /signin, or send a token from `bikedispatch access add` as Bearer."
            )
            .ExecuteAsync(context);
    }

    private static bool IsForwarded(HttpRequest request) =>
        request.Headers.Keys.Any(name =>
            name.StartsWith("X-Forwarded-", StringComparison.OrdinalIgnoreCase)
            || ForwardingHeaders.Contains(name, StringComparer.OrdinalIgnoreCase)
        );

    private static Caller? Holding(string? secret, Func<string, Account?> find) =>
        secret is not null && find(secret) is { } account ? new Caller(account, () => find(secret) == account) : null;

    private Caller? Identify(HttpRequest request)
    {
        if (!options.IsExposed && !credentials.Any && !IsForwarded(request))
            return new Caller(null, () => !credentials.Any);
        var header = request.Headers.Authorization.ToString();
        // The session comes first, so that a dispatcher who tries a driver's link keeps the console.
        return header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? Holding(header[Bearer.Length..].Trim(), credentials.WithToken)
            : Holding(request.Cookies[SessionCookie], credentials.WithSession)
                ?? Holding(request.Cookies[LinkCookie], credentials.WithToken);
    }
}
