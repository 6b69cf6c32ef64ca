using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using BikeDispatch.Host.Adapters.Access;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using MQTTnet.Server;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// One port of the broker. MQTTnet's own listener can neither limit a packet nor send a certificate's chain.
/// </summary>
internal sealed class BrokerListener(IPEndPoint endpoint, ServerCertificate? certificate) : IMqttServerAdapter
{
    private static readonly TimeSpan HandshakeTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan AcceptRetryDelay = TimeSpan.FromMilliseconds(100);

    private readonly TcpListener listener = new(endpoint);
    private volatile bool stopped;

    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        if (endpoint.Address.Equals(IPAddress.IPv6Any))
            listener.Server.DualMode = true;
        listener.Start();
        _ = Task.Run(() => AcceptAsync(options, logger));
        return Task.CompletedTask;
    }

    public Task StopAsync()
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        stopped = true;
        listener.Dispose();
    }

    /// <summary>Whether the client has left, or does not speak TLS.</summary>
    private static bool IsConnectionFailure(Exception error) =>
        error
            is IOException
                or SocketException
                or AuthenticationException
                or OperationCanceledException
                or MqttCommunicationException;

    private async Task AcceptAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        while (!stopped)
        {
            try
            {
                var socket = await listener.AcceptSocketAsync();
                _ = Task.Run(() => ServeAsync(socket, options, logger));
            }
            catch (Exception error) when (error is SocketException or InvalidOperationException)
            {
                // Stopped, or out of file handles until some client leaves.
                await Task.Delay(AcceptRetryDelay);
            }
        }
    }

    private async Task ServeAsync(Socket socket, MqttServerOptions options, IMqttNetLogger logger)
    {
        try
        {
            socket.NoDelay = true;
            await using var plainStream = new NetworkStream(socket);
            await using var tlsStream = certificate is null ? null : new SslStream(plainStream);
            if (tlsStream is not null)
                await HandshakeAsync(tlsStream);
            await using var limitedStream = new PacketLimit((Stream?)tlsStream ?? plainStream);
            using var channel = new MqttTcpChannel(
                limitedStream,
                socket.LocalEndPoint,
                socket.RemoteEndPoint,
                clientCertificate: null
            );
            var writer = new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax);
            var formatter = new MqttPacketFormatterAdapter(writer);
            using var client = new BrokerClient(
                new MqttChannelAdapter(channel, formatter, logger) { AllowPacketFragmentation = false }
            );
            if (!stopped && ClientHandler is { } handleClient)
                await handleClient(client);
        }
        catch (Exception error) when (IsConnectionFailure(error))
        {
            // Only this client is affected, and it can connect again.
        }
        finally
        {
            socket.Dispose();
        }
    }

    private async Task HandshakeAsync(SslStream stream)
    {
        using var timeout = new CancellationTokenSource(HandshakeTimeout);
        await stream.AuthenticateAsServerAsync(certificate!.HandshakeOptions(), timeout.Token);
    }
}
