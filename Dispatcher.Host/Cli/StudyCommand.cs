using System.CommandLine;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Feed.Studies.Fleets;
using BikeDispatch.Feed.Studies.Rosters;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Host.Cli;

/// <summary>The <c>study</c> command, and the options that each study has of its own.</summary>
internal static class StudyCommand
{
    public static Command Create(Terminal terminal) =>
        new("study", "Answer a planner's what-if question by simulation.")
        {
            BacktestCommand.Create(terminal),
            Shifts(terminal),
            Roster(terminal),
            Fleet(terminal),
            VanCapacity(terminal),
            Stands(terminal),
            Bikes(terminal),
            Tuning(terminal),
        };

    private static Command Shifts(Terminal terminal)
    {
        var fleet = new FleetOptions(defaultMostVans: 6);
        return new StudySubcommand(terminal).Build(
            ShiftsStudy.Name,
            "Every split of the vans between a morning and an afternoon shift.",
            fleet.All,
            (runner, parsed) =>
                ShiftsStudy.Run(runner, fleet.Shifts(parsed), fleet.MostVans(parsed), fleet.Capacity(parsed))
        );
    }

    private static Command Roster(Terminal terminal)
    {
        var limits = new RosterOptions();
        var weeks = new Sampling(Count: 4, Seed: 1) { Days = 7, WholeTrips = true };
        return new StudySubcommand(terminal, weeks).Build(
            RosterStudy.Name,
            "The best start times for the same van-hours.",
            limits.All,
            (runner, parsed) => RosterStudy.Run(runner, limits.Read(parsed))
        );
    }

    private static Command Fleet(Terminal terminal)
    {
        var options = new FleetStudyOptions();
        var secondWeeks = new Sampling(Count: 6, Seed: 1)
        {
            Days = 7,
            WarmUpDays = FleetStudy.WarmUpDays,
            WholeTrips = true,
        };
        return new StudySubcommand(terminal, secondWeeks).Build(
            FleetStudy.Name,
            "What each further shift buys, and the cheapest fleet.",
            options.All,
            (runner, parsed) =>
                FleetStudy.Run(runner, options.Limits(parsed), options.MostShifts(parsed), options.VanHourCost(parsed))
        );
    }

    private static Command VanCapacity(Terminal terminal)
    {
        var sizes = CommonOptions.Numbers(
            "--sizes",
            $"The van sizes to try. {string.Join(",", VanCapacityStudy.DefaultSizes)} by default.",
            least: 1,
            most: 1000
        );
        return new StudySubcommand(terminal).Build(
            VanCapacityStudy.Name,
            "Service by the size of the vans.",
            [sizes],
            Run
        );

        Study Run(VariantRunner runner, ParseResult parsed)
        {
            var given = Array.ConvertAll(parsed.GetValue(sizes) ?? [], size => (int)size);
            return VanCapacityStudy.Run(runner, given.Length > 0 ? given : VanCapacityStudy.DefaultSizes);
        }
    }

    private static Command Stands(Terminal terminal)
    {
        const int DefaultMargin = 1;
        var margin = CommonOptions.Whole(
            "--margin",
            $"The paper's δ: spare stands at each end. {DefaultMargin} by default.",
            least: 0,
            most: 100
        );
        var halveRemovals = new Option<bool>("--halve-removals")
        {
            Description = "Remove only half of the stands that the paper's rule would.",
        };
        var moves = CommonOptions.Whole(
            "--moves",
            "The most stands to move. A twentieth of them by default.",
            least: 0,
            most: 100_000
        );
        return new StudySubcommand(terminal).Build(
            StandsStudy.Name,
            "Which stations should have more stands, and which fewer.",
            [margin, halveRemovals, moves],
            (runner, parsed) =>
                StandsStudy.Run(
                    runner,
                    parsed.GetValue(margin) ?? DefaultMargin,
                    parsed.GetValue(halveRemovals),
                    parsed.GetValue(moves)
                )
        );
    }

    private static Command Bikes(Terminal terminal) =>
        new StudySubcommand(terminal).Build(
            BikesStudy.Name,
            "How many bikes there should be, and where.",
            ownOptions: [],
            (runner, _) => BikesStudy.Run(runner)
        );

    private static Command Tuning(Terminal terminal)
    {
        var fleet = new FleetOptions(defaultMostVans: 4);
        return new StudySubcommand(terminal, new Sampling(Count: 20, Seed: 1), onlyPolicy: "shortage").Build(
            TuningStudy.Name,
            "The order and alertness of the paper's policy.",
            fleet.All,
            (runner, parsed) =>
                TuningStudy.Run(runner, fleet.Shifts(parsed), fleet.MostVans(parsed), fleet.Capacity(parsed))
        );
    }
}
