using System.CommandLine;
using BikeDispatch.Host.Adapters.Gbfs;
using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Editing;
using BikeDispatch.Host.Storage;
using BikeDispatch.Host.Storage.Backups;
using BikeDispatch.Messages;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Host.Cli;

internal sealed class ServeCommand
{
    private readonly Option<string?> city = new("--city")
    {
        Description = "The city's folder. Without it, a city is made from --gbfs in the data folder.",
        HelpName = "DIR",
    };

    private readonly Option<string> policy = new("--policy")
    {
        Description = "The policy that plans the routes.",
        HelpName = "P",
        DefaultValueFactory = _ => PolicyCatalog.Default,
    };

    private readonly Option<string> data = LiveOptions.DataFolder();
    private readonly Option<int?> port = LiveOptions.Port();

    private readonly Option<string> clock = new("--clock")
    {
        Description = "Take time from this machine, or from the messages, as a replay needs.",
        DefaultValueFactory = _ => "wall",
    };

    private readonly Option<string> topicPrefix = LiveOptions.TopicPrefix();
    private readonly Option<string> tiles = LiveOptions.Tiles();

    private readonly Option<string> tilesAttribution = new("--tiles-attribution")
    {
        Description = "The credit shown on the map.",
        HelpName = "TEXT",
        DefaultValueFactory = _ => MapTiles.OpenStreetMap.Attribution,
    };

    private readonly Option<LogFormat?> logFormat = CommonOptions.Choice(
        "--log-format",
        "One line of text for each event (the default), or of JSON.",
        ("text", LogFormat.Text),
        ("json", LogFormat.Json)
    );

    private readonly Option<LogLevel?> logLevel = CommonOptions.Choice(
        "--log-level",
        "How much to log. Information by default.",
        ("debug", LogLevel.Debug),
        ("information", LogLevel.Information),
        ("warning", LogLevel.Warning)
    );

    private readonly Option<int?> retentionDays = CommonOptions.Whole(
        "--retention-days",
        "Delete messages from the journal after this many days. By default they are kept.",
        least: 1,
        most: 36_500
    );

    private readonly Option<int?> policySeconds = CommonOptions.Whole(
        "--policy-seconds",
        "How long the policy may take before the greedy rule stands in. "
            + $"{DispatchOptions.DefaultPolicySeconds} by default.",
        least: 1,
        most: 3_600
    );

    private readonly Option<string?> gbfs = new("--gbfs")
    {
        Description = "Poll this feed's gbfs.json for stations and their stock.",
        HelpName = "URL",
    };

    private readonly Option<bool> noRefit = new("--no-refit")
    {
        Description = "Keep the demand model as it is. By default it is refitted on the journal each night.",
    };

    private readonly BackupOptions backups = new();
    private readonly FeedKeyOptions feedKey = new();
    private readonly FeedCityOptions feedCity;
    private readonly LiveWeatherOptions weather = new();
    private readonly BrokerOptions broker = new();
    private readonly ListenOptions listening = new();
    private readonly NotifyOptions notify = new();
    private readonly Terminal terminal;

    private ServeCommand(Terminal terminal)
    {
        this.terminal = terminal;
        feedCity = new FeedCityOptions(terminal);
        clock.AcceptOnlyFromAmong([.. WireName<ClockSource>.Values.Keys]);
    }

    public static Command Create(Terminal terminal) => new ServeCommand(terminal).Build();

    public static void PrintAddresses(Terminal terminal, LiveService service)
    {
        terminal.Out.WriteLine($"  Map     {service.Address}");
        terminal.Out.WriteLine($"  Driver  {service.Address}driver");
        terminal.Out.WriteLine($"  Broker  {service.Broker.PublicAddress}");
    }

