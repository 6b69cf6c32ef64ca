using System.Security.Cryptography.X509Certificates;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>What the web server and the service's own broker show for TLS.</summary>
/// <param name="Leaf">With its private key.</param>
/// <param name="Chain">The certificates between the leaf and a root.</param>
internal sealed record ServerCertificate(X509Certificate2 Leaf, X509Certificate2Collection? Chain = null);
