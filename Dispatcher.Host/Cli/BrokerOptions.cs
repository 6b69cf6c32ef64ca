using System.CommandLine;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Cli;

/// <summary>Which broker <c>serve</c> uses: its own, or another.</summary>
internal sealed class BrokerOptions
{
    private readonly BrokerSignInOptions signIn = new();

    private readonly Option<string?> broker = new("--broker")
    {
        Description = "Use this broker instead of running one; mqtts:// for TLS.",
        HelpName = "mqtt://HOST:PORT",
    };

    private readonly Option<string?> listen = new("--mqtt-listen")
    {
        Description =
            "The IP address of the service's own broker. 127.0.0.1 by default; "
            + "on any but loopback, clients must sign in.",
        HelpName = "ADDRESS",
    };

    private readonly Option<int?> port = CommonOptions.Whole(
        "--mqtt-port",
        $"The port of the service's own broker. {MqttAddress.DefaultPort} by default, "
            + $"{MqttAddress.DefaultTlsPort} with TLS; 0 picks a free one.",
        least: 0,
        most: ushort.MaxValue
    );

    public void AddTo(Command command)
    {
        command.Add(listen);
        command.Add(port);
        command.Add(broker);
        signIn.AddTo(command);
    }

    /// <param name="certificate">The web server's, which the service's own broker shares.</param>
    public BusOptions Read(ParseResult parsed, ServerCertificate? certificate, Terminal terminal, ILogger log)
    {
        if (signIn.Read(parsed, parsed.GetValue(broker), terminal, log) is { } external)
        {
            Option[] ofOwnBroker = [listen, port];
            foreach (var given in ofOwnBroker.Where(option => parsed.GetResult(option) is { Implicit: false }))
                log.Warn($"{given.Name} is ignored, because --broker names the broker.");
            return new BusOptions { ExternalBroker = external };
        }

        var defaultPort = certificate is null ? MqttAddress.DefaultPort : MqttAddress.DefaultTlsPort;
        return new BusOptions
        {
            Listen = ListenOptions.ParseAddress(listen.Name, parsed.GetValue(listen) ?? "localhost"),
            Port = parsed.GetValue(port) ?? defaultPort,
            Certificate = certificate,
        };
    }
}
