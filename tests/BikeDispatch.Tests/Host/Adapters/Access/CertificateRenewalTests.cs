using System.Collections.Concurrent;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Tests.Host.Adapters.Mqtt;
using BikeDispatch.Tests.Host.Cli;
using Microsoft.Extensions.Time.Testing;

namespace BikeDispatch.Tests.Host.Adapters.Access;

public sealed class CertificateRenewalTests : IDisposable
{
    private readonly Shell shell = new();
    private readonly FakeTimeProvider time = new(TimeProvider.System.GetUtcNow());
    private readonly ConcurrentQueue<string> warnings = new();
    private readonly TestAuthority old = new();
    private readonly TestAuthority renewed = new(daysLeft: 90);

    public void Dispose() => shell.Dispose();

    [Fact]
    public async Task A_certificate_near_its_end_is_an_alert_until_a_renewed_one_is_taken_in()
    {
        await using var service = await StartAsync();
        using var device = await Device.ConnectAsync(service.PublicBroker with { Authorities = [old.Root] });
        var alerts = service.Part<AlertBoard>();
        time.Advance(TimeSpan.FromHours(13));
        await PassTimeUntilAsync(() => alerts.Current().Any(alert => alert.Key == "certificateExpiring"));

        Write(ChainOf(renewed), KeyOf(renewed));
        await PassTimeUntilAsync(() => alerts.Current().Count == 0);

        await AssertBothPortsShowAsync(service, renewed);
        Assert.True(await device.SubscribeAsync("acks"));
    }

    [Theory]
    [InlineData("the old key")]
    [InlineData("half a chain")]
    [InlineData("an empty file")]
    [InlineData("no key")]
    [InlineData("expired")]
    public async Task A_bad_pair_keeps_the_old_certificate_until_it_is_put_right(string fault)
    {
        await using var service = await StartAsync();
        var expired = new TestAuthority(daysLeft: -0.5);
        var (chain, key) = fault switch
        {
            "the old key" => (ChainOf(renewed), KeyOf(old)),
            "half a chain" => (ChainOf(renewed)[..^100], KeyOf(renewed)),
            "expired" => (ChainOf(expired), KeyOf(expired)),
            _ => ("", KeyOf(renewed)),
        };
        Write(chain, key);
        if (fault == "no key")
            File.Delete(shell.Scratch("key.pem"));
        await PassTimeUntilAsync(() => warnings.Any(line => line.Contains("The old certificate stays in use")));
        await AssertBothPortsShowAsync(service, old);

        Write(ChainOf(renewed), KeyOf(renewed));
        await PassTimeUntilAsync(() => warnings.Any(line => line.Contains("A new certificate is in use")));
        await AssertBothPortsShowAsync(service, renewed);
    }

    private static string ChainOf(TestAuthority authority) =>
        $"{authority.Server.ExportCertificatePem()}\n{authority.Intermediate.ExportCertificatePem()}\n";

    private static string KeyOf(TestAuthority authority) =>
        authority.Server.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem();

    /// <summary>Only the root is trusted, so the chain must be sent too.</summary>
    private static async Task AssertBothPortsShowAsync(RunningService service, TestAuthority authority)
    {
        foreach (var port in (int[])[service.Address.Port, service.PublicBroker.Port])
        {
            using var socket = new TcpClient("127.0.0.1", port);
            await using var tls = new SslStream(socket.GetStream());
            var policy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                CustomTrustStore = { authority.Root },
            };
            await tls.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions { TargetHost = "127.0.0.1", CertificateChainPolicy = policy }
            );
            Assert.Equal(authority.Server.Subject, tls.RemoteCertificate!.Subject);
        }
    }

    private void Write(string chain, string key)
    {
        File.WriteAllText(shell.Scratch("chain.pem"), chain);
        File.WriteAllText(shell.Scratch("key.pem"), key);
    }

    private Task PassTimeUntilAsync(Func<bool> condition) =>
        Eventually.TrueAsync(() =>
        {
            time.Advance(TimeSpan.FromSeconds(5));
            return condition();
        });

    private Task<RunningService> StartAsync()
    {
        Write(ChainOf(old), KeyOf(old));
        var files = new CertificateFiles(shell.Scratch("chain.pem"), shell.Scratch("key.pem"));
        var certificate = files.Parse(files.ReadText());
        return RunningService.StartAsync(new Town().Forecast(), change: settings =>
            settings with
            {
                Web = settings.Web with { Certificate = certificate },
                Bus = settings.Bus with { Certificate = certificate },
                Time = time,
                Log = new TestLog(warnings.Enqueue),
            }
        );
    }
}
