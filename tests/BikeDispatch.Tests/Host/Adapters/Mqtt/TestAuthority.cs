using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace BikeDispatch.Tests.Host.Adapters.Mqtt;

/// <summary>A root, an intermediate and a certificate for 127.0.0.1, made for one test.</summary>
internal sealed class TestAuthority
{
    private readonly DateTimeOffset now = TimeProvider.System.GetUtcNow();
    private readonly double daysLeft;

    public TestAuthority(double daysLeft = 1)
    {
        this.daysLeft = daysLeft;
        Root = Issue(issuer: null, authority: true);
        Intermediate = Issue(Root, authority: true);
        Server = Issue(Intermediate, authority: false);
    }

    public X509Certificate2 Root { get; }

    public X509Certificate2 Intermediate { get; }

    public X509Certificate2 Server { get; }

    private X509Certificate2 Issue(X509Certificate2? issuer, bool authority)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=test-{Guid.NewGuid():N}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(
            new X509BasicConstraintsExtension(
                authority,
                hasPathLengthConstraint: false,
                pathLengthConstraint: 0,
                critical: true
            )
        );
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        var from = now.AddDays(-1);
        var to = now.AddDays(daysLeft);
        return issuer is null
            ? request.CreateSelfSigned(from, to)
            : request.Create(issuer, from, to, serialNumber: [1]).CopyWithPrivateKey(key);
    }
}
