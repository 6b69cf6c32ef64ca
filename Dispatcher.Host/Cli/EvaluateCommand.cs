using System.CommandLine;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Cli.Studies;
using BikeDispatch.Policies;

namespace BikeDispatch.Host.Cli;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var city = new Option<string[]>("--city")
        {
            Description = "The city's folder; give it twice to compare two. The bundled city by default.",
            HelpName = "DIR",
        };
        var policy = new Option<string?>("--policy")
        {
            Description = "The policies to compare, such as greedy,shortage. All by default, for one city.",
            HelpName = "A,B",
        };
        var events = new Option<string?>("--events")
        {
            Description = "Write each message as a line of JSON. Takes one policy.",
            HelpName = "FILE",
        };
        var json = CommonOptions.Json();
        var threads = CommonOptions.Threads();
        var scenarios = new ScenarioOptions();
        var reports = new ReportOptions();
        var command = new Command("evaluate", "Simulate a city under one or more policies, or compare cities.")
        {
            city,
            policy,
        };
        scenarios.AddTo(command);
        command.Add(scenarios.Sampling.Weather);
        var recorded = new RecordedDayOptions();
        recorded.AddTo(command, scenarios);
        reports.AddTo(command);
        command.Add(events);
        command.Add(json);
        command.Add(threads);

        command.SetAction(
            (parsed, cancellation) =>
                Task.Run(
                    () =>
                    {
                        var eventsFile = parsed.GetValue(events);
                        string?[] folders = parsed.GetValue(city) is [_, ..] given ? [.. given] : [null];
                        var policies = Policies(
                            parsed.GetValue(policy)
                                ?? (eventsFile is null && folders.Length == 1 ? null : PolicyCatalog.Default)
                        );
                        if (eventsFile is not null && policies.Count * folders.Length > 1)
                        {
                            throw new InputException(
                                "--events records one policy in one city. Name only one with --policy and --city."
                            );
                        }

                        reports.Check(parsed);

                        var needsDemand =
                            (scenarios.Samples(parsed) && !recorded.IsGiven(parsed))
                            || policies.Any(choice => choice.NeedsDemand);
                        var forecasts = Array.ConvertAll(folders, folder =>
                            CityFolder
                                .Open(folder, terminal.Log)
                                .ReadForecast(needsDemand, parsed.GetValue(scenarios.Sampling.Weather), terminal.Log)
                        );
                        var days = new ScenarioSet[forecasts.Length];
                        for (var i = 0; i < days.Length; i++)
                        {
                            (forecasts[i], days[i]) = recorded.IsGiven(parsed)
                                ? recorded.Read(parsed, forecasts[i], terminal, cancellation)
                                : (forecasts[i], scenarios.Read(parsed, forecasts[i], terminal));
                        }
                        if (days.Any(set => set.DaysEach != days[0].DaysEach))
                        {
                            throw new InputException(
                                "--trips covers different days in the two cities, so they cannot be compared. Use trips of stations that both have."
                            );
                        }

                        var runs = (
                            from index in Enumerable.Range(0, folders.Length)
                            from choice in policies
                            select (Index: index, Policy: choice)
                        ).ToList();
                        var trials = runs.ConvertAll(run => new Trial(
                            folders.Length == 1 ? run.Policy.Name
                                : policies.Count == 1 ? folders[run.Index]!
                                : $"{folders[run.Index]}, {run.Policy.Name}",
                            forecasts[run.Index],
                            run.Policy.Prepare(forecasts[run.Index]),
                            days[run.Index]
                        ));

                        using var log = eventsFile is null ? null : new EventLog(eventsFile, forecasts[0].City);
                        var results = ProgressBar.Evaluate(
                            terminal,
                            "Simulating",
                            trials,
                            new Evaluation
                            {
                                Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
                                Record = log is null ? null : log.Write,
                                Cancellation = cancellation,
                            }
                        );
                        var study = Comparison.Of(
                            [
                                .. runs.Select(
                                    (run, i) =>
                                        new Variant(trials[i].Forecast.City, results[i])
                                        {
                                            Settings =
                                            [
                                                ("policy", run.Policy.Name),
                                                ("city", trials[i].Forecast.City.Name),
                                            ],
                                        }
                                ),
                            ],
                            recorded.IsGiven(parsed)
                                ? recorded.Describe(parsed)
                                : scenarios.Describe(parsed, forecasts[0], days[0])
                        );
                        ResultOutput.Print(terminal, study, parsed.GetValue(json));
                        reports.Write(parsed, study, terminal);
                    },
                    cancellation
                )
        );
        return command;
    }

    private static IReadOnlyList<PolicyChoice> Policies(string? names) =>
        names is null
            ? PolicyCatalog.All
            : [.. names.Split(',').Select(PolicyCatalog.Find).DistinctBy(choice => choice.Name)];
}
