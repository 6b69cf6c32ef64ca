using BikeDispatch.Cities;

namespace BikeDispatch.Demand;

/// <summary>Carries a model over to a city whose stations have changed since the fit.</summary>
internal static class DemandTransfer
{
    private const int Lenders = 3;

    /// <summary>A station that is gone takes its riders with it. A new one is given the mean demand of the three nearest known.</summary>
    /// <param name="ids">The model's stations. The city must still have one of them.</param>
    public static DemandModel To(City city, DemandModel model, IReadOnlyList<string> ids)
    {
        if (ids.SequenceEqual(city.Stations.Select(station => station.Id)))
            return model;
        var fitted = ids.Index().ToDictionary(id => id.Item, id => id.Index);
        var stations = Enumerable.Range(0, city.Stations.Count);
        var known = stations.Where(station => fitted.ContainsKey(city.IdOf(station))).ToList();
        int[][] lenders =
        [
            .. stations.Select(station =>
                fitted.TryGetValue(city.IdOf(station), out var own)
                    ? [own]
                    : known
                        .OrderBy(other => city.Travel.FormulaKm(station, other))
                        .Take(Lenders)
                        .Select(other => fitted[city.IdOf(other)])
                        .ToArray()
            ),
        ];
        var heirs = stations.ToLookup(station => lenders[station][0]);
        return model with
        {
            Profiles = [.. model.Profiles.Select(profile => Lend(profile, lenders))],
            Journeys = model.Journeys is not { } journeys
                ? null
                : journeys with
                {
                    From = Array.ConvertAll(lenders, from =>
                        journeys
                            .From[from[0]]
                            .SelectMany(journey => heirs[journey.To].Select(to => journey with { To = to }))
                            .ToArray()
                    ),
                },
        };
    }

    private static DayRates Lend(DayRates profile, int[][] lenders)
    {
        var rates = new DayRates(lenders.Length);
        foreach (var (station, from) in lenders.Index())
        {
            foreach (var lender in from)
            {
                for (var slot = 0; slot < DayRates.Slots; slot++)
                {
                    rates.Rentals(station)[slot] += profile.Rentals(lender)[slot] / from.Length;
                    rates.Returns(station)[slot] += profile.Returns(lender)[slot] / from.Length;
                }
            }
        }
        return rates;
    }
}
