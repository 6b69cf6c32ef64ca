using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Host.Formats.Text;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace BikeDispatch.Host.Adapters.Web;

/// <summary>Where the web server listens, and whether it may.</summary>
internal static class WebServer
{
    private const int LargestRequestBytes = 1 << 20;

    /// <summary>Runs before any port is opened.</summary>
    public static void RequireLoginIfExposed(WebOptions options, string dataFolder, ILogger log)
    {
        if (!options.IsExposed)
            return;
        using var credentials = Credentials.Open(dataFolder);
        if (!credentials.HasDispatcher)
        {
            throw new InputException(
                $"{ExposingFlag(options)}: other machines could reach the service, and it has no dispatcher's login. "
                    + $"Add one with `bikedispatch access add NAME --data {dataFolder}`."
            );
        }

        var mayBeEncrypted =
            options.Certificate is not null || options.BehindProxy || options.PublicUrl?.Scheme == "https";
        if (!mayBeEncrypted)
        {
            log.Warn(
                "Passwords and links cross the network unencrypted. "
                    + "Give --tls-cert and --tls-key, or use a proxy that has TLS."
            );
        }
    }

    public static void ListenAsSet(this KestrelServerOptions kestrel, WebOptions options)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = LargestRequestBytes;
        kestrel.Listen(options.Listen, options.Port, port =>
        {
            if (options.Certificate is null)
                return;
            var https = new TlsHandshakeCallbackOptions
            {
                OnConnection = _ => ValueTask.FromResult(options.Certificate.HandshakeOptions()),
            };
            port.UseHttps(https);
        });
    }

    private static string ExposingFlag(WebOptions options)
    {
        if (options.BehindProxy)
            return "--behind-proxy";
        return options.PublicUrl is null ? $"--listen {options.Listen}" : "--public-url";
    }
}
