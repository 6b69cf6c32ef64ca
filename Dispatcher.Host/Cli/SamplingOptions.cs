using System.CommandLine;
using System.CommandLine.Parsing;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Cli;

/// <summary>The options that say which days to sample.</summary>
/// <param name="defaults">What holds where an option is not given. If null, 100 of the paper's working days.</param>
internal sealed class SamplingOptions(Sampling? defaults = null)
{
    private static readonly Sampling PapersDays = new(Count: 100, Seed: 1);

    private readonly Option<int?> scenarios = CommonOptions.Whole(
        "--scenarios",
        $"How many scenarios to sample. {(defaults ?? PapersDays).Count} by default.",
        least: 1,
        most: 100_000
    );
    private readonly Option<long> seed = CommonOptions.Seed();
    private readonly Option<DayKind?> dayKind = CommonOptions.Choice(
        "--day",
        "The kind of day. Working by default.",
        ("working", DayKind.Working),
        ("saturday", DayKind.Saturday),
        ("sunday", DayKind.Sunday)
    );
    private readonly Option<int?> month = CommonOptions.Whole(
        "--month",
        "From 1 to 12. By default a usual month of the history.",
        least: 1,
        most: 12
    );
    private readonly Option<int?> days = CommonOptions.Whole(
        "--days",
        $"Days in a row in each scenario, with stock carried over. {(defaults ?? PapersDays).Days} by default.",
        least: 1,
        most: 92
    );
    private readonly Option<int?> warmUpDays = CommonOptions.Whole(
        "--warm-up-days",
        $"Days before --days that are simulated but not counted. {(defaults ?? PapersDays).WarmUpDays} by default.",
        least: 0,
        most: 92
    );
    private readonly Option<Requests?> demand = CommonOptions.Choice(
        "--demand",
        "Each station's rentals and returns apart, as in the paper; whole trips that conserve bikes; "
            + "or whole trips on days that vary as the history's did.",
        ("stations", Requests.ByStation),
        ("trips", Requests.WholeTrips),
        ("like-history", Requests.LikeHistory)
    );

    private enum Requests
    {
        ByStation,
        WholeTrips,
        LikeHistory,
    }

    /// <summary>
    /// <see cref="AddTo"/> leaves this out. The dispatcher must assume the same weather, so only a command that runs
    /// the dispatcher in its own process can offer it.
    /// </summary>
    public Option<Weather?> Weather { get; } =
        CommonOptions.Choice(
            "--weather",
            "The usual mix by default.",
            ("sunny", BikeDispatch.Demand.Weather.Sunny),
            ("rainy", BikeDispatch.Demand.Weather.Rainy)
        );

    public void AddTo(Command command)
    {
        Option[] options = [scenarios, seed, dayKind, month, days, warmUpDays, demand];
        foreach (var option in options)
            command.Add(option);
    }

    /// <summary>The name of the first given option that only applies to sampled days, or null.</summary>
    public string? FirstGiven(CommandResult result) =>
        FirstGiven(result, [scenarios, dayKind, month, days, warmUpDays, demand]);

    /// <summary>The same for a study, whose recorded days can have a warm-up too.</summary>
    public string? FirstGivenBesidesWarmUp(CommandResult result) =>
        FirstGiven(result, [scenarios, dayKind, month, days, demand, Weather]);

    public int? GivenWarmUpDays(ParseResult parsed) => parsed.GetValue(warmUpDays);

    public Sampling Read(ParseResult parsed)
    {
        var fallback = defaults ?? PapersDays;
        return new Sampling(parsed.GetValue(scenarios) ?? fallback.Count, parsed.GetValue(seed))
        {
            Kind = parsed.GetValue(dayKind) ?? fallback.Kind,
            Month = parsed.GetValue(month),
            Days = parsed.GetValue(days) ?? fallback.Days,
            WarmUpDays = parsed.GetValue(warmUpDays) ?? fallback.WarmUpDays,
            WholeTrips = parsed.GetValue(demand) is { } chosen ? chosen != Requests.ByStation : fallback.WholeTrips,
            LikeHistory = parsed.GetValue(demand) == Requests.LikeHistory,
        };
    }

    private static string? FirstGiven(CommandResult result, Option[] options) =>
        options.FirstOrDefault(option => result.GetResult(option) is not null)?.Name;
}
