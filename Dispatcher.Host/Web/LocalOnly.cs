namespace BikeDispatch.Host.Web;

/// <summary>
/// Loopback needs no sign-in, so another site open in the same browser must be kept out: by Origin when it calls us directly,
/// and by Host when it points its own name at this machine.
/// </summary>
internal static class LocalOnly
{
    public static void UseLocalOnly(this WebApplication app) => app.Use((context, next) =>
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        return IsLocal(context.Request)
            ? next(context)
            : Results.Text(
                "Only this service's own pages may call it. Open it as localhost or 127.0.0.1.",
                statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context);
    });

    private static bool IsLocal(HttpRequest request) =>
        request.Host.Host.ToLowerInvariant() is "localhost" or "127.0.0.1" or "[::1]"
        && request.Headers.Origin.All(
            origin => string.Equals(origin, $"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase));
}
