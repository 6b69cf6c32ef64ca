using BikeDispatch.Cities;

namespace BikeDispatch.Feed.Studies;

/// <summary>The paper's ratios of bikes to stands, and the best places for the bikes that there are.</summary>
internal static class BikesStudy
{
    public const string Name = "bikes";

    private const string Question = "How many bikes should there be, and where?";

    private static readonly double[] BikesPerStand = [0.35, 0.40, 0.45, 0.50, 0.55, 0.60, 0.65, 0.70];

    public static Study Run(VariantRunner runner)
    {
        var city = runner.City;
        var bestStock = OpeningStock.Best(city.Stations, new StationCosts(runner));
        var cityWithBestStock = city with { Stations = bestStock };
        var changes = BikesPerStand.Select(ratio => WithRatio(city, ratio)).ToList();
        changes.Add(new CandidateChange("Best opening stock", cityWithBestStock, ("bikes", BikesIn(bestStock))));
        var (withVans, withoutVans) = runner.CompareWithAndWithoutVans("Trying stocks", changes);

        var asItIs = withVans[0];
        var bestRatio = Comparison.FewestHours(withVans[1..^1]);
        var bestPlaces = withVans[^1];
        var bikes = BikesIn(city.Stations);
        var finding =
            $"The best ratio tried is {bestRatio.Label} ({BikesIn(bestRatio.City.Stations)} bikes), "
            + $"which {StudyText.Effect(bestRatio, asItIs)}. "
            + $"Starting the day with today's {bikes} bikes in the best places {StudyText.Effect(bestPlaces, asItIs)}.";
        return new Study(Name, Question, finding, [.. withVans, .. withoutVans], Before: asItIs, After: bestRatio)
        {
            Grid = VariantGrid.WithAndWithoutVans(withVans, withoutVans),
            Advice = [Advice(city.Stations, bestStock)],
            Assumptions =
            [
                $"There are {(double)bikes / StandsIn(city):0.000} bikes a stand now. Bikes are removed "
                    + "in proportion to the opening stock, and added in proportion to the free stands.",
                "The best opening stock has the least expected cost with no vans. "
                    + "The work of putting the bikes there is not counted.",
            ],
        };
    }

    private static CandidateChange WithRatio(CityDefinition city, double ratio)
    {
        var bikes = (int)Math.Round(ratio * StandsIn(city));
        var changed = city with { Stations = OpeningStock.Scale(city.Stations, bikes) };
        return new CandidateChange($"{ratio:0.00} bikes a stand", changed, ("ratio", ratio), ("bikes", bikes));
    }

    private static StationAdvice Advice(IReadOnlyList<Station> present, List<Station> best)
    {
        var rows = present
            .Zip(best, (station, placed) => (Station: station, Best: placed.Bikes))
            .OrderByDescending(row => Math.Abs(row.Station.Bikes - row.Best))
            .Select(row => Cells(row.Station, row.Best));
        return new StationAdvice(
            "openingStock",
            "Best opening stock",
            [("id", "Id"), ("name", "Station"), ("capacity", "Stands"), ("now", "Bikes now"), ("best", "Best")],
            [.. rows]
        );

        static object[] Cells(Station station, int bestBikes) =>
            [station.Id, station.Name, station.Capacity, station.Bikes, bestBikes];
    }

    private static int BikesIn(IEnumerable<Station> stations) => stations.Sum(station => station.Bikes);

    private static int StandsIn(CityDefinition city) => city.Stations.Sum(station => station.Capacity);
}
