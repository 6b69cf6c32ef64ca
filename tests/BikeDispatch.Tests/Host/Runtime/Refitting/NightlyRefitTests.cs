using System.Text.Json.Nodes;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Refitting;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Adapters.Gbfs;
using BikeDispatch.Tests.Host.Cli;
using Dapper;
using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;

namespace BikeDispatch.Tests.Host.Runtime.Refitting;

public sealed class NightlyRefitTests : IAsyncLifetime
{
    private ServedFeed served = null!;

    private string LearntModel => Path.Combine(served.Learnt, "demand.json");

    public async ValueTask InitializeAsync() => served = await ServedFeed.CreateAsync();

    public ValueTask DisposeAsync() => served.DisposeAsync();

    [Fact]
    public async Task A_better_model_is_journalled_and_the_last_is_kept_and_the_citys_folder_is_not_touched()
    {
        await served.StartAsync();
        var cityFiles = Directory.GetFiles(served.City).ToDictionary(file => file, File.ReadAllText);
        var first = await served.PlayToMorningAsync(day: 3);
        Assert.Equal(("taken", "2025-05-15"), (OutcomeOf(first), (string)first["lastDay"]!));
        var firstModel = File.ReadAllText(LearntModel);

        var second = await served.PlayToMorningAsync(day: 4);
        Assert.Equal(("taken", "2025-05-16"), (OutcomeOf(second), (string)second["lastDay"]!));
        Assert.Equal(firstModel, File.ReadAllText(Path.Combine(served.Learnt, "demand.previous.json")));
        Assert.Equal(cityFiles, Directory.GetFiles(served.City).ToDictionary(file => file, File.ReadAllText));

        using var sql = Database.OpenReader(served.Data);
        var versions = sql.Query<string>("SELECT city_hash FROM settings ORDER BY id").ToList();
        Assert.Equal(3, versions.Distinct().Count());
        Assert.Equal(versions[^1], (string)(await served.GetAsync("/api/city"))["cityVersion"]!);
    }

    [Fact]
    public async Task A_model_that_the_operator_puts_in_the_city_takes_over_and_stays_while_it_is_better()
    {
        await served.StartAsync();
        await served.PlayToMorningAsync(day: 3);
        var learnt = File.ReadAllText(LearntModel);

        WriteTrueModel();
        await Eventually.TrueAsync(async () => !(bool)(await served.DemandAsync())["learnt"]!);
        await served.StartAsync();
        Assert.Contains("The city's own model has changed since", served.Command.Errors);

        var demand = await served.PlayToMorningAsync(day: 4);
        Assert.Equal(("kept", false), (OutcomeOf(demand), (bool)demand["learnt"]!));
        Assert.Equal(learnt, File.ReadAllText(LearntModel));
    }

    [Fact]
    public async Task A_station_that_only_the_feed_lists_keeps_its_learnt_demand_over_a_restart()
    {
        var all = served.Feed.Stations;
        served.Feed.Stations = all.FindAll(station => station.Id != "offices");
        await served.StartAsync();
        served.Feed.Stations = all;
        await served.PlayToMorningAsync(day: 3);
        var version = (string)(await served.GetAsync("/api/city"))["cityVersion"]!;

        await served.StartAsync();
        Assert.Equal(version, (string)(await served.GetAsync("/api/city"))["cityVersion"]!);
        var (model, ids) = DemandFile.ReadAsWritten(InputFile.At(LearntModel), TestLog.Failing);
        var rates = model.For(DayType.Of(Town.Wednesday, Town.Calendar));
        Assert.InRange(rates.Returns(ids.ToList().IndexOf("offices"))[..48].ToArray().Sum(), 6, 14);
    }

    [Fact]
    public async Task Turned_off_it_learns_nothing_and_turned_on_it_catches_up_and_a_replay_gets_none_of_it()
    {
        await served.StartAsync("--no-refit");
        await served.PlayToMorningAsync(day: 3);
        Assert.All(Directory.GetFiles(served.Learnt), file => Assert.StartsWith("feed-", Path.GetFileName(file)));

        await served.StartAsync();
        Assert.Equal("taken", OutcomeOf(await served.PlayToMorningAsync(day: 3)));

        await served.StartAsync("--no-refit");
        Assert.True((bool)(await served.DemandAsync())["learnt"]!);

        await served.StartWithoutFeedAsync("--city", served.City);
        var replayed = await served.DemandAsync();
        Assert.Equal((false, false), ((bool)replayed["learnt"]!, (bool)replayed["refits"]!));
    }

