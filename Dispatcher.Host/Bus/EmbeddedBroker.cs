using System.Net;
using System.Net.Sockets;
using BikeDispatch.Feed.Links;
using MQTTnet.Server;

namespace BikeDispatch.Host.Bus;

/// <summary>The service's own broker, on loopback only.</summary>
internal sealed class EmbeddedBroker(MqttServer server, MqttAddress address) : IAsyncDisposable
{
    /// <summary>Past this many, the broker drops a client's messages without a word. Its default is reached by one burst.</summary>
    private const int QueuedPerClient = 100_000;

    public MqttAddress Address => address;

    public static async Task<EmbeddedBroker> StartAsync(int port)
    {
        var options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(port)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .WithMaxPendingMessagesPerClient(QueuedPerClient)
            .WithoutPacketFragmentation()
            .Build();
        options.DefaultEndpointOptions.NoDelay = true;
        var server = new MqttServerFactory().CreateMqttServer(options);
        try
        {
            await server.StartAsync();
        }
        catch (SocketException error)
        {
            server.Dispose();
            throw new InputException(
                $"--mqtt-port {port}: cannot listen there ({error.Message}). Choose another port, or use a running broker with --broker.",
                error);
        }
        return new EmbeddedBroker(server, new MqttAddress(IPAddress.Loopback.ToString(), options.DefaultEndpointOptions.Port));
    }

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync();
        server.Dispose();
    }
}
