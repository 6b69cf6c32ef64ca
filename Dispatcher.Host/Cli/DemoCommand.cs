using System.CommandLine;
using BikeDispatch.Cities;
using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Synthetic;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.Adapters.Web;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Storage;
using BikeDispatch.Policies;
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
        var command = new Command("demo", $"Run the bundled synthetic city live, at {Speed} times real speed.")
        {
            port,
            tiles,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var map = MapTiles.Parse(parsed.GetRequiredValue(tiles), MapTiles.OpenStreetMap.Attribution);
                var folder = CityFolder.Open(null, terminal.Log);
                var forecast = folder.ReadForecast(needed: true);
                var data = Directory.CreateTempSubdirectory("bikedispatch-demo-");
                var options = new ServiceOptions(forecast, PolicyCatalog.Find(PolicyCatalog.Default), data.FullName)
                {
                    Port = parsed.GetValue(port) ?? LiveOptions.DefaultPort,
                    Clock = ClockSource.Events,
                    Tiles = map,
                    Demo = new DemoControls(Speed, TimeProvider.System),
                    Alerts = folder.Alerts,
                    Logger = terminal.Log,
                };
                try
                {
                    await RunAsync(options, terminal, cancellation);
                }
                finally
                {
                    data.Delete(recursive: true);
                }
            }
        );
        return command;
    }

    private static async Task RunAsync(ServiceOptions options, Terminal terminal, CancellationToken cancellation)
    {
        await using var service = await LiveService.StartAsync(options);
        await service.Subscribed.WaitAsync(cancellation);
        terminal.Out.WriteLine(
            $"{options.City.Name}: made-up stations and riders, at {Speed} times real speed. Press Ctrl+C to stop."
        );
        ServeCommand.PrintAddresses(terminal, service);

        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var feed = Task.Factory.StartNew(
            () => Feed(options, service, stopping.Token),
            stopping.Token,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        var ended = await Task.WhenAny(service.FailureAsync(), feed);
        await stopping.CancelAsync();
        await feed.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!cancellation.IsCancellationRequested)
            await ended;
    }

    private static void Feed(ServiceOptions options, LiveService service, CancellationToken cancellation)
    {
        var city = options.City;
        var scenario = FromNextWorkingDay(city, Moment.Of(options.WallTime()));
        var firstShift = city
            .Vans.SelectMany(van => van.DutiesOn(scenario.FirstDay, city.Calendar))
            .Min(duty => duty.From);
        using var bus = new MqttLink(service.Broker, options.Topics, city, cancellation);
        bus.Connect();
        while (true)
        {
            options.Demo!.Begin(firstShift - SecondsBeforeShift);
            new World(city, scenario, bus, new Steering(options.Demo, van => service.Latest.Vans[van].Duty)).Run(
                cancellation: cancellation
            );
        }
    }

    private static Scenario FromNextWorkingDay(City city, Moment now)
    {
        var first = city.Calendar.DateOf(now);
        while (city.Calendar.KindOf(first) != DayKind.Working)
            first = first.PlusDays(1);
        var midnight = city.Calendar.StartOf(first);
        var trips = new SyntheticTrips(new SyntheticCity().Seed).Between(
            city,
            first.PlusDays(-DaysSkipped),
            DaysSkipped + Days
        );
        return Scenario.Replaying(city, trips.Where(trip => trip.StartedAt >= midnight));
    }
}
