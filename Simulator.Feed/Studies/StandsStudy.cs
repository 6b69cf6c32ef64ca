using BikeDispatch.Cities;
using BikeDispatch.Demand;

namespace BikeDispatch.Feed.Studies;

/// <summary>The paper's rule for the size of a station, beside the best moves of a few stands.</summary>
internal static class StandsStudy
{
    private const int FewestStands = 4;

    /// <summary>Less than this a day is not worth a crew's time.</summary>
    private const float LeastGain = 0.01f;

    /// <param name="margin">The paper's δ.</param>
    /// <param name="mostMoves">Null for a twentieth of the stands.</param>
    public static Study Run(VariantRunner lab, int margin, bool halveRemovals, int? mostMoves)
    {
        var stations = lab.City.Stations;
        var outlook = lab.Outlook;
        int[] byRule =
        [
            .. stations.Select((station, index) => ByRule(outlook, index, station.Capacity, margin, halveRemovals)),
        ];
        var moved = BestMoves(
            stations,
            new StationCosts(lab),
            mostMoves ?? Math.Max(1, stations.Sum(station => station.Capacity) / 20)
        );
        var (with, without) = lab.CompareWithAndWithoutVans(
            "Trying sizes",
            [Resized("The paper's rule", "rule", byRule), Resized("Best moves", "moves", moved)]
        );

        var finding =
            (
                Added(moved) == 0
                    ? "No move of a stand is worth making. "
                    : $"Moving {Findings.Count(Added(moved), "stand")} {Findings.Effect(with[2], with[0])}. "
            )
            + $"The paper's rule adds {Added(byRule)} and removes {Removed(byRule)}, which {Findings.Effect(with[1], with[0])}.";
        return new Study(
            "stands",
            "Which stations should have more stands, and which fewer?",
            finding,
            [.. with, .. without],
            with[0],
            with[2]
        )
        {
            Grid = Findings.WithAndWithoutVans(with, without),
            Listings =
            [
                new Listing(
                    "stations",
                    "Stands by station",
                    [
                        ("id", "Id"),
                        ("name", "Station"),
                        ("now", "Now"),
                        ("moves", "Best moves"),
                        ("rule", "The paper's rule"),
                    ],
                    [
                        .. stations
                            .Index()
                            .OrderByDescending(s => Math.Abs(moved[s.Index] - s.Item.Capacity))
                            .Select(s =>
                                new object[]
                                {
                                    s.Item.Id,
                                    s.Item.Name,
                                    s.Item.Capacity,
                                    moved[s.Index],
                                    byRule[s.Index],
                                }
                            ),
                    ]
                ),
            ],
            Assumptions =
            [
                $"The paper's rule is the span of the day's balance plus {2 * margin} stands{(halveRemovals ? ", with removals halved" : "")}. "
                    + "If that leaves fewer stands in all, the bikes are reduced in proportion.",
                $"The best moves keep the number of stands, leave no station with under {FewestStands}, and have the least expected cost with no vans.",
            ],
        };

        int Added(int[] sizes) => sizes.Select((size, i) => Math.Max(0, size - stations[i].Capacity)).Sum();

        int Removed(int[] sizes) => sizes.Select((size, i) => Math.Max(0, stations[i].Capacity - size)).Sum();

        // All the bikes on far fewer stands would measure overstocking, not the sizes.
        int BikesFor(int[] sizes) =>
            (int)(
                stations.Sum(station => station.Bikes)
                * Math.Min(1, (double)sizes.Sum() / stations.Sum(station => station.Capacity))
            );

        CandidateChange Resized(string label, string method, int[] sizes) =>
            new(
                label,
                lab.City with
                {
                    Stations = OpeningStock.Scale(
                        [.. stations.Select((station, i) => station with { Capacity = sizes[i] })],
                        BikesFor(sizes)
                    ),
                },
                ("method", method),
                ("added", Added(sizes)),
                ("removed", Removed(sizes))
            );
    }

    public static int ByRule(Outlook outlook, int station, int stands, int margin, bool halveRemovals)
    {
        var forecast = new StockForecast(outlook, station, stands);
        float balance = 0;
        float least = 0;
        float most = 0;
        for (var slot = 0; slot < DayRates.Slots; slot++)
        {
            balance += forecast.Net(slot);
            least = Math.Min(least, balance);
            most = Math.Max(most, balance);
        }
        var size = Math.Max(1, (int)MathF.Round(most - least) + 2 * margin);
        return halveRemovals && size < stands ? stands - (stands - size + 1) / 2 : size;
    }

    /// <summary>One stand at a time, from where it is missed least to where it saves most.</summary>
    public static int[] BestMoves(IReadOnlyList<Station> stations, StationCosts costs, int mostMoves)
    {
        var sizes = stations.Select(station => station.Capacity).ToArray();
        var all = Enumerable.Range(0, sizes.Length).ToList();
        for (var move = 0; move < mostMoves; move++)
        {
            var to = all.MinBy(station => Change(station, +1));
            var donors = all.FindAll(station =>
                station != to && sizes[station] > Math.Max(FewestStands, stations[station].Bikes)
            );
            if (donors.Count == 0)
                break;
            var from = donors.MinBy(station => Change(station, -1));
            if (Change(to, +1) + Change(from, -1) > -LeastGain)
                break;
            (sizes[from], sizes[to]) = (sizes[from] - 1, sizes[to] + 1);
        }
        return sizes;

        float Change(int station, int by) =>
            costs.Of(station, sizes[station] + by, stations[station].Bikes)
            - costs.Of(station, sizes[station], stations[station].Bikes);
    }
}
