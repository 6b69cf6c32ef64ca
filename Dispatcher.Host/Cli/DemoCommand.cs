using System.CommandLine;
using BikeDispatch.Cities;
using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Feed.Synthetic;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Cli;

internal static class DemoCommand
{
    private const int Speed = 60;
    private const int SecondsBeforeShift = 10 * Seconds.PerMinute;

    /// <summary>Two days of watching, after which the city starts again.</summary>
    private const int Days = 120;

    /// <summary>The generator's first days are the bundled history, which the forecast has seen.</summary>
    private const int DaysSkipped = 70;

    public static Command Create(Terminal terminal)
    {
        var port = LiveOptions.Port();
        var tiles = LiveOptions.Tiles();
        var street = new StreetOption();
        var command = new Command("demo", $"Run the bundled synthetic city live, at {Speed} times real speed.")
        {
            port,
            tiles,
        };
        street.AddTo(command);
        command.SetAction(
            (parsed, cancellation) =>
            {
                var web = new WebOptions
                {
                    Port = parsed.GetValue(port) ?? LiveOptions.DefaultPort,
                    Tiles = MapTiles.Parse(parsed.GetRequiredValue(tiles), MapTiles.OpenStreetMap.Attribution),
                };
                var folder = CityFolder.Open(directory: null, terminal.Log);
                var forecast = street.ApplyTo(folder.ReadForecast(needed: true), parsed);
                var city = new ServedCity(forecast) { Alerts = folder.Alerts };
                return RunInTemporaryFolderAsync(city, web, terminal, cancellation);
            }
        );
        return command;
    }

    private static async Task RunInTemporaryFolderAsync(
        ServedCity city,
        WebOptions web,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var dispatch = new DispatchOptions(PolicyCatalog.Find(PolicyCatalog.Default)) { Clock = ClockSource.Events };
        using var logs = new TerminalLog(terminal.Error, LogFormat.Text, LogLevel.Warning, TimeProvider.System);
        var data = Directory.CreateTempSubdirectory("bikedispatch-demo-");
        try
        {
            var settings = new ServiceSettings(city, dispatch, new StorageOptions(data.FullName))
            {
                Web = web,
                Demo = new DemoControls(Speed, TimeProvider.System),
                Log = logs,
            };
            await RunAsync(settings, terminal, cancellation);
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }

    private static async Task RunAsync(ServiceSettings settings, Terminal terminal, CancellationToken cancellation)
    {
        await using var service = await LiveService.StartAsync(settings);
        await service.Subscribed.WaitAsync(cancellation);
        var name = service.Latest.City.Name;
        terminal.Out.WriteLine(
            $"{name}: made-up stations and riders, at {Speed} times real speed. Press Ctrl+C to stop."
        );
        terminal.Out.WriteLine(StreetText.Of(settings.City.City.Definition));
        ServeCommand.PrintAddresses(terminal, service);

        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var simulation = Task.Factory.StartNew(
            () => SimulateForEver(settings, service, stopping.Token),
            stopping.Token,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        var firstToEnd = await Task.WhenAny(service.RunUntilAsync(stopping.Token), simulation);
        await stopping.CancelAsync();
        await simulation.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!cancellation.IsCancellationRequested)
            await firstToEnd;
    }

    private static void SimulateForEver(ServiceSettings settings, LiveService service, CancellationToken cancellation)
    {
        var city = settings.City.City;
        var scenario = FromNextWorkingDay(city, settings.Time.GetMoment());
        var firstDuties = city.Vans.SelectMany(van => van.DutiesOn(scenario.FirstDay, days: 1, city.Calendar));
        var pacedFrom = firstDuties.Min(duty => duty.From) - SecondsBeforeShift;
        var steering = new Steering(settings.Demo!, van => service.Latest.Van(van).Duty);
        using var bus = new MqttLink(service.Broker.Address, settings.Bus.Topics, city, cancellation);
        bus.Connect();
        while (true)
        {
            steering.Controls.Begin(pacedFrom);
            new World(city, scenario, bus, steering).Run(cancellation: cancellation);
        }
    }

    private static Scenario FromNextWorkingDay(City city, Moment now)
    {
        var first = city.Calendar.DateOf(now);
        while (city.Calendar.KindOf(first) != DayKind.Working)
            first = first.PlusDays(1);
        var midnight = city.Calendar.StartOf(first);
        var generator = new SyntheticTrips(new SyntheticCity().Seed);
        var trips = generator.Between(city, first.PlusDays(-DaysSkipped), DaysSkipped + Days);
        return Scenario.Replaying(city, trips.Where(trip => trip.StartedAt >= midnight));
    }
}