    private Command Build()
    {
        var command = new Command("serve", "Dispatch a city's vans live.")
        {
            city,
            policy,
            data,
            port,
            clock,
            topicPrefix,
            tiles,
            tilesAttribution,
            logFormat,
            logLevel,
            Settings.Option(),
            retentionDays,
            policySeconds,
            noRefit,
        };
        backups.AddTo(command);
        weather.AddTo(command);
        broker.AddTo(command);
        listening.AddTo(command);
        command.Add(gbfs);
        feedKey.AddTo(command);
        feedCity.AddTo(command);
        notify.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var format = parsed.GetValue(logFormat) ?? LogFormat.Text;
        var level = parsed.GetValue(logLevel) ?? LogLevel.Information;
        using var logs = new TerminalLog(terminal.Error, format, level, TimeProvider.System);
        var log = logs.CreateLogger("BikeDispatch");

        var dispatch = ReadDispatchOptions(parsed);
        // A replay must give the figures of `evaluate`, so it gets the city's own model and nothing else.
        var isForReplay = dispatch.Clock == ClockSource.Events && parsed.GetValue(gbfs) is null;
        var recentWeather = weather.Read(parsed);
        if (isForReplay && recentWeather is not null)
            throw new InputException("--weather needs the wall clock or --gbfs. A replay brings its own weather.");

        using var downloader = feedKey.DownloaderFor(parsed.GetValue(gbfs), parsed, terminal, log);
        var feed = OpenFeed(parsed, downloader, log);
        var storage = new StorageOptions(parsed.GetRequiredValue(data))
        {
            RetentionDays = parsed.GetValue(retentionDays),
        };
        var web = ReadWebOptions(parsed, log);
        var bus = broker.Read(parsed, web.Certificate, terminal, log);
        var notifications = notify.Read(parsed, log);

        CopiedBackup.UnpackIfAny(storage.DataFolder, log);
        var folder = await FindCityAsync(parsed, downloader, log, cancellation);
        var learns = dispatch.Policy.NeedsDemand && !isForReplay;
        var learnt = learns ? new LearntFolder(storage.DataFolder) : null;
        using var source = new CitySource(
            folder,
            dispatch.Policy.NeedsDemand,
            log,
            learnt,
            isForReplay ? null : storage.DataFolder
        )
        {
            IsMadeFromFeed = parsed.GetValue(city) is null,
        };
        if (feed is not null)
            new FeedStations(source, storage, log).StartWith(await feed.ReadStationsAtStartAsync(cancellation));

        var settings = new ServiceSettings(source.City, dispatch, storage with { CityFolder = folder })
        {
            Web = web,
            Bus = bus with { Topics = new Topics(parsed.GetRequiredValue(topicPrefix)) },
            CitySource = source,
            Feed = feed,
            Refits = learns && !parsed.GetValue(noRefit),
            Backups = isForReplay ? null : backups.Read(parsed, storage.DataFolder),
            Weather = recentWeather,
            Notifications = notifications,
            Log = logs,
        };

        await using var service = await LiveService.StartAsync(settings);
        var name = TextTable.Printable(service.Latest.City.Name);
        terminal.Out.WriteLine($"Dispatching {name} with the policy {dispatch.Policy.Name}. Press Ctrl+C to stop.");
        PrintAddresses(terminal, service);
        if (source.IsMadeFromFeed)
            terminal.Out.WriteLine($"  City    {folder}");
        if (notifications is not null)
        {
            terminal.Out.WriteLine(
                $"  Notify  {string.Join(", ", notifications.Channels.Select(channel => channel.Name))}"
            );
        }
        if (settings.Refits)
            terminal.Out.WriteLine("\nEach night it refits the demand on the counts that it has seen.");
        if (service.Latest.City.Vans.All(van => van.Shifts.Count == 0))
            PrintHowToAddVans(folder);
        await service.RunUntilAsync(cancellation);
    }

    private async Task<string> FindCityAsync(
        ParseResult parsed,
        Downloader downloader,
        ILogger log,
        CancellationToken cancellation
    )
    {
        if (parsed.GetValue(city) is { } folder)
        {
            feedCity.WarnIfGiven(parsed, folder, log);
            var ownCity = Path.GetFullPath(Path.Combine(parsed.GetRequiredValue(data), "city"));
            if (parsed.GetValue(gbfs) is null && Path.GetFullPath(Path.Combine(folder, ".")) == ownCity)
                log.Warn("No feed is polled. If this city was made from one, give --gbfs URL in place of --city.");
            return folder;
        }
        var feed = parsed.GetValue(gbfs)
            ?? throw new InputException(
                "serve needs --gbfs URL or --city DIR. To try it with neither, run `bikedispatch demo`."
            );
        return await feedCity.FindOrMakeAsync(
            parsed,
            parsed.GetRequiredValue(data),
            feed,
            downloader,
            log,
            cancellation
        );
    }

    private void PrintHowToAddVans(string folder) =>
        terminal.Out.WriteLine(
            $$"""

            No van has a shift, so the service only watches. To dispatch, replace the depot and the vans in
            {{Path.Combine(folder, CityFolder.SettingsName)}}, like this. It needs no restart.
              "depot": { "lat": ..., "lon": ..., "bikes": 10 },
              "vans": [{ "id": "van-1", "capacity": 20, "shifts": [{ "from": "07:00", "to": "15:00" }] }]
            """
        );

    private DispatchOptions ReadDispatchOptions(ParseResult parsed) =>
        new(PolicyCatalog.Find(parsed.GetRequiredValue(policy)))
        {
            Clock = WireName<ClockSource>.Values[parsed.GetRequiredValue(clock)],
            PolicyTimeLimit = TimeSpan.FromSeconds(
                parsed.GetValue(policySeconds) ?? DispatchOptions.DefaultPolicySeconds
            ),
        };

    private WebOptions ReadWebOptions(ParseResult parsed, ILogger log) =>
        listening.Read(parsed, log) with
        {
            Port = parsed.GetValue(port) ?? LiveOptions.DefaultPort,
            Tiles = MapTiles.Parse(parsed.GetRequiredValue(tiles), parsed.GetRequiredValue(tilesAttribution)),
        };

    private FeedReader? OpenFeed(ParseResult parsed, Downloader downloader, ILogger log)
    {
        if (parsed.GetValue(gbfs) is not { } location)
            return null;
        if (Downloader.WebAddress(location) is null && !Path.Exists(location))
        {
            throw new InputException(
                "--gbfs: this is no web address and no folder. Give the https address of the feed's gbfs.json."
            );
        }
        return new FeedReader(location, downloader, TimeProvider.System, log);
    }
}
