using BikeDispatch.Cities;

namespace BikeDispatch.Demand;

/// <summary>Carries a model over to a city whose stations have changed since the fit.</summary>
internal static class DemandTransfer
{
    private const int NeighboursUsed = 3;

    /// <summary>
    /// A station that is gone takes its riders with it. A new one gets the mean demand of the three nearest that the
    /// model knows.
    /// </summary>
    /// <param name="ids">The model's stations. The city must still have one of them.</param>
    public static DemandModel To(City city, DemandModel model, IReadOnlyList<string> ids)
    {
        if (ids.SequenceEqual(city.Stations.Select(station => station.Id)))
            return model;

        return Transfer(city, model, ids.Index().ToDictionary(id => id.Item, id => id.Index));
    }

    /// <summary>Treats the stations of which the fit saw nothing as new ones.</summary>
    /// <param name="isKnown">Is given a station's index.</param>
    public static DemandModel FillIn(City city, DemandModel model, Func<int, bool> isKnown)
    {
        var known = Enumerable
            .Range(0, city.Stations.Count)
            .Where(isKnown)
            .ToDictionary(station => city.Stations[station].Id);
        return known.Count == city.Stations.Count ? model : Transfer(city, model, known);
    }

    private static DemandModel Transfer(City city, DemandModel model, Dictionary<string, int> indexInModel)
    {
        var sources = SourcesOfEachStation(city, indexInModel);
        return model with
        {
            Profiles = [.. model.Profiles.Select(profile => Transfer(profile, sources))],
            Journeys = model.Journeys is null ? null : Transfer(model.Journeys, sources),
        };
    }

    /// <summary>For each of the city's stations, the indices in the model that its demand comes from.</summary>
    private static int[][] SourcesOfEachStation(City city, Dictionary<string, int> indexInModel)
    {
        var known = city.StationPlaces.Where(station => indexInModel.ContainsKey(city.IdOf(station))).ToList();
        return [.. city.StationPlaces.Select(SourcesOf)];

        int[] SourcesOf(Place station)
        {
            if (indexInModel.TryGetValue(city.IdOf(station), out var own))
                return [own];
            var nearest = known.OrderBy(other => city.Travel.FormulaKm(station, other)).Take(NeighboursUsed);
            return [.. nearest.Select(other => indexInModel[city.IdOf(other)])];
        }
    }

    private static DayRates Transfer(DayRates profile, int[][] sourcesByStation)
    {
        var rates = new DayRates(sourcesByStation.Length);
        foreach (var (station, sources) in sourcesByStation.Index())
        {
            foreach (var source in sources)
            {
                for (var slot = 0; slot < DayRates.Slots; slot++)
                {
                    rates.Rentals(station)[slot] += profile.Rentals(source)[slot] / sources.Length;
                    rates.Returns(station)[slot] += profile.Returns(source)[slot] / sources.Length;
                }
            }
        }
        return rates;
    }

    /// <summary>Riders go to and from a new station as they do at its nearest source.</summary>
    private static Journeys Transfer(Journeys journeys, int[][] sourcesByStation)
    {
        var stationsBySource = Enumerable
            .Range(0, sourcesByStation.Length)
            .ToLookup(station => sourcesByStation[station][0]);
        return journeys with { From = Array.ConvertAll(sourcesByStation, sources => JourneysFrom(sources[0])) };

        Journey[] JourneysFrom(int source) =>
            [
                .. journeys
                    .From[source]
                    .SelectMany(journey => stationsBySource[journey.To].Select(to => journey with { To = to })),
            ];
    }
}
