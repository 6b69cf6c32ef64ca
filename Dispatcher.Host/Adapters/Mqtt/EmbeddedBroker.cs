using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime;
using MQTTnet.Server;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>The service's own broker.</summary>
internal sealed class EmbeddedBroker : IAsyncDisposable
{
    /// <summary>Past this many, the broker drops a client's messages without a word. Its default is reached by one burst.</summary>
    private const int QueuedPerClient = 100_000;

    private readonly PeriodicTimer sweeps = new(TimeSpan.FromSeconds(1));
    private readonly MqttServer server;
    private readonly Credentials credentials;
    private readonly Task sweeping;

    private EmbeddedBroker(MqttServer server, Credentials credentials, BrokerGate gate, ILogger log)
    {
        this.server = server;
        this.credentials = credentials;
        sweeping = SweepAsync(gate, log);
    }

    /// <summary>For clients within this process: on loopback, with the service's secret.</summary>
    public required MqttAddress Address { get; init; }

    /// <summary>Where everyone else connects.</summary>
    public required MqttAddress PublicAddress { get; init; }

    public static async Task<EmbeddedBroker> StartAsync(ServiceOptions options)
    {
        var credentials = Credentials.Open(options.DataFolder, options.Time);
        try
        {
            return await StartAsync(options, credentials);
        }
        catch
        {
            credentials.Dispose();
            throw;
        }
    }

    private static async Task<EmbeddedBroker> StartAsync(ServiceOptions options, Credentials credentials)
    {
        var address = options.MqttListen;
        var tls = options.Certificate is not null;
        var local = IPAddress.IsLoopback(address);
        if (!local && !credentials.Any)
        {
            throw new InputException(
                $"--mqtt-listen {address}: clients must sign in there. First make an account with `access add`."
            );
        }

        if (!local && !tls)
        {
            options.Logger.Warn(
                $"The broker on {address} has no TLS, so passwords cross the network unencrypted. Set --tls-cert and --tls-key."
            );
        }

        var outer = new BrokerListener(new IPEndPoint(address, options.MqttPort), CertificateOf(options));
        // The certificate does not name loopback, so the service has a plain port of its own.
        var inner =
            !tls && address.Equals(IPAddress.Loopback)
                ? outer
                : new BrokerListener(new IPEndPoint(IPAddress.Loopback, 0), null);
        var settings = new MqttServerOptionsBuilder()
            .WithMaxPendingMessagesPerClient(QueuedPerClient)
            .WithDefaultCommunicationTimeout(TimeSpan.FromSeconds(30))
            .Build();
        var server = new MqttServerFactory().CreateMqttServer(settings, new[] { outer, inner }.Distinct());
        var gate = new BrokerGate(credentials, options, mayBeOpen: local && !options.IsExposed);
        gate.Guard(server);
        try
        {
            await server.StartAsync();
        }
        catch (SocketException error)
        {
            server.Dispose();
            throw new InputException(
                error.SocketErrorCode == SocketError.AddressNotAvailable
                    ? $"--mqtt-listen {address}: this machine has no such address. Write one of its own, or 0.0.0.0 for all."
                    : $"--mqtt-port {options.MqttPort}: cannot listen there ({error.Message}). "
                        + "Choose another port, or use a running broker with --broker.",
                error
            );
        }
        var host = address.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{address}]" : $"{address}";
        return new EmbeddedBroker(server, credentials, gate, options.Logger)
        {
            Address = new MqttAddress($"{IPAddress.Loopback}", inner.Port)
            {
                User = BrokerGate.ServiceUser,
                Password = gate.ServiceSecret,
            },
            PublicAddress = new MqttAddress(host, outer.Port) { Tls = tls },
        };
    }

    public async ValueTask DisposeAsync()
    {
        sweeps.Dispose();
        await sweeping;
        await server.StopAsync();
        server.Dispose();
        credentials.Dispose();
    }

    private static SslStreamCertificateContext? CertificateOf(ServiceOptions options) =>
        options.Certificate is { } leaf
            ? SslStreamCertificateContext.Create(leaf, options.CertificateChain, offline: true)
            : null;

    private async Task SweepAsync(BrokerGate gate, ILogger log)
    {
        for (var warned = false; await sweeps.WaitForNextTickAsync(); )
        {
            try
            {
                await gate.SweepAsync(server);
                warned = false;
            }
            catch (Exception error)
            {
                // One failure must not end revoking for the rest of the run.
                if (!warned)
                {
                    log.Warn(
                        $"The broker cannot check its clients for revoked accounts, and keeps trying. {error.Message}"
                    );
                }

                warned = true;
            }
        }
    }
}
