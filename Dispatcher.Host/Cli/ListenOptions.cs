using System.CommandLine;
using System.Net;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Cli;

/// <summary>Where <c>serve</c> can be reached, and with which certificate.</summary>
internal sealed class ListenOptions
{
    private readonly Option<string> listen = new("--listen")
    {
        Description = "The IP address to listen on; 0.0.0.0 for all. Any but loopback needs a dispatcher's login.",
        HelpName = "ADDRESS",
        DefaultValueFactory = _ => "127.0.0.1",
    };

    private readonly Option<string?> publicUrl = new("--public-url")
    {
        Description = "The address that browsers use, for the drivers' links. Needs a dispatcher's login.",
        HelpName = "URL",
    };

    private readonly Option<bool> behindProxy = new("--behind-proxy")
    {
        Description = "Believe a reverse proxy's X-Forwarded headers. Needs a dispatcher's login.",
    };

    private readonly Option<string?> certificate = new("--tls-cert")
    {
        Description = "A PEM certificate, with its chain.",
        HelpName = "FILE",
    };

    private readonly Option<string?> key = new("--tls-key")
    {
        Description = "The certificate's PEM private key.",
        HelpName = "FILE",
    };

    public static Uri ParsePublicUrl(string text)
    {
        var isAddress = Uri.TryCreate(text, UriKind.Absolute, out var url);
        if (isAddress && url is { Scheme: "http" or "https", PathAndQuery: "/", Fragment: "", UserInfo: "" })
            return url;
        throw new InputException(
            "--public-url: write a site's address with no path, like https://dispatch.example.org."
        );
    }

    public void AddTo(Command command)
    {
        foreach (var option in (Option[])[listen, publicUrl, behindProxy, certificate, key])
            command.Add(option);
    }

    public WebOptions Read(ParseResult parsed, ILogger log) =>
        new()
        {
            Listen = ParseAddress(listen.Name, parsed.GetRequiredValue(listen)),
            PublicUrl = parsed.GetValue(publicUrl) is { } url ? ParsePublicUrl(url) : null,
            BehindProxy = parsed.GetValue(behindProxy),
            Certificate = (parsed.GetValue(certificate), parsed.GetValue(key)) switch
            {
                (null, null) => null,
                ({ } certificatePath, { } keyPath) => ReadCertificate(certificatePath, keyPath, log),
                _ => throw new InputException(
                    "--tls-cert and --tls-key go together. Give both; they may name the same file."
                ),
            },
        };

    public static IPAddress ParseAddress(string option, string text)
    {
        if (text.Equals("localhost", StringComparison.OrdinalIgnoreCase))
            return IPAddress.Loopback;
        if (IPAddress.TryParse(text, out var address))
        {
            // .NET would also read "8080" and "[::1]:80" as addresses.
            var isAddressAlone = text.Contains(':') ? !text.Contains("]:") : $"{address}" == text;
            if (isAddressAlone)
                return address;
        }
        throw new InputException(
            $"{option}: \"{text}\" is not an IP address. Write one of this machine's, or 0.0.0.0 for all."
        );
    }

    private static ServerCertificate ReadCertificate(string certificatePath, string keyPath, ILogger log)
    {
        var files = new CertificateFiles(certificatePath, keyPath);
        var read = files.Parse(files.ReadText());
        if (read.Leaf.NotAfter < TimeProvider.System.GetUtcNow())
            log.Warn($"--tls-cert {certificatePath}: it ran out on {read.Leaf.NotAfter:yyyy-MM-dd}. Renew it.");
        return read;
    }
}
