using BikeDispatch.Host.Adapters.Web;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>Marks a file of the pages that holds no data, and that anyone may fetch.</summary>
internal sealed record PublicFile;

/// <summary>Who may use which route and hub method. One that is not named here is closed to strangers and drivers.</summary>
internal static class Rights
{
    public static bool IsPublic(Endpoint? endpoint) =>
        RouteOf(endpoint) is "/livez" or "/healthz" or "/readyz" or "/api/signin" or "/api/join"
        || endpoint?.Metadata.GetMetadata<PublicFile>() is not null;

    public static bool MayRequest(Account account, string method, Endpoint? endpoint) =>
        (account.Role, RouteOf(endpoint)) switch
        {
            (Role.Dispatcher, _) => true,
            (_, "/api/links" or "/api/links/{name}") => false,
            (Role.Operator, _) => true,
            (Role.Driver or Role.Monitor, "/hub" or "/hub/negotiate") => true,
            (Role.Driver, "/api/vans" or "/api/stations/near") or (Role.Monitor, _) => HttpMethods.IsGet(method)
                || HttpMethods.IsHead(method),
            _ => false,
        };

    public static bool MayInvoke(Account account, string method, IReadOnlyList<object?> arguments) =>
        (account.Role, method) switch
        {
            (Role.Dispatcher or Role.Operator, _) => true,
            (Role.Monitor, nameof(DispatchHub.WatchCity) or nameof(DispatchHub.WatchVan)) => true,
            (
                Role.Driver,
                nameof(DispatchHub.WatchVan)
                    or nameof(DispatchHub.SendVanEvent)
                    or nameof(DispatchHub.SendPosition)
            ) => arguments is [string van, ..] && van == account.Van,
            _ => false,
        };

    public static string? RouteOf(Endpoint? endpoint) => (endpoint as RouteEndpoint)?.RoutePattern.RawText;
}
