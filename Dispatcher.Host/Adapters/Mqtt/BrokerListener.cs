using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using MQTTnet.Server;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>One port of the broker. MQTTnet's own listener can neither limit a packet nor send a certificate's chain.</summary>
internal sealed class BrokerListener(IPEndPoint endpoint, SslStreamCertificateContext? certificate) : IMqttServerAdapter
{
    private static readonly TimeSpan HandshakePatience = TimeSpan.FromSeconds(10);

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
                await Task.Delay(100);
            }
        }
    }

    private async Task ServeAsync(Socket socket, MqttServerOptions options, IMqttNetLogger logger)
    {
        try
        {
            socket.NoDelay = true;
            await using var plain = new NetworkStream(socket);
            await using var secure = certificate is null ? null : new SslStream(plain);
            if (secure is not null)
            {
                using var patience = new CancellationTokenSource(HandshakePatience);
                await secure.AuthenticateAsServerAsync(
                    new SslServerAuthenticationOptions { ServerCertificateContext = certificate },
                    patience.Token
                );
            }
            await using var limited = new PacketLimit((Stream?)secure ?? plain);
            using var channel = new MqttTcpChannel(limited, socket.LocalEndPoint, socket.RemoteEndPoint, null);
            var formatter = new MqttPacketFormatterAdapter(
                new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax)
            );
            using var connection = new BrokerClient(
                new MqttChannelAdapter(channel, formatter, logger) { AllowPacketFragmentation = false }
            );
            if (!stopped && ClientHandler is { } handle)
                await handle(connection);
        }
        catch (Exception error)
            when (error
                    is IOException
                        or SocketException
                        or AuthenticationException
                        or OperationCanceledException
                        or MqttCommunicationException
            )
        {
            // The client left, or does not speak TLS.
        }
        finally
        {
            socket.Dispose();
        }
    }
}
