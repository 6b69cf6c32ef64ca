using BikeDispatch.Demand.Counts;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies.Periods;

namespace BikeDispatch.Feed.Studies.Backtests;

/// <summary>A backtest's finding, and what it must be read with.</summary>
internal sealed class BacktestText(Backtest backtest, RecordedPeriod period, RealDays real)
{
    private const int FewDays = 7;

    /// <summary>A smaller difference than this share is not worth a caveat of its own.</summary>
    private const double NotableShare = 0.1;

    /// <summary>A simulation with this many times the real hours, or the real stops, is of another operation.</summary>
    private const double UnfairFactor = 2;

    private double RealHours => Mean(backtest.Recorded, Metric.Hours);

    private double RealStops => Mean(backtest.Recorded, Metric.Stops);

    private double SimulatedRealHours => Mean(backtest.RealStops, Metric.Hours);

    public string Finding()
    {
        var about = backtest.StopsAreInferred ? "about " : "";
        var vans = RealStops == 0 ? "the counts show no van" : $"vans made {about}{Stops(RealStops)} a day";
        var from = period.Span.Length == 1 ? "On" : "From";
        var past =
            $"{from} {DateText.Of(period.Span)}, stations were empty or full for {Number(RealHours)} station-hours "
            + $"a day, and {vans}.";
        if (WhyNoComparison() is { } reason)
            return $"{past} That cannot fairly be compared with BikeDispatch, because {reason}.";
        // With no van, any change is the simulator's own.
        var subject = RealStops == 0 ? "with no van, that is" : "BikeDispatch has";
        var atSameEffort = $" In simulation, {subject} {Outcome(backtest.SameEffort)}.";
        var again = RealStops == 0 ? "BikeDispatch" : "it";
        var withRoster = backtest
            .Cells.Skip(1)
            .Select(cell => $" With the roster that was entered, {again} has {Outcome(cell)}.");
        var warning =
            SimulatedRealHours < (1 - NotableShare) * RealHours
                ? $" But the simulation has only {Number(SimulatedRealHours)} hours with the real vans' own stops, "
                    + $"so {Number(RealHours - SimulatedRealHours)} hours of any gain may be the simulator's."
                : "";
        return past + atSameEffort + string.Concat(withRoster) + warning;
    }

    public IEnumerable<string> Caveats()
    {
        yield return SimulatorCheck();
        var lost = Number(Mean(backtest.SameEffort, Metric.Lost));
        yield return "Riders who were turned away are in no record, so lost requests cannot be compared. "
            + "With more bikes on offer, more people would have ridden, and emptied some stations again. "
            + $"At the same effort, the simulation turns away {lost} of the recorded requests a day.";
        yield return RealEffort();
        var simulatedStops = Mean(backtest.SameEffort, Metric.Stops);
        if (simulatedStops > RealStops)
        {
            yield return $"The same effort has {(simulatedStops / RealStops - 1) * 100:0.#}% more stops than the real "
                + "vans made, because none of the shifts that were tried gave so few. That favours BikeDispatch.";
        }
        if (MoreBikesMoved() is { } moreBikes)
            yield return moreBikes;
        if (Math.Abs(real.BikesAtEnd - real.BikesAtStart) > NotableShare * real.BikesAtStart)
        {
            yield return $"The real stations went from {real.BikesAtStart:#,0} bikes to {real.BikesAtEnd:#,0} "
                + "over these days. The simulation keeps the bikes that it starts with.";
        }
        yield return backtest.SameEffort.IsOnStreet
            ? "The simulated counts come late and the drivers are slow, but the drivers do follow their routes."
            : "The simulated counts come at once, and the drivers follow every route on time. "
                + "Add --street to see it with late counts and slower drivers.";
        yield return "The roster, the vans' size and speed, and the depot come from city.json. "
            + "They are guesses unless you have entered your own. The assumptions list them.";
        if (backtest.Dates.Count < FewDays)
            yield return $"It covers only {StudyText.Count(backtest.Dates.Count, "day")}. Other days may differ much.";
        if (period.Demand.Days < FewDays)
        {
            yield return $"The forecast has seen only {StudyText.Count(period.Demand.Days, "day")}. "
                + "With some weeks, the dispatcher would do better.";
        }
    }

