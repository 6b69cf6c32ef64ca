using BikeDispatch.Host.Adapters.Web.Options;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.AspNetCore.SignalR;

namespace BikeDispatch.Host.Adapters.Web.Security;

/// <summary>The checks that every request passes before it reaches its route.</summary>
internal static class WebSecurity
{
    public static void AddWebSecurity(this IServiceCollection services)
    {
        services.AddSingleton<WebSignInLimits>();
        services.AddSingleton<SameSite>();

        // AddAuthentication would also start data protection, which writes keys into the user's home folder.
        services.AddAuthenticationCore(authentication =>
        {
            authentication.AddScheme<CallerAuthentication>(CallerAuthentication.Scheme, displayName: null);
            authentication.DefaultScheme = CallerAuthentication.Scheme;
        });
        services.AddAccessPolicies();
        services.AddSingleton<HubAuthorization>();
        services.Configure<HubOptions>(hub => hub.AddFilter<HubAuthorization>());
    }

    public static void UseWebSecurity(this WebApplication app)
    {
        if (app.Services.GetRequiredService<WebOptions>().BehindProxy)
            app.UseForwardedHeaders(TrustLastProxy());
        app.UseMiddleware<SameSite>();
        app.Use(ForbidCachingUnlessPublic);
        app.UseAuthentication();
        app.UseAuthorization();
    }

    /// <summary>Only the last hop is believed, wherever the proxy is. No right depends on these headers.</summary>
    private static ForwardedHeadersOptions TrustLastProxy()
    {
        var forwarding = new ForwardedHeadersOptions
        {
            ForwardedHeaders =
                ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost,
        };
        forwarding.KnownIPNetworks.Clear();
        forwarding.KnownProxies.Clear();
        return forwarding;
    }

    private static Task ForbidCachingUnlessPublic(HttpContext context, RequestDelegate next)
    {
        if (!AccessPolicies.IsPublic(context))
            context.Response.Headers.CacheControl = "no-store";
        return next(context);
    }
}
