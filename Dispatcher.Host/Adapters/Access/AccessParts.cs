using BikeDispatch.Host.Adapters.Web;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.AspNetCore.SignalR;

namespace BikeDispatch.Host.Adapters.Access;

internal static class AccessParts
{
    private const int LargestRequestBytes = 1 << 20;

    /// <summary>Runs before any port is opened.</summary>
    public static void RequireLoginIfExposed(ServiceOptions options)
    {
        if (!options.IsExposed)
            return;
        using var credentials = Credentials.Open(options.DataFolder);
        if (!credentials.Accounts.Any(account => account.Role == Role.Dispatcher))
        {
            var cause =
                options.BehindProxy ? "--behind-proxy"
                : options.PublicUrl is null ? $"--listen {options.Listen}"
                : "--public-url";
            throw new InputException(
                $"{cause}: other machines could reach the service, and it has no dispatcher's login. "
                    + $"Add one with `bikedispatch access add NAME --data {options.DataFolder}`."
            );
        }
        if (options is { Certificate: null, BehindProxy: false, PublicUrl: not { Scheme: "https" } })
        {
            options.Logger.Warn(
                "Passwords and links cross the network unencrypted. Give --tls-cert and --tls-key, or use a proxy that has TLS."
            );
        }
    }

    public static void ListenAsSet(this KestrelServerOptions kestrel, ServiceOptions options)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = LargestRequestBytes;
        kestrel.Listen(options.Listen, options.Port, port =>
        {
            if (options is { Certificate: { } own, CertificateChain: var chain })
            {
                port.UseHttps(
                    new HttpsConnectionAdapterOptions { ServerCertificate = own, ServerCertificateChain = chain }
                );
            }
        });
    }

    public static void AddAccess(this IServiceCollection services)
    {
        services.AddSingleton(parts =>
        {
            var options = parts.GetRequiredService<ServiceOptions>();
            return Credentials.Open(options.DataFolder, options.Time);
        });
        services.AddSingleton<SameSite>().AddSingleton<Gate>().AddSingleton<HubGate>().AddSingleton<SignInLimit>();
        services.Configure<HubOptions>(hub => hub.AddFilter<HubGate>());
    }

    public static void UseAccess(this WebApplication app)
    {
        // So that a file that cannot be read stops the start, and not the first request.
        app.Services.GetRequiredService<Credentials>();
        if (app.Services.GetRequiredService<ServiceOptions>().BehindProxy)
        {
            // Only the last hop is believed, wherever the proxy is. No right depends on these headers.
            var forwarded = new ForwardedHeadersOptions
            {
                ForwardedHeaders =
                    ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost,
            };
            forwarded.KnownIPNetworks.Clear();
            forwarded.KnownProxies.Clear();
            app.UseForwardedHeaders(forwarded);
        }
        app.UseMiddleware<SameSite>().UseMiddleware<Gate>();

        var api = app.MapGroup("").WithTags(Endpoints.Tag);
        api.MapSignIn();
        api.MapLinks();
    }
}