    public IEnumerable<string> Assumptions(string policyName)
    {
        var shifts = backtest.SameEffort.City.Vans.SelectMany(van => van.Shifts);
        var capacity = FleetChange.CommonestCapacity(backtest.Recorded.City.Definition);
        return
        [
            .. PeriodText.Of(period),
            $"The policy is {policyName}. The depot starts with no bikes.",
            RealStops == 0
                ? "The same effort is no van."
                : $"The same effort is {StudyText.Roster(shifts)} every day, with room for {capacity} bikes each. "
                    + "The shifts lie in the hours when the real vans worked, and are cut to match their stops.",
            .. AssumptionText.OfCity(backtest.Cells.Last().City.Definition with { Vans = backtest.Recorded.City.Vans }),
            "Days that follow each other are not independent, so the intervals are only a guide.",
        ];
    }

    private static double Mean(Variant variant, Metric metric) => variant.Result[metric].Mean;

    private static string Number(double value) => value >= 10 ? $"{value:#,0}" : $"{value:0.#}";

    private static string Stops(double count) => Number(count) == "1" ? "1 stop" : $"{Number(count)} stops";

    /// <summary>The figures are still shown, but no gain or loss is claimed.</summary>
    private string? WhyNoComparison()
    {
        if (SimulatedRealHours > UnfairFactor * RealHours + 1)
        {
            return "the record misses most of the real vans' work. With the stops that it shows, "
                + $"the simulation has {Number(SimulatedRealHours)} hours";
        }
        var stops = Mean(backtest.SameEffort, Metric.Stops);
        return stops > UnfairFactor * RealStops
            ? $"the real stops are too few to match. The least work that was tried makes {Stops(stops)} a day"
            : null;
    }

    private string Outcome(Variant cell)
    {
        var stops = cell.City.Vans.Count == 0 ? "" : $" with {Stops(Mean(cell, Metric.Stops))}";
        return $"{Number(Mean(cell, Metric.Hours))} hours ({ChangeOfHours(cell)}){stops}";
    }

    private string ChangeOfHours(Variant cell)
    {
        var change = cell.Result.Minus(backtest.Recorded.Result, Metric.Hours);
        if (RealHours == 0 || change.IsNoise)
            return "no clear change";
        return $"{Math.Abs(change.Mean) / RealHours * 100:0}% {(change.Mean < 0 ? "fewer" : "more")}";
    }

    private string SimulatorCheck()
    {
        var simulated = SimulatedRealHours;
        var check =
            $"This is a simulation. Given the real vans' own stops, it has {Number(simulated)} hours a day "
            + $"where the counts show {Number(RealHours)}.";
        if (simulated >= RealHours)
        {
            return simulated <= (1 + NotableShare) * RealHours
                ? check
                : $"{check} So the real vans probably did more than the counts show.";
        }
        var left = simulated - Mean(backtest.SameEffort, Metric.Hours);
        var gain = left > 0 ? $"{Number(left)} hours a day" : "nothing";
        return $"{check} Against that lower figure, the same effort gains {gain}.";
    }

    private string RealEffort()
    {
        const string OtherWork =
            "Real crews also collect broken bikes and do other work, which the simulation leaves out.";
        if (!backtest.StopsAreInferred)
            return $"The real stops are those that were reported, and the large jumps in the counts. {OtherWork}";
        if (period.Record.Trips is not null)
        {
            return $"The real stops are inferred: changes of {VanStops.LeastUnexplainedByTrips} bikes or more "
                + $"that the trips do not explain. {OtherWork}";
        }
        return $"The real stops are inferred from jumps of {VanJumps.LeastJumpAt(period.Record.Counts!.PollSeconds)} "
            + "bikes or more. A large group of riders looks like a van. A small stop looks like riders, "
            + $"and the simulation gets it for free. {OtherWork}";
    }

    private string? MoreBikesMoved()
    {
        var recorded = Mean(backtest.Recorded, Metric.BikesMoved);
        var simulated = Mean(backtest.SameEffort, Metric.BikesMoved);
        return simulated > (1 + NotableShare) * recorded
            ? $"The same effort means the same stops, not the same lifting: {Number(simulated)} bikes a day "
                + $"against {Number(recorded)}."
            : null;
    }
}
