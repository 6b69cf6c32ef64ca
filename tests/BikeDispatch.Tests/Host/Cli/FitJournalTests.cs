using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.CityData;
using BikeDispatch.Tests.Host.Runtime;
using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;

namespace BikeDispatch.Tests.Host.Cli;

/// <summary>When <c>fit --journal</c> may replace a city's model.</summary>
public sealed class FitJournalTests : IDisposable
{
    private readonly ScratchCity folder = new();
    private readonly Forecast forecast = new Town().Forecast();

    public FitJournalTests()
    {
        folder.Write("city.json", CityWriter.Settings(forecast.City.Definition));
        folder.Write("stations.csv", CityWriter.Stations(forecast.City.Definition));
    }

    private string Data => Path.Combine(folder.Folder, "data");

    private string[] Fit => ["fit", "--city", folder.Folder, "--journal", Data];

    private string Model => File.ReadAllText(Path.Combine(folder.Folder, "demand.json"));

    private string Previous => File.ReadAllText(Path.Combine(folder.Folder, "demand.previous.json"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_minute_replaces_eight_weeks_only_by_force_and_the_old_model_is_kept()
    {
        var old = WriteEightWeeks(new Town());
        Record([("08:00", 0, 5), ("08:01", 0, 4)]);

        var refused = await Shell.RunAsync(Fit);
        Assert.Equal(2, refused.Status);
        Assert.Matches("0 whole day.*it takes 14.*--force", refused.Error);
        Assert.Equal(old, Model);

        var forced = await Shell.JsonAsync([.. Fit, "--force"]);
        Assert.NotEqual(old, Model);
        Assert.Equal(old, File.ReadAllText((string)forced["previous"]!));

        await Shell.JsonAsync([.. Fit, "--force"]);
        Assert.Equal(old, Previous);
    }

    [Fact]
    public async Task A_worse_model_is_refused()
    {
        // The rush hour was late for a while, and is now back where the old model has it.
        var old = WriteEightWeeks(new Town().Rentals("A", "08:00", "09:00", 3).Returns("A", "18:00", "19:00", 3));
        Record(Enumerable.Range(0, 14).SelectMany(day => Commute(day, hour: day < 10 ? 11 : 8)));

        var refused = await Shell.RunAsync(Fit);
        Assert.Equal(2, refused.Status);
        Assert.Contains("On 2025-05-24 to 2025-05-27, a model fitted on 2025-05-14 to 2025-05-23", refused.Error);
        Assert.Equal(old, Model);
    }

    [Fact]
    public async Task A_better_model_is_written_and_so_is_the_same_journal_a_day_later()
    {
        var old = WriteEightWeeks(new Town().Rentals("B", "08:00", "09:00", 3));
        Record(Enumerable.Range(0, 14).SelectMany(day => Commute(day, hour: 8)));
        Assert.Equal(14, (int)(await Shell.JsonAsync(Fit))["days"]!);
        Assert.Equal(old, Previous);

        Record(Commute(day: 14, hour: 8));
        Assert.Equal(15, (int)(await Shell.JsonAsync(Fit))["days"]!);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 1, 8, 9, 10)]
    public async Task A_short_journal_replaces_its_own_model_a_day_later_even_with_a_gap(params int[] days)
    {
        foreach (var day in days[..^1])
            Record(Commute(day, hour: 8));
        await Shell.JsonAsync(Fit);
        var first = Model;

        Record(Commute(days[^1], hour: 9));
        await Shell.JsonAsync(Fit);

        Assert.Equal(first, Previous);
    }

    [Fact]
    public async Task A_damaged_model_does_not_stand_in_the_way()
    {
        folder.Write("demand.json", "{");
        Record(Commute(day: 0, hour: 8));

        await Shell.JsonAsync(Fit);
        Assert.NotNull(folder.Open().ReadDemand());
        Assert.Equal("{", Previous);
    }

    private static (string, int, int)[] Commute(int day, int hour) =>
        [
            ("00:00", day, 5),
            ($"{hour}:10", day, 4),
            ($"{hour}:30", day, 3),
            ($"{hour}:50", day, 2),
            ("18:10", day, 3),
            ("18:30", day, 4),
            ("18:50", day, 5),
            ("23:59", day, 5),
        ];

    private string WriteEightWeeks(Town town)
    {
        var days = new DateInterval(Town.Wednesday.PlusWeeks(-8), Town.Wednesday.PlusDays(-1));
        var model = town.Forecast().Model with { FittedOn = days };
        DemandWriter.Replace("--city", folder.Folder, forecast.City, model, "pooled");
        return Model;
    }

    /// <summary>Adds counts of station A to the journal.</summary>
    private void Record(IEnumerable<(string Time, int Day, int Bikes)> counts)
    {
        using var database = Database.Open(Data);
        var settings = RunningService.SettingsFor(forecast, Data, policy: "none");
        var dispatcher = new DurableDispatcher(
            settings.City,
            database,
            settings.Dispatch,
            settings.Storage,
            settings.Time,
            NullLogger<DurableDispatcher>.Instance
        );
        var statuses = counts.Select(count =>
            TestMessages.Status(count.Time, "A", count.Bikes) with
            {
                At = Town.At(count.Time, count.Day).ToInstant(),
            }
        );
        // Only a clock message may take the time across a gap.
        var start = statuses.First().At;
        Message[] messages = [new ClockTick($"clock-{start}", start), .. statuses];
        dispatcher.ApplyBatch([.. messages.Select(message => Delivery.Of(message, Town.Calendar.Zone))]);
    }
}
