using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;

namespace BikeDispatch.Feed.Links;

/// <summary>Where a broker listens, and how to get in. It prints as the address alone.</summary>
internal sealed record MqttAddress(string Host, int Port)
{
    public const int DefaultPort = 1883;
    public const int DefaultTlsPort = 8883;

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

        if (
            !Uri.TryCreate(
                text.Contains("://", StringComparison.Ordinal) ? text : $"mqtt://{text}",
                UriKind.Absolute,
                out var uri
            )
            || uri
                is not {
                    Scheme: "mqtt" or "tcp" or "mqtts" or "ssl",
                    Host.Length: > 0,
                    PathAndQuery: "" or "/",
                    Port: not 0
                }
        )
        {
            throw new InputException(
                "--broker: this is not a broker's address. Write mqtt://HOST:PORT, such as mqtt://127.0.0.1:1883, or mqtts:// for TLS."
            );
        }
        var tls = uri.Scheme is "mqtts" or "ssl";
        return new MqttAddress(
            uri.Host,
            uri.Port > 0 ? uri.Port
                : tls ? DefaultTlsPort
                : DefaultPort
        )
        {
            Tls = tls,
        };
    }

    /// <summary>A clean session under a new name, on a socket that sends each packet at once.</summary>
    public MqttClientOptions ClientOptions(string role)
    {
        var host = Host.Trim('[', ']');
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(host, Port)
            .WithClientId($"bikedispatch-{role}-{Guid.NewGuid():N}")
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithTimeout(TimeSpan.FromSeconds(10))
            .WithoutPacketFragmentation();
        if (User is not null)
            options.WithCredentials(User, Password);
        if (Tls)
        {
            // As for HTTPS in .NET, revocation lists are not fetched: a private authority has none.
            options.WithTlsOptions(
                new MqttClientTlsOptions
                {
                    UseTls = true,
                    TargetHost = host,
                    TrustChain = Authorities,
                    RevocationMode = X509RevocationMode.NoCheck,
                    CertificateValidationHandler = MqttClientDefaultCertificateValidationHandler.Handle,
                }
            );
        }
        return options.Build();
    }

    public override string ToString() => $"{(Tls ? "mqtts" : "mqtt")}://{Host}:{Port}";
}
