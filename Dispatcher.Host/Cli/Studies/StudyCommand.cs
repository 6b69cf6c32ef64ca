using System.CommandLine;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Feed.Studies.Rosters;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Policies;

namespace BikeDispatch.Host.Cli.Studies;

internal static class StudyCommand
{
    public static Command Create(Terminal terminal)
    {
        var shifts = new FleetOptions(mostVans: 6);
        var tuning = new FleetOptions(mostVans: 4);
        var roster = new RosterOptions();
        var sizes = ListOptions.Numbers(
            "--sizes",
            $"The van sizes to try. {string.Join(",", VanCapacityStudy.UsualSizes)} by default.",
            1,
            1000
        );
        var margin = CommonOptions.Whole("--margin", "The paper's δ: spare stands at each end. 1 by default.", 0, 100);
        var halve = new Option<bool>("--halve-removals")
        {
            Description = "Remove only half of the stands that the paper's rule would.",
        };
        var moves = CommonOptions.Whole(
            "--moves",
            "The most stands to move. A twentieth of them by default.",
            0,
            100_000
        );
        return new Command("study", "Answer a planner's what-if question by simulation.")
        {
            Build(
                terminal,
                "shifts",
                "Every split of the vans between a morning and an afternoon shift.",
                shifts.All,
                (lab, parsed) =>
                    ShiftsStudy.Run(lab, shifts.Pair(parsed), shifts.MostVans(parsed), shifts.Capacity(parsed))
            ),
            Build(
                terminal,
                "roster",
                "The best start times for the same van-hours.",
                roster.All,
                (lab, parsed) => RosterStudy.Run(lab, roster.Read(parsed)),
                new Sampling(Count: 4, Seed: 1) { Days = 7, WholeTrips = true }
            ),
            Build(terminal, "van-capacity", "Service by the size of the vans.", [sizes], (lab, parsed) =>
                VanCapacityStudy.Run(
                    lab,
                    parsed.GetValue(sizes) is [_, ..] given
                        ? given.Select(size => (int)size)
                        : VanCapacityStudy.UsualSizes
                )
            ),
            Build(
                terminal,
                "stands",
                "Which stations should have more stands, and which fewer.",
                [margin, halve, moves],
                (lab, parsed) =>
                    StandsStudy.Run(lab, parsed.GetValue(margin) ?? 1, parsed.GetValue(halve), parsed.GetValue(moves))
            ),
            Build(terminal, "bikes", "How many bikes there should be, and where.", [], (lab, _) => BikesStudy.Run(lab)),
            Build(
                terminal,
                "tuning",
                "The order and alertness of the paper's policy.",
                tuning.All,
                (lab, parsed) =>
                    TuningStudy.Run(lab, tuning.Pair(parsed), tuning.MostVans(parsed), tuning.Capacity(parsed)),
                new Sampling(Count: 20, Seed: 1),
                onlyPolicy: "shortage"
            ),
        };
    }

    private static Command Build(
        Terminal terminal,
        string name,
        string description,
        Option[] own,
        Func<VariantRunner, ParseResult, Study> run,
        Sampling? defaults = null,
        string? onlyPolicy = null
    )
    {
        var city = new Option<string?>("--city")
        {
            Description = "The city's folder. The bundled city by default.",
            HelpName = "DIR",
        };
        var policy = new Option<string?>("--policy")
        {
            Description = $"The policy that drives the vans. {onlyPolicy ?? PolicyCatalog.Default} by default.",
            HelpName = "P",
        };
        var sampling = new SamplingOptions(defaults);
        var reports = new ReportOptions();
        var json = CommonOptions.Json();
        var threads = CommonOptions.Threads();
        var command = new Command(name, description) { city, policy };
        foreach (var option in own)
            command.Add(option);
        sampling.AddTo(command);
        command.Add(sampling.Weather);
        reports.AddTo(command);
        command.Add(json);
        command.Add(threads);

        command.SetAction(
            (parsed, cancellation) =>
                Task.Run(
                    () =>
                    {
                        var choice = PolicyCatalog.Find(parsed.GetValue(policy) ?? onlyPolicy ?? PolicyCatalog.Default);
                        if (onlyPolicy is not null && !choice.Name.StartsWith(onlyPolicy, StringComparison.Ordinal))
                        {
                            terminal.Log.Warn(
                                $"This study compares the settings of {onlyPolicy}, so --policy {choice.Name} is not used."
                            );
                        }

                        reports.Check(parsed);
                        var forecast = CityFolder
                            .Open(parsed.GetValue(city), terminal.Log)
                            .ReadForecast(needed: true, parsed.GetValue(sampling.Weather), terminal.Log);
                        var lab = new VariantRunner(forecast, choice, sampling.Read(parsed), (title, trials) =>
                            ProgressBar.Evaluate(
                                terminal,
                                title,
                                trials,
                                new()
                                {
                                    Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
                                    Cancellation = cancellation,
                                }
                            )
                        );
                        var study = run(lab, parsed);
                        var used = onlyPolicy ?? choice.Name;
                        study = study with
                        {
                            Assumptions =
                            [
                                .. study.Assumptions,
                                $"Policy {used}, on {Findings.Sampled(lab.Sampling, forecast)}",
                                .. Findings.Setting(lab.City),
                            ],
                        };
                        if (parsed.GetValue(json))
                            StudyOutput.PrintJson(terminal, study, used);
                        else
                            StudyOutput.PrintText(terminal.Out, study);
                        reports.Write(parsed, study, terminal);
                    },
                    cancellation
                )
        );
        return command;
    }
}
