using System.CommandLine;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime;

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
            "The IP address of the service's own broker. 127.0.0.1 by default; on any but loopback, clients must sign in.",
        HelpName = "ADDRESS",
    };

    private readonly Option<int?> port = CommonOptions.Whole(
        "--mqtt-port",
        $"The port of the service's own broker. {MqttAddress.DefaultPort} by default, {MqttAddress.DefaultTlsPort} with TLS; "
            + "0 picks a free one.",
        0,
        ushort.MaxValue
    );

    public void AddTo(Command command)
    {
        command.Add(listen);
        command.Add(port);
        command.Add(broker);
        signIn.AddTo(command);
    }

    /// <summary>Call it once the certificate is known.</summary>
    public ServiceOptions Apply(ParseResult parsed, ServiceOptions options, Terminal terminal)
    {
        if (signIn.Read(parsed, parsed.GetValue(broker), terminal, options.Logger) is { } external)
        {
            foreach (
                var unused in new Option[] { listen, port }.Where(option =>
                    parsed.GetResult(option) is { Implicit: false }
                )
            )
            {
                options.Logger.Warn($"{unused.Name} is ignored, because --broker names the broker.");
            }

            return options with
            {
                Broker = external,
            };
        }
        return options with
        {
            MqttListen = ListenOptions.ParseAddress(listen.Name, parsed.GetValue(listen) ?? "localhost"),
            MqttPort = parsed.GetValue(port)
                ?? (options.Certificate is null ? MqttAddress.DefaultPort : MqttAddress.DefaultTlsPort),
        };
    }
}
