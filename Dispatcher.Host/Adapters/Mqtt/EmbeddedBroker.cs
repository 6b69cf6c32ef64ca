using System.Net;
using System.Net.Sockets;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Formats.Text;
using MQTTnet.Server;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// The service's own broker. It only passes messages between clients. The service hears them as one more client,
/// through <see cref="BusConnection"/>, just as it does with any other broker.
/// </summary>
internal sealed class EmbeddedBroker : BackgroundService, IBroker
{
    /// <summary>
    /// Past this many, the broker drops a client's messages in silence. One burst reaches its default.
    /// </summary>
    private const int QueuedPerClient = 100_000;

    private static readonly TimeSpan CheckClientsEvery = TimeSpan.FromSeconds(1);

    private readonly BusOptions options;
    private readonly Credentials credentials;
    private readonly ILogger log;
    private readonly BrokerListener publicListener;
    private readonly BrokerListener ownListener;
    private readonly BrokerAuthorization authorization;
    private readonly MqttServer server;

    public EmbeddedBroker(BusOptions options, Credentials credentials, TimeProvider time, ILogger<EmbeddedBroker> log)
    {
        this.options = options;
        this.credentials = credentials;
        this.log = log;

        publicListener = new BrokerListener(new IPEndPoint(options.Listen, options.Port), options.Certificate);
        // The certificate does not name loopback, so the service then has a plain port of its own.
        var isPlainLoopback = options.Certificate is null && options.Listen.Equals(IPAddress.Loopback);
        ownListener = isPlainLoopback
            ? publicListener
            : new BrokerListener(new IPEndPoint(IPAddress.Loopback, port: 0), certificate: null);

        var settings = new MqttServerOptionsBuilder()
            .WithMaxPendingMessagesPerClient(QueuedPerClient)
            .WithDefaultCommunicationTimeout(TimeSpan.FromSeconds(30))
            .Build();
        server = new MqttServerFactory().CreateMqttServer(settings, new[] { publicListener, ownListener }.Distinct());
        var mayBeOpen = IPAddress.IsLoopback(options.Listen) && !options.AlwaysSignIn;
        authorization = new BrokerAuthorization(credentials, options.Topics, mayBeOpen, time, log);
        authorization.Guard(server);
    }

    public MqttAddress Address =>
        new($"{IPAddress.Loopback}", ownListener.Port)
        {
            User = BrokerAuthorization.ServiceUser,
            Password = authorization.ServiceSecret,
        };

    public MqttAddress PublicAddress
    {
        get
        {
            var isVersion6 = options.Listen.AddressFamily == AddressFamily.InterNetworkV6;
            var host = isVersion6 ? $"[{options.Listen}]" : $"{options.Listen}";
            return new MqttAddress(host, publicListener.Port) { Tls = options.Certificate is not null };
        }
    }

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        CheckExposure();
        try
        {
            await server.StartAsync();
        }
        catch (SocketException error)
        {
            throw new InputException(WhyNotListening(error), error);
        }
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (server.IsStarted)
            await server.StopAsync();
    }

    public override void Dispose()
    {
        server.Dispose();
        publicListener.Dispose();
        ownListener.Dispose();
        base.Dispose();
    }

    /// <summary>Keeps dropping the clients whose account has been revoked.</summary>
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(CheckClientsEvery);
        var hasWarned = false;
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await authorization.SweepAsync(server);
                hasWarned = false;
            }
            catch (Exception error)
            {
                // One failure must not end revoking for the rest of the run.
                if (!hasWarned)
                {
                    log.Warn(
                        $"The broker cannot check its clients for revoked accounts, and keeps trying. {error.Message}"
                    );
                }

                hasWarned = true;
            }
        }
    }

    private void CheckExposure()
    {
        if (IPAddress.IsLoopback(options.Listen))
            return;
        if (!credentials.Any)
        {
            throw new InputException(
                $"--mqtt-listen {options.Listen}: clients must sign in there. First make an account with `access add`."
            );
        }
        if (options.Certificate is null)
        {
            log.Warn(
                $"The broker on {options.Listen} has no TLS, so passwords cross the network unencrypted. "
                    + "Set --tls-cert and --tls-key."
            );
        }
    }

    private string WhyNotListening(SocketException error)
    {
        if (error.SocketErrorCode == SocketError.AddressNotAvailable)
        {
            return $"--mqtt-listen {options.Listen}: this machine has no such address. "
                + "Write one of its own, or 0.0.0.0 for all.";
        }
        return $"--mqtt-port {options.Port}: cannot listen there ({error.Message}). "
            + "Choose another port, or use a running broker with --broker.";
    }
}
