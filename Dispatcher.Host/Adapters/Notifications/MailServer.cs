using System.Net;
using System.Security.Cryptography.X509Certificates;
using MailKit.Security;

namespace BikeDispatch.Host.Adapters.Notifications;

/// <summary>Where e-mail is handed in, and how to get in. It prints as the host and port alone.</summary>
internal sealed record MailServer(string Host, int Port, SecureSocketOptions Security)
{
    /// <summary>Null sends without signing in.</summary>
    public NetworkCredential? Login { get; init; }

    /// <summary>Null trusts the machine's authorities.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <returns>Null if it is no mail server's address, or if it holds a login.</returns>
    public static MailServer? Parse(string text)
    {
        var withScheme = text.Contains("://", StringComparison.Ordinal) ? text : $"smtp://{text}";
        if (
            !Uri.TryCreate(withScheme, UriKind.Absolute, out var url)
            || url is not { Host.Length: > 0, Port: not 0, UserInfo: "", PathAndQuery: "" or "/", Fragment: "" }
        )
        {
            return null;
        }
        return url.Scheme switch
        {
            "smtp" when url.IsLoopback => At(usualPort: 25, SecureSocketOptions.StartTlsWhenAvailable),
            "smtp" => At(usualPort: 587, SecureSocketOptions.StartTls),
            "smtps" => At(usualPort: 465, SecureSocketOptions.SslOnConnect),
            "smtp+plain" => At(usualPort: 25, SecureSocketOptions.None),
            _ => null,
        };

        MailServer At(int usualPort, SecureSocketOptions security) =>
            new(url.IdnHost, url.Port > 0 ? url.Port : usualPort, security);
    }

    public override string ToString() => $"{Host}:{Port}";
}
