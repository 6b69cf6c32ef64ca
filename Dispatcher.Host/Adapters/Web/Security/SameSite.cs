using System.Net;
using BikeDispatch.Host.Adapters.Web.Options;

namespace BikeDispatch.Host.Adapters.Web.Security;

/// <summary>
/// Keeps out another site that is open in the same browser. Origin and Sec-Fetch-Site show a direct call from it.
/// On loopback, Host shows that it has pointed its own name at this machine. This also tells the browser what our
/// pages may load.
/// </summary>
internal sealed class SameSite(WebOptions options) : IMiddleware
{
    private readonly string contentPolicy =
        $"default-src 'self'; img-src 'self' data: {options.Tiles?.Source()}".TrimEnd()
        + "; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'";

    public static string PublicOrigin(HttpRequest request, WebOptions options) =>
        options.PublicUrl?.GetLeftPart(UriPartial.Authority) ?? OriginOf(request);

    /// <summary>As far as the browser is concerned: a proxy may end the TLS without saying so.</summary>
    public static bool IsEncrypted(HttpRequest request, WebOptions options) =>
        request.IsHttps
        || (options.PublicUrl is { Scheme: "https" } && request.Headers.Origin == PublicOrigin(request, options));

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = contentPolicy;
        headers.XContentTypeOptions = "nosniff";
        // Tile servers ask for a referrer. They get no path.
        headers["Referrer-Policy"] = "strict-origin";

        if (RefusalReason(context.Request) is { } reason)
            return Results.Text(reason, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context);
        return next(context);
    }

    private static string OriginOf(HttpRequest request) => $"{request.Scheme}://{request.Host}";

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var ip) && IPAddress.IsLoopback(ip));

    private static bool IsFetchFromAnotherSite(HttpRequest request)
    {
        if (request.Headers["Sec-Fetch-Site"].ToString() is not ("cross-site" or "same-site"))
            return false;
        // Another site may link to our pages. The driver's service worker repeats a followed link as a fetch.
        var opensPage = request.Headers["Sec-Fetch-Mode"] == "navigate" || request.Path == "/driver";
        var followsLink = HttpMethods.IsGet(request.Method) && opensPage;
        return !followsLink;
    }

    private bool HasForeignOrigin(HttpRequest request)
    {
        string[] ownOrigins = [OriginOf(request), PublicOrigin(request, options)];
        return request.Headers.Origin.Any(origin => !ownOrigins.Contains(origin, StringComparer.OrdinalIgnoreCase));
    }

    private string? RefusalReason(HttpRequest request)
    {
        if (!options.IsExposed && !IsLoopback(request.Host.Host))
            return "Open this service as localhost or 127.0.0.1, or start it with --behind-proxy or --public-url.";
        if (HasForeignOrigin(request) || IsFetchFromAnotherSite(request))
        {
            return "Only this service's own pages may call it. "
                + "Behind a proxy, set --public-url to the address in the browser.";
        }

        return null;
    }
}
