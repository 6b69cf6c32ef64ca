using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;

namespace BikeDispatch.Feed.Links;

/// <summary>Where a broker listens, and how to get in. It prints as the address alone.</summary>
internal sealed record MqttAddress(string Host, int Port)
{
    public const int DefaultPort = 1883;
    public const int DefaultTlsPort = 8883;

    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(10);

    public bool Tls { get; init; }

    /// <summary>Null trusts the machine's authorities.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    public string? User { get; init; }

    public string? Password { get; init; }

    public static MqttAddress Parse(string text)
    {
        // The text is never repeated in a message, since it may hold a password.
        if (text.Contains('@', StringComparison.Ordinal))
        {
            throw new InputException(
                "--broker: leave the user and password out of it. Use --broker-user and --broker-password-file."
            );
        }

        var withScheme = text.Contains("://", StringComparison.Ordinal) ? text : $"mqtt://{text}";
        if (!Uri.TryCreate(withScheme, UriKind.Absolute, out var uri) || !IsBrokerAddress(uri))
        {
            throw new InputException(
                "--broker: this is not a broker's address. "
                    + "Write mqtt://HOST:PORT, such as mqtt://127.0.0.1:1883, or mqtts:// for TLS."
            );
        }
        var usesTls = uri.Scheme is "mqtts" or "ssl";
        var defaultPort = usesTls ? DefaultTlsPort : DefaultPort;
        return new MqttAddress(uri.Host, uri.Port > 0 ? uri.Port : defaultPort) { Tls = usesTls };
    }

    /// <summary>A clean session under a new name, on a socket that sends each packet at once.</summary>
    public MqttClientOptions ClientOptions(string role)
    {
        // An IPv6 address is written in brackets.
        var host = Host.Trim('[', ']');
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(host, Port)
            .WithClientId($"bikedispatch-{role}-{Guid.NewGuid():N}")
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithTimeout(RequestTimeout)
            .WithoutPacketFragmentation();
        if (User is not null)
            options.WithCredentials(User, Password);
        if (Tls)
            options.WithTlsOptions(TlsOptions(host));
        return options.Build();
    }

    public override string ToString() => $"{(Tls ? "mqtts" : "mqtt")}://{Host}:{Port}";

    private static bool IsBrokerAddress(Uri uri) =>
        uri.Scheme is "mqtt" or "tcp" or "mqtts" or "ssl"
        && uri.Host.Length > 0
        && uri.Port != 0
        && uri.PathAndQuery is "" or "/";

    private MqttClientTlsOptions TlsOptions(string host) =>
        new()
        {
            UseTls = true,
            TargetHost = host,
            TrustChain = Authorities,
            // As for HTTPS in .NET, revocation lists are not fetched: a private authority has none.
            RevocationMode = X509RevocationMode.NoCheck,
            CertificateValidationHandler = MqttClientDefaultCertificateValidationHandler.Handle,
        };
}
