namespace BikeDispatch.Feed.Studies;

/// <summary>The paper's ratios of bikes to stands, and the best places for the bikes that there are.</summary>
internal static class BikesStudy
{
    public static Study Run(VariantRunner lab)
    {
        var stations = lab.City.Stations;
        var stands = lab.City.Stations.Sum(station => station.Capacity);
        var bikes = lab.City.Stations.Sum(station => station.Bikes);
        var placed = OpeningStock.Best(stations, new StationCosts(lab));
        var ratios = Enumerable
            .Range(7, 8)
            .Select(twentieths => twentieths / 20.0)
            .Select(ratio => (Ratio: ratio, Bikes: (int)Math.Round(ratio * stands)));
        var (with, without) = lab.CompareWithAndWithoutVans(
            "Trying stocks",
            [
                .. ratios.Select(step => new CandidateChange(
                    $"{step.Ratio:0.00} bikes a stand",
                    lab.City with
                    {
                        Stations = OpeningStock.Scale(stations, step.Bikes),
                    },
                    ("ratio", step.Ratio),
                    ("bikes", step.Bikes)
                )),
                new CandidateChange(
                    "Best opening stock",
                    lab.City with
                    {
                        Stations = placed,
                    },
                    ("bikes", placed.Sum(station => station.Bikes))
                ),
            ]
        );

        var best = Findings.FewestHours(with[1..^1]);
        var finding =
            $"The best ratio tried is {best.Label} ({best.City.Stations.Sum(station => station.Bikes)} bikes), which {Findings.Effect(best, with[0])}. "
            + $"Starting the day with today's {bikes} bikes in the best places {Findings.Effect(with[^1], with[0])}.";
        return new Study(
            "bikes",
            "How many bikes should there be, and where?",
            finding,
            [.. with, .. without],
            with[0],
            best
        )
        {
            Grid = Findings.WithAndWithoutVans(with, without),
            Listings =
            [
                new Listing(
                    "openingStock",
                    "Best opening stock",
                    [("id", "Id"), ("name", "Station"), ("capacity", "Stands"), ("now", "Bikes now"), ("best", "Best")],
                    [
                        .. stations
                            .Zip(placed)
                            .OrderByDescending(pair => Math.Abs(pair.First.Bikes - pair.Second.Bikes))
                            .Select(pair =>
                                new object[]
                                {
                                    pair.First.Id,
                                    pair.First.Name,
                                    pair.First.Capacity,
                                    pair.First.Bikes,
                                    pair.Second.Bikes,
                                }
                            ),
                    ]
                ),
            ],
            Assumptions =
            [
                $"There are {(double)bikes / stands:0.000} bikes a stand now. Bikes are removed in proportion to the opening stock, and added in proportion to the free stands.",
                "The best opening stock has the least expected cost with no vans. The work of putting the bikes there is not counted.",
            ],
        };
    }
}
