using System.CommandLine;
using BikeDispatch.Feed;
using BikeDispatch.Host.Files;
using BikeDispatch.Host.Output;
using BikeDispatch.Policies;

namespace BikeDispatch.Host.Commands;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var city = new Option<string?>("--city") { Description = "The city's folder. The bundled city by default.", HelpName = "DIR" };
        var policy = new Option<string?>("--policy") { Description = "The policies to compare, such as greedy,shortage. All by default.", HelpName = "A,B" };
        var events = new Option<string?>("--events") { Description = "Write each message as a line of JSON. Takes one policy.", HelpName = "FILE" };
        var (json, threads, scenarios) = (CommonOptions.Json(), CommonOptions.Threads(), new ScenarioOptions());
        var command = new Command("evaluate", "Simulate a city under one or more policies.") { city, policy };
        scenarios.AddTo(command);
        command.Add(scenarios.Sampling.Weather);
        command.Add(events);
        command.Add(json);
        command.Add(threads);

        command.SetAction((parsed, cancellation) => Task.Run(() =>
        {
            var eventsFile = parsed.GetValue(events);
            var policies = Policies(parsed.GetValue(policy) ?? (eventsFile is null ? null : PolicyCatalog.Default));
            if (eventsFile is not null && policies.Count > 1)
                throw new InputException("--events records one policy. Name only one with --policy.");

            var folder = CityFolder.Open(parsed.GetValue(city), terminal.Warn);
            var forecast = folder.ReadForecast(
                scenarios.Samples(parsed) || policies.Any(choice => choice.NeedsDemand), parsed.GetValue(scenarios.Sampling.Weather), terminal.Warn);
            var days = scenarios.Read(parsed, forecast, terminal);
            var trials = policies.Select(choice => new Trial(choice.Name, forecast, choice.Prepare(forecast), days)).ToList();

            using var log = eventsFile is null ? null : new EventLog(eventsFile, folder.City);
            var results = ProgressBar.Show(terminal, "Simulating", (long)trials.Count * days.Count * days.DaysEach, advance => new Evaluation
            {
                Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
                DayDone = advance,
                Record = log is null ? null : log.Write,
                Cancellation = cancellation,
            }.Run(trials));
            ResultOutput.Print(terminal, folder.City, results, parsed.GetValue(json));
        }, cancellation));
        return command;
    }

    private static IReadOnlyList<PolicyChoice> Policies(string? names) =>
        names is null ? PolicyCatalog.All : [.. names.Split(',').Select(PolicyCatalog.Find).DistinctBy(choice => choice.Name)];
}
