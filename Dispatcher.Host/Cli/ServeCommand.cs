using System.CommandLine;
using BikeDispatch.Host.Adapters.Web;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Reloading;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Policies;

namespace BikeDispatch.Host.Cli;

internal static class ServeCommand
{
    public static Command Create(Terminal terminal)
    {
        var city = new Option<string>("--city")
        {
            Description = "The city's folder.",
            HelpName = "DIR",
            Required = true,
        };
        var policy = new Option<string>("--policy")
        {
            Description = "The policy that plans the routes.",
            HelpName = "P",
            DefaultValueFactory = _ => PolicyCatalog.Default,
        };
        var data = new Option<string>("--data")
        {
            Description = "The folder of the journal.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "bikedispatch-data",
        };
        var clock = new Option<string>("--clock")
        {
            Description = "Take time from this machine, or from the messages, as a replay needs.",
            DefaultValueFactory = _ => "wall",
        };
        clock.AcceptOnlyFromAmong([.. WireName<ClockSource>.Values.Keys]);
        var credit = new Option<string>("--tiles-attribution")
        {
            Description = "The credit shown on the map.",
            HelpName = "TEXT",
            DefaultValueFactory = _ => MapTiles.OpenStreetMap.Attribution,
        };
        var logFormat = CommonOptions.Choice(
            "--log-format",
            "One line of text for each event (the default), or of JSON.",
            ("text", LogFormat.Text),
            ("json", LogFormat.Json)
        );
        var logLevel = CommonOptions.Choice(
            "--log-level",
            "How much to log. Information by default.",
            ("debug", LogLevel.Debug),
            ("information", LogLevel.Information),
            ("warning", LogLevel.Warning)
        );
        var port = LiveOptions.Port();
        var prefix = LiveOptions.TopicPrefix();
        var tiles = LiveOptions.Tiles();
        var feed = new FeedOptions();
        var command = new Command("serve", "Dispatch a city's vans live.")
        {
            city,
            policy,
            data,
            port,
            clock,
            prefix,
            tiles,
            credit,
            logFormat,
            logLevel,
            Settings.Option(),
        };
        var faults = FaultOptions.AddTo(command);
        var broker = new BrokerOptions();
        broker.AddTo(command);
        var listening = new ListenOptions();
        listening.AddTo(command);

        feed.AddTo(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                using var log = new TerminalLog(
                    terminal.Error,
                    parsed.GetValue(logFormat) ?? LogFormat.Text,
                    parsed.GetValue(logLevel) ?? LogLevel.Information,
                    TimeProvider.System
                );
                var logger = log.CreateLogger("BikeDispatch");

                var choice = PolicyCatalog.Find(parsed.GetRequiredValue(policy));
                using var watch = new CityWatch(parsed.GetRequiredValue(city), choice.NeedsDemand, logger);
                using var downloader = new Downloader(Downloader.UsualTimeout, TimeProvider.System);
                var poller = await feed.OpenAsync(parsed, watch, downloader, logger, cancellation);
                var options = new ServiceOptions(watch.City.Forecast, choice, parsed.GetRequiredValue(data))
                {
                    Port = parsed.GetValue(port) ?? LiveOptions.DefaultPort,
                    Topics = new Topics(parsed.GetRequiredValue(prefix)),
                    Clock = WireName<ClockSource>.Values[parsed.GetRequiredValue(clock)],
                    Tiles = MapTiles.Parse(parsed.GetRequiredValue(tiles), parsed.GetRequiredValue(credit)),
                    Alerts = watch.City.Alerts,
                    DemandGuessed = watch.City.Guessed,
                    Log = log,
                    Logger = logger,
                };
                options = faults.Apply(parsed, options);
                options = listening.Apply(parsed, options);
                options = broker.Apply(parsed, options, terminal);

                await using var service = await LiveService.StartAsync(options);
                terminal.Out.WriteLine(
                    $"Dispatching {TextTable.Printable(options.City.Name)} with the policy {choice.Name}. Press Ctrl+C to stop."
                );
                PrintAddresses(terminal, service);
                await FeedOptions.FollowAsync(service, watch, poller, cancellation);
            }
        );
        return command;
    }

    public static void PrintAddresses(Terminal terminal, LiveService service)
    {
        terminal.Out.WriteLine($"  Map     {service.Address}");
        terminal.Out.WriteLine($"  Driver  {service.Address}driver");
        terminal.Out.WriteLine($"  Broker  {service.PublicBroker}");
    }
}
