using BikeDispatch.Host.Adapters.Access;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.SignalR;

namespace BikeDispatch.Host.Adapters.Web.Security;

/// <summary>
/// The authorization policies that routes and hub methods name. One that names none is closed to strangers, drivers
/// and devices.
/// </summary>
internal static class AccessPolicies
{
    public const string ManageLinks = nameof(ManageLinks);

    /// <summary>The routes that the driver page needs. They must show a driver no other van.</summary>
    public const string UseDriverRoutes = nameof(UseDriverRoutes);

    /// <summary>For a hub method that names no policy.</summary>
    public const string ControlCity = nameof(ControlCity);

    public const string WatchCity = nameof(WatchCity);

    /// <summary>For a hub method whose first argument is a van's id.</summary>
    public const string WatchVan = nameof(WatchVan);

    /// <summary>For a hub method whose first argument is a van's id.</summary>
    public const string ReportForVan = nameof(ReportForVan);

    public const string NoRight = "This account has no right to this.";

    public static void AddAccessPolicies(this IServiceCollection services) =>
        services
            .AddAuthorizationBuilder()
            .SetFallbackPolicy(Allow(check => ControlsCity(check) || IsMonitorReading(check)))
            .AddPolicy(ManageLinks, Allow(check => HasRole(check, Role.Dispatcher)))
            .AddPolicy(UseDriverRoutes, Allow(check => SeesCity(check) || HasRole(check, Role.Driver)))
            .AddPolicy(ControlCity, Allow(ControlsCity))
            .AddPolicy(WatchCity, Allow(SeesCity))
            .AddPolicy(WatchVan, Allow(check => SeesCity(check) || IsDriverOfVan(check)))
            .AddPolicy(ReportForVan, Allow(check => ControlsCity(check) || IsDriverOfVan(check)));

    public static bool IsPublic(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;

    private static AuthorizationPolicy Allow(Func<AuthorizationHandlerContext, bool> rule) =>
        new AuthorizationPolicyBuilder().RequireAssertion(rule).Build();

    private static bool HasRole(AuthorizationHandlerContext check, Role role) => check.User.IsInRole(role.ToString());

    private static bool ControlsCity(AuthorizationHandlerContext check) =>
        HasRole(check, Role.Dispatcher) || HasRole(check, Role.Operator);

    private static bool SeesCity(AuthorizationHandlerContext check) =>
        ControlsCity(check) || HasRole(check, Role.Monitor);

    private static bool IsMonitorReading(AuthorizationHandlerContext check) =>
        HasRole(check, Role.Monitor)
        && check.Resource is HttpContext context
        && (HttpMethods.IsGet(context.Request.Method) || HttpMethods.IsHead(context.Request.Method));

    private static bool IsDriverOfVan(AuthorizationHandlerContext check) =>
        HasRole(check, Role.Driver)
        && check.Resource is HubInvocationContext { HubMethodArguments: [string van, ..] }
        && van == Caller.Of(check.User)?.Account?.Van;
}
