using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>The PEM files of a certificate and its key. They may be the same file.</summary>
internal sealed record CertificateFiles(string CertificatePath, string KeyPath)
{
    /// <exception cref="InputException">A file cannot be read.</exception>
    public (string Certificate, string Key) ReadText()
    {
        try
        {
            return (File.ReadAllText(CertificatePath), File.ReadAllText(KeyPath));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal(error);
        }
    }

    /// <exception cref="InputException">The text is cut short, or is no certificate with its own key.</exception>
    public ServerCertificate Parse((string Certificate, string Key) text)
    {
        try
        {
            using var read = X509Certificate2.CreateFromPem(text.Certificate, text.Key);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPem(text.Certificate);
            // The import passes over a certificate that is cut short.
            if (chain.Count < text.Certificate.AsSpan().Count("-----BEGIN CERTIFICATE-----"))
                throw new CryptographicException("A certificate of the chain is cut short.");
            chain.RemoveAt(0);

            // Windows cannot serve TLS with a key straight from PEM.
            var usable = X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), password: null);
            return new ServerCertificate(usable, chain) { Files = this };
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException or NotSupportedException)
        {
            throw Refusal(error);
        }
    }

    private InputException Refusal(Exception error) =>
        new(
            $"--tls-cert {CertificatePath}, --tls-key {KeyPath}: {error.Message} "
                + "Give a PEM certificate and its own key, unencrypted.",
            error
        );
}
