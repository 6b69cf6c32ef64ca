using System.CommandLine;
using System.CommandLine.Parsing;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Cli;

/// <summary>The options that say which days to sample.</summary>
/// <param name="defaults">What holds where an option is not given; 100 of the paper's working days unless said.</param>
internal sealed class SamplingOptions(Sampling? defaults = null)
{
    private static readonly Sampling Usual = new(Count: 100, Seed: 1);

    private readonly Option<int?> scenarios = CommonOptions.Whole(
        "--scenarios",
        $"How many scenarios to sample. {(defaults ?? Usual).Count} by default.",
        1,
        100_000
    );
    private readonly Option<long> seed = CommonOptions.Seed();
    private readonly Option<DayKind?> day = CommonOptions.Choice(
        "--day",
        "The kind of day. Working by default.",
        ("working", DayKind.Working),
        ("saturday", DayKind.Saturday),
        ("sunday", DayKind.Sunday)
    );
    private readonly Option<int?> month = CommonOptions.Whole(
        "--month",
        "From 1 to 12. By default a usual month of the history.",
        1,
        12
    );
    private readonly Option<int?> days = CommonOptions.Whole(
        "--days",
        $"Days in a row in each scenario, with stock carried over. {(defaults ?? Usual).Days} by default.",
        1,
        92
    );
    private readonly Option<Requests?> demand = CommonOptions.Choice(
        "--demand",
        "Each station's rentals and returns apart, as in the paper, or whole trips that conserve bikes.",
        ("stations", Requests.ByStation),
        ("trips", Requests.WholeTrips)
    );

    private enum Requests
    {
        ByStation,
        WholeTrips,
    }

    /// <summary>The dispatcher must assume the same weather, so only a command that runs it in process adds this.</summary>
    public Option<Weather?> Weather { get; } =
        CommonOptions.Choice(
            "--weather",
            "The usual mix by default.",
            ("sunny", BikeDispatch.Demand.Weather.Sunny),
            ("rainy", BikeDispatch.Demand.Weather.Rainy)
        );

    public void AddTo(Command command)
    {
        foreach (var option in (Option[])[scenarios, seed, day, month, days, demand])
            command.Add(option);
    }

    public string? FirstGiven(CommandResult result) =>
        ((Option[])[scenarios, day, month, days, demand])
            .FirstOrDefault(option => result.GetResult(option) is not null)
            ?.Name;

    public Sampling Read(ParseResult parsed)
    {
        var usual = defaults ?? Usual;
        return new Sampling(parsed.GetValue(scenarios) ?? usual.Count, parsed.GetValue(seed))
        {
            Kind = parsed.GetValue(day) ?? usual.Kind,
            Month = parsed.GetValue(month),
            Days = parsed.GetValue(days) ?? usual.Days,
            WholeTrips = parsed.GetValue(demand) is { } chosen ? chosen == Requests.WholeTrips : usual.WholeTrips,
        };
    }
}
