using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using Dapper;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Tests.Host.Runtime;

/// <summary>Each run here ends as a crash does, with no closing checkpoint.</summary>
public sealed class RecoveryTests : IDisposable
{
    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("bikedispatch-test-");
    private readonly Town town = new Town().Stock("B", 0).Stock("D", 10);

    private readonly Message[] morning =
    [
        TestMessages.Start(),
        TestMessages.Van("07:00", VanEventType.Departed, "B", 5),
        TestMessages.Status("07:03", "A", 0),
        TestMessages.Van("07:09", VanEventType.Arrived, "B", 5),
        TestMessages.Van("07:10", VanEventType.Moved, "B", 4),
        TestMessages.Clock("07:11"),
        TestMessages.Van("07:14", VanEventType.Finished, "B", 0),
        TestMessages.Clock("07:15"),
    ];

    private ServiceSettings Settings => RunningService.SettingsFor(town.Forecast(), data.FullName);

    public void Dispose() => data.Delete(recursive: true);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_crash_after_every_message_changes_no_state_and_no_plan(bool wallClock)
    {
        var clock = wallClock ? ClockSource.Wall : ClockSource.Events;
        var settings = Settings with { Dispatch = Settings.Dispatch with { Clock = clock } };
        var forecast = settings.City.Forecast;
        var unbroken = new Dispatcher(forecast, settings.Dispatch.Policy.Prepare(forecast)());
        foreach (var message in morning)
        {
            unbroken.Apply(message, wallClock ? message.At : null);
            Run(settings, message);
            var recovered = Read(database => Recovery.Recover(new Journal(database), forecast, Moment.Of(message.At)));
            JournalReplay.AssertSame(unbroken.Save(), recovered);
        }
        Assert.Equal(1, Read(database => database.Connection.ExecuteScalar<int>("SELECT count(*) FROM settings")));
    }

    [Fact]
    public void Another_policy_starts_from_the_plans_that_were_issued_and_is_journalled()
    {
        var before = Run(Settings, morning).Vans[0].Plan;
        var after = Run(RunningService.SettingsFor(town.Forecast(), data.FullName, policy: "none")).Vans[0].Plan;

        Assert.Equal(before.Version, after.Version);
        Assert.Equal(before.Stops, after.Stops);
        Assert.Equal(
            [("greedy", 0), ("none", morning.Length)],
            Read(database => database.Connection.Query<(string, int)>("SELECT policy, after_position FROM settings"))
        );
    }

    [Fact]
    public void A_station_that_is_removed_leaves_the_plan_under_a_higher_version()
    {
        var before = Run(Settings, morning[..3]).Vans[0].Plan;
        var after = Run(
            Edited(city => city with { Stations = [.. city.Stations.Where(station => station.Id != "B")] })
        );

        Assert.Equal(before.Version + 1, after.Vans[0].Plan.Version);
        Assert.Empty(after.Vans[0].Plan.Stops);
        Assert.Equal([0, 5, 10], after.Stations.Bikes);
    }

    [Fact]
    public void A_van_that_leaves_the_roster_and_returns_gets_its_next_version()
    {
        var before = Run(Settings, morning).Vans[0].Plan.Version;
        Run(Edited(city => city with { Vans = [city.Vans[0] with { Id = "spare" }] }));
        Assert.Equal(before + 1, Run(Settings).Vans[0].Plan.Version);
    }

    [Fact]
    public void A_database_from_a_newer_version_is_refused()
    {
        Read(database =>
            database.Connection.Execute(
                "INSERT INTO SchemaVersions (ScriptName, Applied) VALUES ('migrations/9999-future.sql', '2100-01-01')"
            )
        );
        Assert.Contains("a newer BikeDispatch", Assert.Throws<InputException>(() => Run(Settings)).Message);
    }

    [Fact]
    public void A_file_that_is_no_database_is_refused_and_left_alone()
    {
        var path = Path.Combine(data.FullName, Database.FileName);
        var text = new string('x', 5000);
        File.WriteAllText(path, text);
        Assert.StartsWith(path, Assert.Throws<InputException>(() => Run(Settings)).Message);
        Assert.Equal(text, File.ReadAllText(path));
    }

    private ServiceSettings Edited(Func<CityDefinition, CityDefinition> edit)
    {
        var city = new City(edit(town.Definition));
        var noDemand = DemandModel.Always(new DayRates(city.Stations.Count));
        return RunningService.SettingsFor(new Forecast(city, noDemand), data.FullName);
    }

    private Snapshot Run(ServiceSettings settings, params Message[] messages) =>
        Read(database =>
            new DurableDispatcher(
                settings.City,
                database,
                settings.Dispatch,
                settings.Storage,
                settings.Time,
                NullLogger<DurableDispatcher>.Instance
            )
                .ApplyBatch([.. messages.Select(message => Delivery.Of(message, Town.Calendar.Zone))])
                .After
        );

    private T Read<T>(Func<Database, T> use)
    {
        using var database = Database.Open(data.FullName);
        return use(database);
    }
}
