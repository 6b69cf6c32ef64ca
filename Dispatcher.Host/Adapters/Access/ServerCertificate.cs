using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>What the web server and the service's own broker show for TLS. They ask at each new connection.</summary>
/// <param name="leaf">With its private key.</param>
/// <param name="chain">The certificates between the leaf and a root.</param>
internal sealed class ServerCertificate(X509Certificate2 leaf, X509Certificate2Collection chain)
{
    // Only a certificate that comes without its chain has that looked up.
    private volatile SslStreamCertificateContext current = SslStreamCertificateContext.Create(
        leaf,
        chain,
        offline: chain.Count > 0
    );

    /// <summary>Where a renewed one will appear. Null if it did not come from files.</summary>
    public CertificateFiles? Files { get; init; }

    public X509Certificate2 Leaf => current.TargetCertificate;

    public SslServerAuthenticationOptions HandshakeOptions() => new() { ServerCertificateContext = current };

    /// <summary>Connections that are open keep the old one.</summary>
    public void ReplaceWith(ServerCertificate renewed) => current = renewed.current;
}
