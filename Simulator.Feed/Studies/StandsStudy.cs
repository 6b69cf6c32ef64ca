using BikeDispatch.Cities;
using BikeDispatch.Demand;

namespace BikeDispatch.Feed.Studies;

/// <summary>The paper's rule for the size of a station, beside the best moves of a few stands.</summary>
internal static class StandsStudy
{
    public const string Name = "stands";

    private const string Question = "Which stations should have more stands, and which fewer?";
    private const int FewestStands = 4;
    private const int StandsPerDefaultMove = 20;

    /// <summary>Less than this a day is not worth a crew's time.</summary>
    private const float LeastGain = 0.01f;

    /// <param name="margin">The paper's δ: spare stands at each end.</param>
    /// <param name="mostMoves">Null for a twentieth of the stands.</param>
    public static Study Run(VariantRunner runner, int margin, bool halveRemovals, int? mostMoves)
    {
        var city = runner.City;
        var stations = city.Stations;
        var outlook = runner.Forecast.From(runner.Days.TypicalDay(runner.Forecast));
        var byRule = stations
            .Select((station, i) => ByRule(outlook, i, station.Capacity, margin, halveRemovals))
            .ToArray();
        var defaultMoves = Math.Max(1, stations.Sum(station => station.Capacity) / StandsPerDefaultMove);
        var byMoves = BestMoves(stations, new StationCosts(runner), mostMoves ?? defaultMoves);
        var (withVans, withoutVans) = runner.CompareWithAndWithoutVans(
            "Trying sizes",
            [Resized(city, "The paper's rule", "rule", byRule), Resized(city, "Best moves", "moves", byMoves)]
        );

        var asItIs = withVans[0];
        var withRule = withVans[1];
        var withMoves = withVans[2];
        var moved = StandsAdded(stations, byMoves);
        var movesFinding =
            moved == 0
                ? "No move of a stand is worth making."
                : $"Moving {StudyText.Count(moved, "stand")} {StudyText.Effect(withMoves, asItIs)}.";
        var ruleFinding =
            $"The paper's rule adds {StandsAdded(stations, byRule)} and removes {StandsRemoved(stations, byRule)}, "
            + $"which {StudyText.Effect(withRule, asItIs)}.";
        var finding = $"{movesFinding} {ruleFinding}";
        return new Study(Name, Question, finding, [.. withVans, .. withoutVans], Before: asItIs, After: withMoves)
        {
            Grid = VariantGrid.WithAndWithoutVans(withVans, withoutVans),
            Advice = [Advice(stations, byMoves, byRule)],
            Assumptions = Assumptions(margin, halveRemovals),
        };
    }

    /// <summary>The stands that the paper gives a station: the swing of its day, and a margin at each end.</summary>
    public static int ByRule(Outlook outlook, int station, int stands, int margin, bool halveRemovals)
    {
        var forecast = new StockForecast(outlook, Place.Station(station), stands);
        float balance = 0;
        float lowest = 0;
        float highest = 0;
        for (var slot = 0; slot < DayRates.Slots; slot++)
        {
            balance += forecast.Net(slot);
            lowest = Math.Min(lowest, balance);
            highest = Math.Max(highest, balance);
        }
        var size = Math.Max(1, (int)MathF.Round(highest - lowest) + 2 * margin);
        var removed = stands - size;
        return halveRemovals && removed > 0 ? stands - (removed + 1) / 2 : size;
    }

    /// <summary>Moves one stand at a time, from where it is missed least to where it saves most.</summary>
    /// <returns>The stands of each station afterwards.</returns>
    public static int[] BestMoves(IReadOnlyList<Station> stations, StationCosts costs, int mostMoves)
    {
        var sizes = stations.Select(station => station.Capacity).ToArray();
        var all = Enumerable.Range(0, sizes.Length).ToList();
        for (var move = 0; move < mostMoves; move++)
        {
            var to = all.MinBy(CostOfAdding);
            var donors = all.FindAll(station => station != to && CanSpareStand(station));
            if (donors.Count == 0)
                break;
            var from = donors.MinBy(CostOfRemoving);
            if (CostOfAdding(to) + CostOfRemoving(from) > -LeastGain)
                break;
            sizes[from]--;
            sizes[to]++;
        }
        return sizes;

        bool CanSpareStand(int station) => sizes[station] > Math.Max(FewestStands, stations[station].Bikes);

        float CostOfAdding(int station) => Cost(station, sizes[station] + 1) - Cost(station, sizes[station]);

        float CostOfRemoving(int station) => Cost(station, sizes[station] - 1) - Cost(station, sizes[station]);

        float Cost(int station, int stands) => costs.Of(station, stands, stations[station].Bikes);
    }

    private static CandidateChange Resized(CityDefinition city, string label, string method, int[] sizes)
    {
        var stations = city.Stations;

        // All the bikes on far fewer stands would measure overstocking, not the sizes.
        var shareOfStandsKept = Math.Min(1, (double)sizes.Sum() / stations.Sum(station => station.Capacity));
        var bikes = (int)(stations.Sum(station => station.Bikes) * shareOfStandsKept);
        var resized = stations.Select((station, i) => station with { Capacity = sizes[i] }).ToList();
        var changed = city with { Stations = OpeningStock.Scale(resized, bikes) };
        return new CandidateChange(
            label,
            changed,
            ("method", method),
            ("added", StandsAdded(stations, sizes)),
            ("removed", StandsRemoved(stations, sizes))
        );
    }

    private static int StandsAdded(IReadOnlyList<Station> stations, int[] sizes) =>
        stations.Zip(sizes, (station, size) => Math.Max(0, size - station.Capacity)).Sum();

    private static int StandsRemoved(IReadOnlyList<Station> stations, int[] sizes) =>
        stations.Zip(sizes, (station, size) => Math.Max(0, station.Capacity - size)).Sum();

    private static StationAdvice Advice(IReadOnlyList<Station> stations, int[] byMoves, int[] byRule)
    {
        var rows = Enumerable
            .Range(0, stations.Count)
            .OrderByDescending(i => Math.Abs(byMoves[i] - stations[i].Capacity))
            .Select(Cells);
        return new StationAdvice(
            "stations",
            "Stands by station",
            [("id", "Id"), ("name", "Station"), ("now", "Now"), ("moves", "Best moves"), ("rule", "The paper's rule")],
            [.. rows]
        );

        object[] Cells(int i) => [stations[i].Id, stations[i].Name, stations[i].Capacity, byMoves[i], byRule[i]];
    }

    private static string[] Assumptions(int margin, bool halveRemovals)
    {
        var halved = halveRemovals ? ", with removals halved" : "";
        return
        [
            $"The paper's rule is the span of the day's balance plus {2 * margin} stands{halved}. "
                + "If that leaves fewer stands in all, the bikes are reduced in proportion.",
            $"The best moves keep the number of stands, leave no station with under {FewestStands}, "
                + "and have the least expected cost with no vans.",
        ];
    }
}