    [Fact]
    public async Task A_refit_that_cannot_save_says_so_and_damaged_files_are_learnt_again()
    {
        await served.StartAsync();
        Directory.CreateDirectory(LearntModel);
        var failed = await served.PlayToMorningAsync(day: 3);
        Assert.Equal(("failed", false), (OutcomeOf(failed), (bool)failed["learnt"]!));

        await served.StopAsync();
        Directory.Delete(LearntModel);
        File.WriteAllText(LearntModel, "{");
        File.WriteAllText(Path.Combine(served.Learnt, "refit.json"), "{}");
        await served.StartAsync();
        Assert.Contains("The learnt model cannot be read", served.Command.Errors);
        Assert.Equal("taken", OutcomeOf(await served.PlayToMorningAsync(day: 3)));
    }

    [Fact]
    public async Task Another_city_with_the_same_ids_does_not_get_the_learnt_model()
    {
        await served.StartAsync();
        await served.PlayToMorningAsync(day: 3);
        await served.StopAsync();
        served.Feed.Stations = served.Feed.Stations.ConvertAll(station => (station.Id, station.Lat - 3));
        await Shell.JsonAsync("init", served.City, "--force", "--gbfs", served.Feed.Url);

        await served.StartAsync();

        Assert.False((bool)(await served.DemandAsync())["learnt"]!);
        Assert.Contains("Give each city its own --data folder", served.Command.Errors);
    }

    [Fact]
    public async Task Days_from_long_ago_are_not_read()
    {
        await served.StartAsync("--no-refit");
        await served.PlayToMorningAsync(day: 3);
        await served.StartAsync("--no-refit");
        using (var bus = await served.ConnectAsync())
            await bus.SendAsync(new ClockTick("later", Town.At("06:00", JournalRefit.DaysRead + 1).ToInstant()));

        await served.StartAsync();
        await Eventually.TrueAsync(async () => (await served.DemandAsync())["lastRefit"] is not null);
        Assert.EndsWith("the journal has 2.", (string)(await served.DemandAsync())["lastRefit"]!["text"]!);
    }

    [Fact]
    public async Task On_the_wall_clock_it_learns_from_the_journal_at_a_start_that_missed_the_night()
    {
        var forecast = new Town().Forecast();
        Directory.CreateDirectory(served.City);
        File.WriteAllText(Path.Combine(served.City, "city.json"), CityWriter.Settings(forecast.City.Definition));
        File.WriteAllText(Path.Combine(served.City, "stations.csv"), CityWriter.Stations(forecast.City.Definition));
        RecordLastDays(forecast, days: 6);

        await using var command = await RunningCommand.StartAsync(
            "serve",
            "--city",
            served.City,
            "--data",
            served.Data,
            "--mqtt-port",
            "0"
        );
        await Eventually.TrueAsync(() => command.Errors.Contains("Nightly refit"));
        Assert.Contains("A new model is in use", command.Errors);
    }

    private static string OutcomeOf(JsonNode demand) => (string)demand["lastRefit"]!["outcome"]!;

    /// <summary>Station A reports every ten minutes until now. It has one bike fewer in the daytime.</summary>
    private void RecordLastDays(Forecast forecast, int days)
    {
        using var database = Database.Open(served.Data);
        var settings = RunningService.SettingsFor(forecast, served.Data, policy: "none");
        var dispatcher = new DurableDispatcher(
            settings.City,
            database,
            settings.Dispatch with
            {
                Clock = ClockSource.Wall,
            },
            settings.Storage,
            settings.Time,
            NullLogger<DurableDispatcher>.Instance
        );
        var now = SystemClock.Instance.GetCurrentInstant();
        var deliveries = new List<Delivery>();
        for (var at = now - Duration.FromDays(days); at < now; at += Duration.FromMinutes(10))
        {
            var bikes = at.InZone(Town.Calendar.Zone).Hour is >= 8 and < 18 ? 4 : 5;
            deliveries.Add(Delivery.Of(new StationStatus($"{at}", at, "A", bikes), Town.Calendar.Zone));
        }
        dispatcher.ApplyBatch(deliveries);
    }

    /// <summary>The very rates that the feed plays, said to come from three days long before.</summary>
    private void WriteTrueModel()
    {
        var city = CityFolder.Open(served.City, NullLogger.Instance).City;
        var ids = city.Stations.Select(station => station.Id).ToList();
        var rates = new DayRates(ids.Count);
        var morning = DayRates.SlotOf(Town.Time("07:00"));
        var evening = DayRates.SlotOf(Town.Time("17:00"));
        rates.Rentals(ids.IndexOf("homes")).Slice(morning, CommuterFeed.Commuters).Fill(1);
        rates.Returns(ids.IndexOf("offices")).Slice(morning, CommuterFeed.Commuters).Fill(1);
        rates.Rentals(ids.IndexOf("offices")).Slice(evening, CommuterFeed.Commuters).Fill(1);
        rates.Returns(ids.IndexOf("homes")).Slice(evening, CommuterFeed.Commuters).Fill(1);
        var model = DemandModel.Always(rates) with
        {
            FittedOn = new DateInterval(new LocalDate(2025, 1, 1), new LocalDate(2025, 1, 3)),
        };
        DemandWriter.Replace("--city", served.City, city, model, "pooled");
    }
}
