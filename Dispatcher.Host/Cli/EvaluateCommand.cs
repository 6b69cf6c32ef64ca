using System.CommandLine;
using BikeDispatch.Demand;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Host.Cli;

internal sealed class EvaluateCommand(Terminal terminal)
{
    private readonly Option<string[]> city = new("--city")
    {
        Description = "The city's folder; give it twice to compare two. The bundled city by default.",
        HelpName = "DIR",
    };
    private readonly Option<string?> policy = new("--policy")
    {
        Description = "The policies to compare, such as greedy,shortage. All by default, for one city.",
        HelpName = "A,B",
    };
    private readonly ProgramOptions programs = new();
    private readonly ScenarioOptions scenarios = new();
    private readonly RecordedDayOptions recordedDay = new();
    private readonly StreetOption street = new();
    private readonly LearntOption learnt = new();
    private readonly ReportOptions reports = new();
    private readonly Option<string?> events = new("--events")
    {
        Description = "Write each message as a line of JSON. Takes one policy.",
        HelpName = "FILE",
    };
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Option<int?> threads = CommonOptions.Threads();

    public static Command Create(Terminal terminal) => new EvaluateCommand(terminal).Build();

    private Command Build()
    {
        var command = new Command("evaluate", "Simulate a city under one or more policies, or compare cities.")
        {
            city,
            policy,
        };
        programs.AddTo(command);
        scenarios.AddTo(command);
        command.Add(scenarios.Sampling.Weather);
        recordedDay.AddTo(command, scenarios);
        street.AddTo(command);
        learnt.AddTo(command);
        reports.AddTo(command);
        command.Add(events);
        command.Add(json);
        command.Add(threads);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
        return command;
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        // A null folder is the bundled city.
        string?[] folders = parsed.GetValue(city) is { Length: > 0 } given ? [.. given] : [null];
        using var available = programs.Read(parsed, cancellation);
        var policies = ReadPolicies(parsed, available, cityCount: folders.Length);
        var eventsPath = parsed.GetValue(events);
        if (eventsPath is not null && policies.Count * folders.Length > 1)
        {
            throw new InputException(
                "--events records one policy in one city. Name only one with --policy and --city."
            );
        }
        reports.Check(parsed);

        var (forecasts, learning) = learnt.ApplyTo(ReadForecasts(parsed, folders, policies), parsed);
        var cities = ReadCities(parsed, folders, forecasts, cancellation);
        var trials = new List<PolicyTrial>();
        foreach (var (folder, forecast, days) in cities)
        {
            foreach (var choice in policies)
            {
                var label = Label(folder, choice.Name, folders.Length, policies.Count);
                trials.Add(new PolicyTrial(choice.Name, new Trial(label, forecast, choice.Prepare(forecast), days)));
            }
        }

        using var eventLog = eventsPath is null ? null : new EventLog(eventsPath, cities[0].Forecast.City);
        var evaluation = new Evaluation
        {
            Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
            Record = eventLog is null ? null : eventLog.Write,
            Cancellation = cancellation,
        };
        var results = ProgressBar.Evaluate(terminal, "Simulating", trials.ConvertAll(each => each.Trial), evaluation);

        var daysAssumption = recordedDay.IsGiven(parsed)
            ? recordedDay.Describe(parsed)
            : scenarios.Describe(parsed, cities[0].Forecast, cities[0].Scenarios);
        var study = EvaluationStudy.Of([.. trials.Zip(results, VariantOf)], daysAssumption).WithLearnt(learning);
        EvaluationOutput.Print(terminal, study, parsed.GetValue(json), available.Started);
        ProgramOutput.WarnOfCorrections(terminal, available.Started);
        study = study.WithPrograms(available.Started);
        if (reports.WritesPage(parsed) && SamplesDays(parsed))
        {
            var runner = new VariantRunner(cities[0].Forecast, policies[0], scenarios.Sampling.Read(parsed), Simulate);
            study = SampledDaysCheck.AddTo(study, runner, folders[0], "--trips or --journal");
        }
        reports.Write(parsed, study, terminal);

        IReadOnlyList<Result> Simulate(string title, IReadOnlyList<Trial> more) =>
            ProgressBar.Evaluate(terminal, title, more, evaluation with { Record = null });
    }

    /// <summary>Every program takes part, after the others unless --policy gives it a place.</summary>
    private List<PolicyChoice> ReadPolicies(ParseResult parsed, AvailablePolicies available, int cityCount)
    {
        var names = parsed.GetValue(policy)?.Split(',') ?? DefaultNames();
        return [.. names.Concat(available.ProgramNames).Select(available.Find).DistinctBy(choice => choice.Name)];

        IEnumerable<string> DefaultNames()
        {
            if (cityCount == 1 && parsed.GetValue(events) is null)
                return PolicyCatalog.All.Select(choice => choice.Name);
            return available.ProgramNames.Count > 0 ? [] : [PolicyCatalog.Default];
        }
    }

    private bool SamplesDays(ParseResult parsed) => scenarios.Samples(parsed) && !recordedDay.IsGiven(parsed);

    private Forecast[] ReadForecasts(ParseResult parsed, string?[] folders, IReadOnlyList<PolicyChoice> policies)
    {
        var needsDemand = SamplesDays(parsed) || policies.Any(choice => choice.NeedsDemand);
        var weather = parsed.GetValue(scenarios.Sampling.Weather);
        var forecasts = folders.Select(folder =>
            CityFolder.Open(folder, terminal.Log).ReadForecast(needsDemand, weather, terminal.Log)
        );
        return [.. forecasts.Select(forecast => street.ApplyTo(forecast, parsed))];
    }

    private List<CityToSimulate> ReadCities(
        ParseResult parsed,
        string?[] folders,
        Forecast[] forecasts,
        CancellationToken cancellation
    )
    {
        var cities = folders.Zip(forecasts, WithScenarios).ToList();
        if (cities.Exists(other => other.Scenarios.DaysEach != cities[0].Scenarios.DaysEach))
        {
            throw new InputException(
                "--trips covers different days in the two cities, so they cannot be compared. "
                    + "Use trips of stations that both have."
            );
        }
        return cities;

        CityToSimulate WithScenarios(string? folder, Forecast forecast)
        {
            if (!recordedDay.IsGiven(parsed))
                return new CityToSimulate(folder, forecast, scenarios.Read(parsed, forecast, terminal));
            var recorded = recordedDay.Read(parsed, forecast, terminal, cancellation);
            return new CityToSimulate(folder, recorded.Forecast, recorded.Scenarios);
        }
    }

    /// <summary>Names only what differs between the trials.</summary>
    private static string Label(string? folder, string policyName, int cityCount, int policyCount)
    {
        if (cityCount == 1)
            return policyName;
        return policyCount == 1 ? folder! : $"{folder}, {policyName}";
    }

    private static Variant VariantOf(PolicyTrial trial, Result result) =>
        EvaluationStudy.VariantOf(trial.Trial.Forecast.City, trial.PolicyName, result);

    private sealed record CityToSimulate(string? Folder, Forecast Forecast, ScenarioSet Scenarios);

    private sealed record PolicyTrial(string PolicyName, Trial Trial);
}
